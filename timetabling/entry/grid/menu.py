"""What a cell's menu offers."""

from typing import Any

from timetabling.entry.grid.sheet import Cell, Column, Entry, Place, Sheet


def menu_of(sheet: Sheet, place: Place, picked: int | None) -> dict[str, Any]:
    cell, column = sheet.cell(place), sheet.columns[place.school_class]
    experienced = {
        teacher.id
        for other, held in sheet.cells.items()
        if other.subject == place.subject
        for entry in held.entries
        for teacher in entry.teachers
    }
    experienced |= {pk for pk, load in sheet.teachers.items() if place.subject in load.subjects}
    lacking = _groups_lacking(cell, column)
    return {
        "subject": sheet.subjects[place.subject],
        "column": column,
        "cell": cell,
        "contracts": [(entry, _shares(entry)) for entry in cell.entries],
        "picked": picked,
        "likely": [load for pk, load in sheet.teachers.items() if pk in experienced],
        "others": [load for pk, load in sheet.teachers.items() if pk not in experienced],
        "next_group": lacking[0] if lacking else sheet.namesake_group(place),
        "next_lessons": (cell.wanted or cell.given) if lacking else cell.missing,
    }


def _shares(entry: Entry) -> list[tuple[int, int]]:
    """The ways to divide the lessons as (kept, given away), the most even first."""
    shares = [(entry.lessons - given, given) for given in range(1, entry.lessons)]
    return sorted(shares, key=lambda share: (abs(share[0] - share[1]), share[1]))


def _groups_lacking(cell: Cell, column: Column) -> list[int]:
    """Where some of a class has the subject, the groups in which nobody has it."""
    served = {part for entry in cell.entries for part in entry.parts}
    return [group.id for group in column.groups if served and served.isdisjoint(group.parts)]
