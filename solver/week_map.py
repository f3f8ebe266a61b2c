"""Following days and shifts from one shape of a week to another."""

from collections.abc import Iterable, Sequence

from solver.school import Day, Shift, Slot, Week


def keys_of(parts: Sequence[Day | Shift]) -> list[str]:
    return [part.key or str(number) for number, part in enumerate(parts)]


class WeekMap:
    """`days` and `shifts` give the new number of each one that remains."""

    def __init__(self, old: Week, new: Week) -> None:
        self.old, self.new = old, new
        self.days = _numbers(keys_of(old.days), keys_of(new.days))
        self.shifts = _numbers(keys_of(old.shifts), keys_of(new.shifts))

    def slot(self, slot: Slot) -> Slot | None:
        """Where the slot is now, or None if it is gone or has been closed."""
        if slot.day not in self.days or slot.shift not in self.shifts:
            return None
        moved = Slot(self.days[slot.day], self.shifts[slot.shift], slot.period)
        newly_closed = moved in self.new.closed and slot not in self.old.closed
        return moved if self.new.holds(moved) and not newly_closed else None

    def slots(self, slots: Iterable[Sequence[int]]) -> list[Slot]:
        return [moved for slot in slots if (moved := self.slot(Slot(*slot)))]


def _numbers(old: list[str], new: list[str]) -> dict[int, int]:
    return {number: new.index(key) for number, key in enumerate(old) if key in new}
