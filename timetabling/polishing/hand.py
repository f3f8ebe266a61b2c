"""A lesson that has been picked up: what it is, what holds it, and a mark for every slot."""

from collections.abc import Sequence, Set
from typing import Any

from django.utils.translation import gettext

from solver.clash_free import left_out
from solver.hints.marks import Mark, marks
from solver.school import Contract, School, Slot
from timetabling.polishing.desk import Desk, RefusedError
from timetabling.polishing.reading import moves_to_data
from timetabling.polishing.words import lesson_name, lockable
from timetabling.timetables.lessons import slot_id
from timetabling.timetables.locks import locked
from timetabling.wording.hints import move_lines, reason, stake_lines, summary
from timetabling.wording.week import listed, slots_name


def in_hand(
    desk: Desk, contract: Contract, grip: Slot | None, *, whole: bool, further: Slot | None
) -> dict[str, Any]:
    """`grip` is the lesson under the pointer, or None for one in the tray.

    With `further`, only that slot is marked, after a longer search.
    """
    school = desk.school
    if grip is None and contract.key not in left_out(school, desk.placements):
        raise RefusedError(gettext("That lesson is not there."))
    block = _block(desk.placements[contract.key], grip) if grip else []
    slots = [grip] if grip and not (whole or contract.separate) else block
    holds = {lock for _, _, lock in locked(school, {contract.key: frozenset(slots)}, desk.locks)}
    pinned = not contract.fixed.isdisjoint(slots)
    offset = slots.index(grip) if grip else 0

    note = ""
    if pinned:
        note = gettext("This lesson is pinned, so it stays here in every timetable.")
    elif wider := [name for lock, name in lockable(school).items() if lock in holds]:
        note = gettext("This lesson is held by a lock on %(what)s.")
        note %= {"what": listed(wider, gettext)}
    elif holds:
        note = gettext("This lesson is locked.")
    return {
        "name": lesson_name(school, contract.key),
        "where": slots_name(school.week, slots, gettext) or gettext("From the tray"),
        "slots": list(map(slot_id, slots)),
        "block": 1 if contract.separate else len(block),  # a rigid block is never offered in parts
        "pinned": pinned,
        "locked": any(lock.kind == "lesson" for lock in holds),
        "held": note,
        "marks": {} if note else _marks(desk, contract, slots, offset, further),
    }


def _block(placed: Set[Slot], grip: Slot) -> list[Slot]:
    first = last = grip.period
    while grip._replace(period=first - 1) in placed:
        first -= 1
    while grip._replace(period=last + 1) in placed:
        last += 1
    return [grip._replace(period=period) for period in range(first, last + 1)]


def _marks(
    desk: Desk, contract: Contract, slots: Sequence[Slot], offset: int, further: Slot | None
) -> dict[str, Any]:
    """By the slot under the pointer. A block that would stick out of the shift slides into it."""
    school, size = desk.school, len(slots) or (contract.lessons if contract.separate else 1)

    def start_for(slot: Slot) -> Slot:
        latest = school.week.shifts[slot.shift].periods - size
        return slot._replace(period=max(0, min(slot.period - offset, latest)))

    worded = {}
    only = start_for(further) if further else None
    for start, mark in marks(desk.position, contract.key, slots, size, only=only).items():
        covers = [start._replace(period=start.period + n) for n in range(size)]
        worded[start] = _worded(school, mark, covers)
        if mark.obstacle and mark.obstacle.searched and not further:
            worded[start]["further"] = gettext("Searching for a longer chain…")
            worded[start]["reason"] += " " + gettext("Put it down here to search further.")
    starts = ((slot, start_for(slot)) for slot in school.week.slots())
    return {slot_id(slot): worded[start] for slot, start in starts if start in worded}


def _worded(school: School, mark: Mark, covers: list[Slot]) -> dict[str, Any]:
    covers = list(filter(school.week.holds, covers))
    worded: dict[str, Any] = {
        "verdict": mark.verdict,
        "where": slots_name(school.week, covers, gettext),
        "covers": list(map(slot_id, covers)),
        "reason": reason(school, mark, gettext),
        "steps": moves_to_data(mark.moves),
        "chain": mark.chain,
    }
    if mark.chain:
        gains, losses = stake_lines(school, mark, gettext)
        worded |= {"lines": move_lines(school, mark, gettext), "gains": gains, "losses": losses}
        worded["size"] = summary(mark, gettext)
    return worded
