"""A name that stands for several, which shows only beside the file's other names."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from solver.formats.spreadsheet.entries import Entry, Name
from solver.formats.spreadsheet.names import fold, natural_order, words
from solver.formats.spreadsheet.report import Report
from solver.formats.spreadsheet.vocabulary import is_subject

_BETWEEN_SUBJECTS = re.compile(r"\s?[,;/\n]\s?(?:(?:e|and) )?| (?:e|E|and|&) ")
_HALF_A_SUBJECT = (["educacao"], ["ed"], ["lingua"], ["ensino"])  # before a line break


def one_subject_each(entries: Sequence[Entry], report: Report) -> Iterator[Entry]:
    """`História, Geografia` may be two subjects. `Ciência e Tecnologia` alone is one."""
    known = {fold(entry.subject.text) for entry in entries}
    for entry in entries:
        text, place = entry.subject
        parts = [part for part in _BETWEEN_SUBJECTS.split(text) if part]
        listed = re.search("[,;\n]", text) and all(
            is_subject(part) and words(part) not in _HALF_A_SUBJECT for part in parts
        )
        several = len(parts) > 1 and (listed or all(fold(part) in known for part in parts))
        options = ("one", "each")
        if (
            not several
            or report.ask("two_subjects", fold(text), place, options, found=text) == "one"
        ):
            parts = [" ".join(text.split())]
        yield from (replace(entry, subject=Name(part, place)) for part in parts)


def with_classes_spelt_out(entries: Sequence[Entry], report: Report) -> Iterator[Entry]:
    """Beside `6º A` and `6º B`, both `6º ano` and `6º AB` may mean the two."""
    known = {fold(name.text, "class"): name.text for entry in entries for name in entry.classes}
    covered = {folded: _covered(folded, known) for folded in known}
    for entry in entries:
        contracts: list[tuple[Name, ...]] = [()]
        for name in entry.classes:
            folded, answer = fold(name.text, "class"), "one"
            names = tuple(name._replace(text=text) for text in covered[folded])
            if names:
                values = {"found": name.text, "names": ", ".join(covered[folded])}
                options = ("one", "each", "joined")
                answer = report.ask("class_covers", folded, name.place, options, **values)
            if answer == "each" and len(entry.classes) == 1:
                contracts = [(each,) for each in names]
            else:
                contracts = [(*contracts[0], *((name,) if answer == "one" else names))]
        yield from (replace(entry, classes=classes) for classes in contracts)


def _covered(folded: str, known: Mapping[str, str]) -> list[str]:
    if re.fullmatch(r"\d+( série)?", folded):
        lettered = (f"{folded} {letter}" for letter in "abcdefghijklmnopqrstuvwxyz")
        if found := [known[each] for each in lettered if each in known]:
            return found
    parts = []
    if run := re.fullmatch(r"(\d+(?: série)?) ([a-z]{2,})", folded):
        parts = [f"{run[1]} {letter}" for letter in run[2]]
    elif re.fullmatch(r"(\d{3}){2,}", folded):  # `101,102`, read as one number
        parts = re.findall("...", folded)
    if len(set(parts)) == len(parts) and all(part in known for part in parts):
        return sorted((known[part] for part in parts), key=natural_order)
    return []
