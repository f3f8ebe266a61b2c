"""The few families of rule that every named rule is written in.

A task is a contract, known by its position in the school. An owner is a set of tasks, busy
wherever one of them has a lesson. A row measures its owners' slots and holds that within bounds.
"""

from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple, TypeAlias

from solver.rules.catalog import Setting
from solver.rules.grid import Words
from solver.school import Ref

UNLIMITED = 1 << 30

Windows: TypeAlias = tuple[tuple[int, ...], ...]  # for each day, sets of its periods


class Owner(NamedTuple):
    tasks: tuple[int, ...]
    amounts: tuple[int, ...] = ()  # units that each task takes; empty when all take one

    def uses(self) -> list[tuple[int, int]]:
        return list(zip(self.tasks, self.amounts or (1,) * len(self.tasks), strict=True))


class Measure(IntEnum):
    BUSY = 0  # busy slots in the windows
    USED = 1  # windows with any lesson, summed over the owners
    GAPS = 2  # free slots between a window's first and last lesson
    LATE = 3  # free slots before a window's first lesson
    WINDOW_GAPS = 4  # free windows between a day's used ones
    DAY_GAPS = 5  # free days between used ones
    BLOCKS = 6  # runs of consecutive lessons
    PAIRS = 7  # busy slots in the windows whose next slot is busy too
    PATTERN = 8  # 1 unless the blocks have the given sizes, one a day
    OVERLOAD = 9  # units beyond the capacity, in each slot of the windows
    SWITCHES = 10  # consecutive lessons that do not belong to the same owners


@dataclass(slots=True, kw_only=True)
class Row:
    setting: Setting
    who: tuple[Ref, ...]
    measure: Measure
    owners: tuple[Owner, ...]
    windows: Windows
    low: int = 0
    high: int = 0
    per_day: bool = False  # the bounds hold for each day that has windows, not for the week's sum
    ignored: Words = ()  # GAPS and LATE: free slots that do not count
    sizes: tuple[int, ...] = ()  # PATTERN
    capacity: int = 1  # OVERLOAD
    offsets: tuple[int, ...] = ()  # OVERLOAD: each owner is read this many periods later

    def tasks(self) -> set[int]:
        return {task for owner in self.owners for task in owner.tasks}

    def excess(self, found: int) -> int:
        return max(0, found - self.high, self.low - found)


def each_day(words: Words) -> Windows:
    """One window on each day that has any of these slots."""
    return tuple((word,) if word else () for word in words)
