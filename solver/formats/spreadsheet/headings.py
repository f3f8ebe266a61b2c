"""What a table's titles and its sheet's name say of all its rows, and what it still lacks."""

import re
from collections.abc import Mapping, Sequence
from typing import TypeAlias

from solver.formats.spreadsheet.class_lists import looks_like_class
from solver.formats.spreadsheet.columns import ACROSS, NAMED, Table
from solver.formats.spreadsheet.counts import bracketed, counted
from solver.formats.spreadsheet.grid import Cell, Place
from solver.formats.spreadsheet.report import Report
from solver.formats.spreadsheet.tables import heading_cells, is_heading
from solver.formats.spreadsheet.vocabulary import (
    Role,
    is_grade,
    is_remark,
    is_subject,
    is_unnamed_sheet,
    labelled,
    role_of,
    shifts_in,
)

Context: TypeAlias = Mapping[Role, Cell]


def said_by(heading: Cell) -> dict[Role, Cell]:
    """Such as the class and the shift of `Turma 71 - Manhã`."""
    said: dict[Role, Cell] = {}
    if is_remark(heading.text.partition(":")[0]):
        return said
    rest = _without_shifts(heading.text)
    for text in (rest, *re.split(r"\s[-–|]\s|\s?[()\n]\s?", heading.text)):
        if (found := labelled(text)) and found[0] in (*NAMED, "shift"):
            name = found[1] if found[0] == "shift" else _without_shifts(found[1])
            said |= {found[0]: heading._replace(text=name)} if name else {}
        elif is_grade(text):
            said["grade"] = heading._replace(text=text)
    named = [word for word in re.findall(r"\w+", heading.text) if shifts_in(word)]
    if len(shifts_in(" ".join(named))) == 1:
        said["shift"] = heading._replace(text=named[0])
    elif len(named) > 1 and not rest.strip("e/+, and"):
        said["shift"] = heading
    elif named and len(set(map(shifts_in, named))) == 1 and len(rest.split()) < 2:
        said["shift"] = heading._replace(text=named[0])  # all day
    return said


def could_name(role: Role, text: str) -> bool:
    if is_unnamed_sheet(text) or role_of(text) or re.search(r"\b20\d\d\b|:", text):
        return False
    return (
        looks_like_class(text) if role == "class" else text[0].isalpha() and len(text.split()) < 7
    )


def _without_shifts(text: str) -> str:
    return " ".join(word for word in text.split() if not shifts_in(word)).strip(" -–")


def _headings(table: Table) -> list[Cell]:
    """Its titles, and the heading that its rows start with."""
    first = next(iter(table.block.body.values()), None)
    return table.block.titles + (heading_cells(first) if first and is_heading(first) else [])


def context_of(table: Table, tables: Sequence[Table], report: Report) -> Context | None:
    """None if the table cannot be read."""
    corner = Place(table.sheet, f"{table.columns[0].letter}{table.row}")
    if not _columns_agree(table, report):
        return None
    tab = Cell(table.sheet, "text", table.sheet, table.row, table.columns[0].number)
    context = said_by(tab)
    neighbours = [other for other in tables if other.block.sheet is table.block.sheet]
    for other in neighbours[: neighbours.index(table)]:  # a shift's title holds until the next
        inner = (row[min(row)] for row in other.block.body.values() if is_heading(row))
        for title in (*other.block.titles, *inner):
            context |= {role: cell for role, cell in said_by(title).items() if role == "shift"}
    for title in _headings(table):
        context |= said_by(title)
    missing = _missing(table)
    context = {role: cell for role, cell in context.items() if role in (*missing, "shift", "grade")}
    for role in missing:
        alike = sum(role in _missing(other) for other in tables)
        if role not in context and (name := _bare_name(role, table, tab, len(neighbours), alike)):
            context[role] = name
        if role in context:
            report.note("named_by_title", corner, kind=role, found=context[role].text)
        elif role != "teacher":
            report.refuse("missing_column", corner, role=role)
            return None
        elif report.ask("no_teachers", table.id, corner, ("no_teacher", "skip")) == "skip":
            return None
    if not _has_lessons(table):
        report.refuse("missing_column", corner, role="lessons")
        return None
    return context


def _missing(table: Table) -> list[Role]:
    given = {ACROSS.get(column.role, column.role) for column in table.columns}
    missing = [role for role in NAMED if role not in given]
    inside = (text for column in table.having(*ACROSS) for text in column.samples)
    return missing[1:] if any(counted(text) or text[:2].isalpha() for text in inside) else missing


def _bare_name(role: Role, table: Table, tab: Cell, on_sheet: int, alike: int) -> Cell | None:
    """A title or a sheet's name without a label, where it can hardly be anything else."""
    headings = _headings(table)
    inner = headings[len(table.block.titles) :]
    for cell in headings[-1:] if on_sheet > 1 or inner else [tab, *headings[-1:]]:
        text = _without_shifts(cell.text)
        several = alike > 1 or bool(inner)
        if could_name(role, text):
            if several or role == "class" or (role == "subject" and is_subject(text)):
                return cell._replace(text=text)
        elif role == "class" and several and could_name("subject", text):  # such as "Azul"
            return cell._replace(text=text)
    return None


def _columns_agree(table: Table, report: Report) -> bool:
    agree = True
    single: tuple[Role, ...] = (
        "subject",
        "lessons",
        "total",
        "shift",
        "grade",
        "resource",
        "blocks",
    )
    for role in single:
        if len({column.head or column.id for column in table.having(role)}) > 1:
            first, *_, last = table.having(role)
            place = Place(table.sheet, f"{last.letter}{table.row}")
            report.refuse("repeated_column", place, role=role, column=first.letter)
            agree = False
    for column in table.columns:
        place = Place(table.sheet, f"{column.letter}{table.row}")
        if column.guessed:
            report.note("column_guessed", place, column=column.letter, role=column.role)
        elif column.role == "ignore" and column.samples:
            found = column.header or column.samples[0]
            report.note("column_left_out", place, column=column.letter, found=found)
    return agree


def _has_lessons(table: Table) -> bool:
    beside = (bracketed(text) for column in table.having(*NAMED) for text in column.samples)
    return bool(table.having("lessons", "total", *ACROSS)) or any(beside)
