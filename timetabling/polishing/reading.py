"""What the page's script sends, as slots, moves and locks."""

import json
import re
from collections.abc import Iterable

from django.http import QueryDict
from django.utils.translation import gettext

from solver.hints.outcome import Move
from solver.school import Contract, Slot
from timetabling.polishing.desk import Desk, RefusedError
from timetabling.timetables.lessons import slot_id

MOST_MOVES = 200
_SLOT = re.compile(r"([0-9]{1,2})\.([0-9]{1,2})\.([0-9]{1,2})")


def moves_to_data(moves: Iterable[Move]) -> list[list[str | None]]:
    return [[key, a and slot_id(a), b and slot_id(b)] for key, a, b in moves]


def read_moves(desk: Desk, text: str) -> tuple[Move, ...]:
    try:
        data = json.loads(text)
    except (ValueError, RecursionError):
        data = None
    if not isinstance(data, list) or not 0 < len(data) <= MOST_MOVES:
        raise _unreadable()
    moves = []
    for entry in data:
        match entry:
            case [str(key), str() | None as origin, str() | None as target] if origin != target:
                ends = (None if end is None else read_slot(desk, end) for end in (origin, target))
                moves.append(Move(_contract(desk, key).key, *ends))
            case _:
                raise _unreadable()
    return tuple(moves)


def read_lessons(desk: Desk, data: QueryDict) -> tuple[Contract, list[Slot]]:
    """A contract with some of its placed lessons, in order. None of them stands for the tray."""
    contract = _contract(desk, data.get("contract", ""))
    slots = sorted({read_slot(desk, text) for text in data.get("slots", "").split(",") if text})
    if not desk.placements.get(contract.key, frozenset()).issuperset(slots):
        raise RefusedError(gettext("That lesson is not there."))
    return contract, slots


def _contract(desk: Desk, key: str) -> Contract:
    if key not in desk.school.task:
        raise RefusedError(gettext("The term has no such lesson."))
    return desk.school.task[key]


def read_slot(desk: Desk, text: str) -> Slot:
    found = _SLOT.fullmatch(text)
    if not found or not desk.school.week.holds(slot := Slot(*map(int, found.groups()))):
        raise RefusedError(gettext("The week has no such period."))
    return slot


def _unreadable() -> RefusedError:
    return RefusedError(gettext("The move could not be read. Reload the page."))
