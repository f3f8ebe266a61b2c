"""Rows refer to days and shifts by number, so a number must not cross a change of the week."""

from collections.abc import Iterable, Sequence
from typing import Any

from timetabling.schools.editing.snapshot import TERM
from timetabling.schools.models import Change

_NUMBERED = ("unavailable", "undesired", "fixed", "times", "breaks", "shifts", "sync_groups")

_Differences = Iterable[Sequence[Any]]  # each a `Difference`, or its stored form


def changes_week(differences: _Differences) -> bool:
    return any(table == TERM for table, *_ in differences)


def renumbers(differences: _Differences) -> bool:
    """Whether a day or shift left its place."""
    return any(
        _keys(before[part]) != _keys(after[part])[: len(before[part])]
        for table, _, before, after in differences
        if table == TERM
        for part in before.keys() & {"days", "shifts"}
    )


def uses_numbers(differences: _Differences) -> bool:
    return any(
        row.get("follows_day") is not None
        or any(map(row.get, _NUMBERED))
        or any(piece["fixed"] for piece in row.get("pieces", ()))
        or any(isinstance(value, list) for value in row.get("parameters", {}).values())
        for table, _, *rows in differences
        for row in rows
        if row and table != TERM
    )


def first_to_renumber(changes: Iterable[Change]) -> Change | None:
    own = (change for change in changes if [TERM, change.term_id] in change.touched)
    return next((change for change in own if renumbers(change.differences)), None)


def _keys(parts: list[dict[str, Any]]) -> list[str]:
    return [part.get("key") or str(number) for number, part in enumerate(parts)]
