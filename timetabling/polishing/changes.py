"""What one action does to a draft, in a form that can be stored and turned round."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

from solver.hints.outcome import Move
from solver.school import Slot, Week
from solver.week_map import keys_of
from timetabling.polishing.desk import Desk
from timetabling.timetables.locks import Lock


class Pin(NamedTuple):
    contract: str
    slot: Slot


@dataclass(frozen=True)
class Change:
    """Only one of `moves`, `locks` and `pins` is filled."""

    moves: tuple[Move, ...] = ()
    locks: tuple[Lock, ...] = ()
    pins: tuple[Pin, ...] = ()
    on: bool = True  # whether the locks or pins are set or lifted

    def inverse(self) -> "Change":
        back = tuple(Move(contract, target, origin) for contract, origin, target in self.moves)
        return Change(back, self.locks, self.pins, not self.on)

    def fits(self, desk: Desk) -> bool:
        """Whether the draft and the term are as the change expects to find them."""
        contracts = desk.school.task
        if any(key not in contracts for key, *_ in (*self.moves, *self.pins)):
            return False
        return (
            all(at is None or at in desk.placements.get(key, ()) for key, at, _ in self.moves)
            and all((lock in desk.locks) != self.on for lock in self.locks)
            and all((slot in contracts[key].fixed) != self.on for key, slot in self.pins)
            and all(slot in desk.placements.get(key, ()) for key, slot in self.pins if self.on)
        )


def change_to_data(change: Change, week: Week) -> dict[str, Any]:
    """Days and shifts go by their keys, because the week may be reshaped before an undo."""
    days, shifts = keys_of(week.days), keys_of(week.shifts)

    def place(slot: Slot | None) -> list[str | int] | None:
        return None if slot is None else [days[slot.day], shifts[slot.shift], slot.period]

    return {
        "moves": [[key, place(origin), place(target)] for key, origin, target in change.moves],
        "locks": change.locks,
        "pins": [[key, place(slot)] for key, slot in change.pins],
        "on": change.on,
    }


def change_from_data(data: dict[str, Any], week: Week) -> Change | None:
    """None if it names a slot that the week has lost."""
    days, shifts = keys_of(week.days), keys_of(week.shifts)

    def slot(place: Iterable[Any]) -> Slot:
        day, shift, period = place
        found = Slot(days.index(day), shifts.index(shift), period)
        if not week.holds(found):
            raise ValueError
        return found

    try:
        return Change(
            tuple(Move(key, a and slot(a), b and slot(b)) for key, a, b in data["moves"]),
            tuple(Lock(*lock) for lock in data["locks"]),
            tuple(Pin(key, slot(place)) for key, place in data["pins"]),
            data["on"],
        )
    except ValueError:
        return None
