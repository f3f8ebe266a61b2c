"""A history entry names tables, columns and rows, which the file and the database call differently.

A row that was deleted has a negative id in the file, and keeps it in the database, where it can
never be taken for another.
"""

import re
from collections.abc import Callable
from typing import Any, TypeAlias

from timetabling.exchange.archive import layout
from timetabling.exchange.archive.errors import bad_field
from timetabling.exchange.archive.layout import Table
from timetabling.schools.models import Item

Data: TypeAlias = dict[str, Any]
Renumber: TypeAlias = Callable[[str, Any], int | None]  # a table's name in the file, and an id

_IN_FILE = {table.name: table for table in (layout.TERM, *layout.TERM_DATA)}
_IN_DATABASE = {table.history_name: table for table in _IN_FILE.values()}
_PLACEHOLDER = re.compile(r"%%|%\(\w+\)[sd]")
_MOST_PLACEHOLDERS = 20


def to_file(entry: Data, renumber: Renumber) -> Data:
    """Its `touched` and `differences`. Tables and columns dropped since are passed over."""

    def fields(table: Table, stored: Data | None) -> Data | None:
        return stored and {
            name: _renumbered(table, name, stored[field.attname], renumber)
            for name, field in table.fields.items()
            if field.attname in stored
        }

    return {
        "touched": [
            [table.name, renumber(table.name, pk)]
            for name, pk in entry["touched"]
            if (table := _IN_DATABASE.get(name))
        ],
        "differences": [
            [table.name, renumber(table.name, pk), fields(table, before), fields(table, after)]
            for name, pk, before, after in entry["differences"]
            if (table := _IN_DATABASE.get(name))
        ],
    }


def from_file(entry: Data, renumber: Renumber, path: str) -> Data:
    _check_wording(entry, path)
    _check_change_of_term(entry, path)

    def fields(table: Table, row: Data | None, whole: bool) -> Data | None:
        if row is None:
            return None
        if unknown := row.keys() - table.fields.keys():
            raise bad_field(f"{path}.differences", min(unknown))
        stored = {
            table.fields[name].attname: _renumbered(table, name, value, renumber)
            for name, value in row.items()
        }
        if whole and issubclass(table.model, Item):
            stored["term_id"] = renumber(layout.TERM.name, 1)
        return stored

    return {
        "touched": [
            [_IN_FILE[name].history_name, renumber(name, pk)] for name, pk in entry["touched"]
        ],
        "differences": [
            [
                _IN_FILE[name].history_name,
                renumber(name, pk),
                fields(_IN_FILE[name], before, after is None),
                fields(_IN_FILE[name], after, before is None),
            ]
            for name, pk, before, after in entry["differences"]
        ],
    }


def _renumbered(table: Table, name: str, value: Any, renumber: Renumber) -> Any:
    target = table.references.get(name)
    return renumber(target, value) if target and value is not None else value


def _check_wording(entry: Data, path: str) -> None:
    """Every page that shows the entry fills the message in."""
    message = entry["message"]
    rest, placeholders = _PLACEHOLDER.subn("", message)
    if "%" in rest or placeholders > _MOST_PLACEHOLDERS:
        raise bad_field(f"{path}.message", message)
    try:
        message % entry["values"]
    except (KeyError, TypeError):
        raise bad_field(f"{path}.values", entry["values"]) from None


def _check_change_of_term(entry: Data, path: str) -> None:
    """Whether a draft is out of date is read from the term's own row, which comes first."""
    differences = entry["differences"]
    own = [difference for difference in differences if difference[0] == layout.TERM.name]
    if not own and all(table != layout.TERM.name for table, _ in entry["touched"]):
        return
    _, _, before, after = own[0] if own else [None] * 4
    if own != differences[:1] or not before or not after or before.keys() != after.keys():
        raise bad_field(f"{path}.differences", own)
    for row in (before, after):
        for parts in (row.get("days", []), row.get("shifts", [])):
            if not isinstance(parts, list) or not all(isinstance(part, dict) for part in parts):
                raise bad_field(f"{path}.differences", parts)
