"""Reads a pasted list of teachers: a name a line, and perhaps e-mail, subjects and lessons."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, TypeAlias

from django.core.exceptions import ValidationError
from django.core.validators import validate_email
from django.utils.translation import gettext

from timetabling.entry.roster.pasted import Row, read_rows
from timetabling.entry.roster.text import Remark, Unreadable, checked_name, fold, without_bullet
from timetabling.entry.roster.usual_subjects import subject_identity, usual_subject

MOST_LESSONS = 200
_LONGEST_EMAIL = 254

_Column: TypeAlias = Literal["name", "surname", "email", "subjects", "lessons"]
_HEADINGS: Mapping[_Column, str] = {
    "name": r"(nomes?( completo)?|(full |first )?names?|(nome d[oa] (a )?)?"
    r"(professor(a|es|as)?|docentes?)( a| as)?|teachers?( name)?)",
    "surname": r"sobrenome|surname|last name",
    "email": r"e ?mail( \w+)?",
    "subjects": r"(disciplinas?|materias?|componentes?( curricular(es)?)?|subjects?)( s| \d)?",
    "lessons": r"ch|c h|carga( \w+){0,2}|(\w+ ){0,2}(aulas|lessons)( \w+){0,2}|horas|hours|load",
}
_LESSONS = re.compile(r"(\d{1,3})(?:[.,]0{1,2})? ?(?:h|hs|h/a|ha|horas?|aulas?|lessons?)?", re.I)
_ADDRESS = re.compile(r"<?(?:mailto:)?([^\s<>()]*@[^\s<>()]*)>?")
_BLANKS = frozenset(("", "-", "–", "—", "n/a", "na", "null"))


@dataclass(frozen=True)
class NewTeacher:
    name: str
    email: str = ""
    subjects: tuple[str, ...] = ()  # names; those that the term lacks are added with the teacher
    contracted_lessons: int | None = None


@dataclass
class TeacherList:
    teachers: list[NewTeacher] = field(default_factory=list)
    notes: list[Remark] = field(default_factory=list)
    problems: list[Remark] = field(default_factory=list)


def read_teachers(
    text: str,
    known_teachers: Iterable[str] = (),
    known_subjects: Iterable[tuple[str, str]] = (),
    *,
    any_subject: bool = False,
) -> TeacherList:
    """Columns are told by their headings or else by what they hold. Every line is accounted for.

    `known_subjects` are names and short names. A subject that is neither known nor usual could as
    well be a surname, so it is a problem unless `any_subject` is set.
    """
    found = TeacherList()
    columns, rows = _take_headings(read_rows(text), found)
    subjects = _Subjects(known_subjects, any_subject)
    known = {fold(name) for name in known_teachers}
    teachers: dict[str, NewTeacher] = {}
    for line, cells in rows:
        if columns and _columns(cells) == columns:
            continue
        try:
            teacher = _teacher(
                _by_heading(cells, columns) if columns else _by_content(cells), subjects
            )
            key = fold(teacher.name)
            if key in known:
                message = gettext("%(name)s is already listed, and is not added again.")
                found.notes.append(Remark(line, message % {"name": teacher.name}))
            elif key in teachers:
                teachers[key] = _merged(teachers[key], teacher)
                message = gettext("%(name)s appears again. The lines count as one teacher.")
                found.notes.append(Remark(line, message % {"name": teacher.name}))
            else:
                teachers[key] = teacher
        except Unreadable as problem:
            found.problems.append(Remark(line, str(problem)))
    found.teachers = list(teachers.values())
    return found


class _Subjects:
    def __init__(self, known: Iterable[tuple[str, str]], any_subject: bool) -> None:
        known = list(known)
        self._any_subject = any_subject
        self._exact = {fold(short): name for name, short in known if short}
        self._exact |= {fold(name): name for name, _ in known}
        self._alike = {subject_identity(name): name for name, _ in known}

    def named_in(self, cell: str) -> list[str]:
        if name := self._find(cell):
            return [name]
        pieces = [piece.strip() for piece in re.split(r"[,;/|]", cell) if piece.strip()]
        if len(pieces) > 1:
            return [name for piece in pieces for name in self.named_in(piece)]
        halves = [self._find(half) for half in re.split(r" (?:e|and|&|\+) ", cell)]
        if all(halves):
            return halves
        if not self._any_subject:
            message = gettext(
                "“%(text)s” is not one of the subjects. Correct it, or tick “Add unknown subjects”."
                " If it is a teacher, give it a line of its own."
            )
            raise Unreadable(message % {"text": cell})
        return [self._alike.setdefault(subject_identity(cell), checked_name(cell))]

    def _find(self, text: str) -> str:
        if usual_subject(text):
            self._alike.setdefault(subject_identity(text), text)
        return self._exact.get(fold(text)) or self._alike.get(subject_identity(text), "")


def _columns(cells: Sequence[str]) -> list[_Column | None]:
    return [
        next((kind for kind, words in _HEADINGS.items() if re.fullmatch(words, fold(cell))), None)
        for cell in cells
    ]


def _take_headings(rows: list[Row], found: TeacherList) -> tuple[list[_Column | None], list[Row]]:
    """The meaning of each column, if there is a row of headings, and the rows below it."""
    candidates = [(index, _columns(row.cells)) for index, row in enumerate(rows[:10])]
    # A lone "Professores" heads a list only at its top.
    headings = [
        (sum(map(bool, columns)), -index, columns)
        for index, columns in candidates
        if "name" in columns and (index == 0 or sum(map(bool, columns)) > 1)
    ]
    if not headings:
        found.notes += _possible_titles(rows)
        return [], rows
    recognised, rank, columns = max(headings, key=lambda heading: heading[:2])
    line, cells = rows[-rank]
    for row in rows[:-rank]:
        message = gettext("“%(text)s” stands above the headings, and is left out.")
        found.notes.append(Remark(row.line, message % {"text": " ".join(row.cells).strip()}))
    found.notes.append(Remark(line, gettext("Read as headings.")))
    for cell, column in zip(cells, columns, strict=True):
        if cell and not column:
            message = gettext("The column “%(text)s” is left out.")
            found.notes.append(Remark(line, message % {"text": cell}))
    if recognised == 1 and sum(map(bool, cells)) == 1:
        columns = []
    return columns, [
        _named_cells(row, cells, found) if columns else row for row in rows[1 - rank :]
    ]


def _possible_titles(rows: Sequence[Row]) -> list[Remark]:
    """Lone cells above a table may be its title as well as teachers."""
    alone = [sum(map(bool, row.cells)) == 1 for row in rows]
    above = alone.index(False) if False in alone else 0
    if any(alone[above:]) or len(rows) - above < 2:
        return []
    message = gettext("“%(text)s” is read as a teacher. If it is a title, remove the line.")
    return [Remark(line, message % {"text": "".join(cells)}) for line, cells in rows[:above]]


def _named_cells(row: Row, headings: Sequence[str], found: TeacherList) -> Row:
    for index, cell in enumerate(row.cells):
        if cell and not any(headings[index : index + 1]):
            message = gettext("“%(text)s” is under no heading. Give its column one, or remove it.")
            found.problems.append(Remark(row.line, message % {"text": cell}))
    return row


def _by_heading(
    cells: Sequence[str], columns: Sequence[_Column | None]
) -> list[tuple[_Column, str]]:
    pairs = zip(columns, cells, strict=False)
    return [(column, cell) for column, cell in pairs if column and cell.lower() not in _BLANKS]


def _by_content(cells: Sequence[str]) -> list[tuple[_Column, str]]:
    filled = [cell for cell in cells if cell.lower() not in _BLANKS]
    if len(filled) > 1 and filled[0].rstrip(".").isdecimal():
        del filled[0]  # the row's number
    values: list[tuple[_Column, str]] = []
    for cell in filled:
        values += [("email", address) for address in _ADDRESS.findall(cell)]
        rest = _ADDRESS.sub("", cell).replace("()", "").strip(" -–") if "@" in cell else cell
        named = any(column == "name" for column, _ in values)
        if _LESSONS.fullmatch(rest) or (rest and not any(map(str.isalpha, rest))):
            values.append(("lessons", rest))
        elif rest and named:
            values.append(("subjects", rest))
        elif rest:
            name, *others = re.split(" [-–] ", without_bullet(rest))
            values.append(("name", name))
            values += [("lessons" if _LESSONS.fullmatch(o) else "subjects", o) for o in others]
    return values


def _teacher(values: Sequence[tuple[_Column, str]], subjects: _Subjects) -> NewTeacher:
    def all_of(wanted: _Column) -> list[str]:
        return [value for column, value in values if column == wanted]

    def only(wanted: _Column) -> str:
        first, *others = dict.fromkeys(all_of(wanted) or [""])
        if others:
            message = gettext("Both “%(one)s” and “%(other)s” are given. Keep one of them.")
            raise Unreadable(message % {"one": first, "other": others[0]})
        return first

    name = checked_name(f"{only('name')} {only('surname')}".strip())
    if not any(map(str.isalpha, name)) or "@" in name or usual_subject(re.split("[,;/]", name)[0]):
        raise Unreadable(gettext("The teacher’s name is missing."))
    if fold(name) in ("total", "totais", "total geral"):
        raise Unreadable(gettext("This is a total, and not a teacher. Remove the line."))
    taught = (subject for cell in all_of("subjects") for subject in subjects.named_in(cell))
    return NewTeacher(
        name, _email(only("email")), tuple(dict.fromkeys(taught)), _lessons(only("lessons"))
    )


def _email(text: str) -> str:
    try:
        if text:
            validate_email(text if len(text) <= _LONGEST_EMAIL else "")
    except ValidationError:
        raise Unreadable(gettext("“%(text)s” is not an e-mail address.") % {"text": text}) from None
    return text.lower()


def _lessons(text: str) -> int | None:
    if not text:
        return None
    if (number := _LESSONS.fullmatch(text)) and int(number[1]) <= MOST_LESSONS:
        return int(number[1])
    message = gettext("“%(text)s” is not a whole number of lessons from 0 to %(most)d.")
    raise Unreadable(message % {"text": text, "most": MOST_LESSONS})


def _merged(first: NewTeacher, second: NewTeacher) -> NewTeacher:
    """Spreadsheets often give a teacher one line for each subject."""
    emails = {first.email, second.email} - {""}
    lessons = {first.contracted_lessons, second.contracted_lessons} - {None}
    if len(emails) > 1 or len(lessons) > 1:
        message = gettext(
            "%(name)s appears again with another e-mail or number of lessons. Keep one line or, "
            "for two people, make the names differ."
        )
        raise Unreadable(message % {"name": second.name})
    return replace(
        first,
        email=next(iter(emails), ""),
        subjects=tuple(dict.fromkeys(first.subjects + second.subjects)),
        contracted_lessons=next(iter(lessons), None),
    )
