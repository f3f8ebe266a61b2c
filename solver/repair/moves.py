"""The difference between two timetables, lesson by lesson. Light enough for a web request."""

from collections.abc import Iterable
from itertools import zip_longest
from typing import NamedTuple

from solver.school import School, Slot, Timetable


class Move(NamedTuple):
    contract: str
    source: Slot | None  # None: the lesson had no slot before
    target: Slot | None  # None: it has none now


def moves_between(school: School, before: Timetable, after: Timetable) -> list[Move]:
    """The changes to the school's contracts. Lessons that stay on their day are paired first."""
    moves = []
    for contract in school.contracts:
        old, new = (each.get(contract.key, frozenset()) for each in (before, after))
        sources, targets = sorted(old - new), sorted(new - old)
        pairs: list[tuple[Slot | None, Slot | None]] = []
        for source in list(sources):
            if target := next((slot for slot in targets if slot.day == source.day), None):
                pairs.append((source, target))
                sources.remove(source)
                targets.remove(target)
        pairs.extend(zip_longest(sources, targets))
        pairs.sort(key=lambda pair: (None in pair, pair[0] or pair[1]))
        moves += [Move(contract.key, *pair) for pair in pairs]
    return moves


def lessons_moved(school: School, before: Timetable, after: Timetable) -> int:
    """Lessons that lost their slot. Those that a contract gained or gave up are no moves."""
    moved = 0
    for contract in school.contracts:
        old, new = (each.get(contract.key, frozenset()) for each in (before, after))
        moved += max(0, min(len(old), contract.lessons) - len(old & new))
    return moved


def teachers_affected(school: School, moves: Iterable[Move]) -> list[str]:
    keys = {key for move in moves for key in school.contract[move.contract].teachers}
    return [teacher.key for teacher in school.teachers if teacher.key in keys]
