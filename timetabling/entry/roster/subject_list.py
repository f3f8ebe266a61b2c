"""Reads a typed or pasted list of subjects."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from django.utils.translation import gettext

from timetabling.entry.roster.text import (
    Remark,
    Unreadable,
    checked_name,
    fold,
    tidy,
    without_bullet,
)
from timetabling.entry.roster.usual_subjects import subject_identity

_HEADING = re.compile(r"disciplinas?|materias?|componentes? curricular(es)?|subjects?")


@dataclass
class SubjectList:
    subjects: list[str] = field(default_factory=list)
    notes: list[Remark] = field(default_factory=list)
    problems: list[Remark] = field(default_factory=list)


def read_subjects(text: str, known: Iterable[str] = ()) -> SubjectList:
    """Commas separate subjects only in a list of one line, for "Saúde, Meio Ambiente e Segurança"
    is one subject."""
    found = SubjectList()
    taken = {subject_identity(name): name for name in known}
    separator = r"[;\t]" if len(text.strip().splitlines()) > 1 else r"[,;\t]"
    for number, line in enumerate(text.splitlines(), 1):
        for piece in re.split(separator, line):
            name = without_bullet(tidy(piece)).strip(", ")
            if not name:
                continue
            if _HEADING.fullmatch(fold(name)):
                found.notes.append(Remark(number, gettext("Read as headings.")))
            elif same := taken.get(subject_identity(name)):
                message = gettext("%(name)s is already listed, and is not added again.")
                found.notes.append(Remark(number, message % {"name": same}))
            else:
                try:
                    found.subjects.append(_checked(name))
                    taken[subject_identity(name)] = name
                except Unreadable as problem:
                    found.problems.append(Remark(number, str(problem)))
    return found


def _checked(name: str) -> str:
    if not any(map(str.isalpha, name)):
        message = gettext("“%(text)s” is not a subject’s name. Paste the names alone.")
        raise Unreadable(message % {"text": name})
    return checked_name(name)
