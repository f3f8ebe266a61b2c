"""The difference between two timetables, lesson by lesson. Light enough for a web request."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import zip_longest
from typing import NamedTuple, cast

from solver.school import Contract, School, Slot, Timetable


class Move(NamedTuple):
    contract: str
    source: Slot | None  # None: the lesson had no slot before
    target: Slot | None  # None: it has none now


def alike_tasks(school: School) -> list[tuple[int, ...]]:
    """Tasks whose lessons nobody could tell apart, so that exchanging them moves nothing."""
    alike: dict[object, list[int]] = defaultdict(list)
    for number, task in enumerate(school.tasks):
        alike[task.whole, frozenset(task.tags), frozenset(task.resources)].append(number)
    return [tuple(numbers) for numbers in alike.values()]


def moves_between(school: School, before: Timetable, after: Timetable) -> list[Move]:
    """The changes to the school's contracts. Lessons that stay on their day are paired first."""
    moves = []
    for numbers in alike_tasks(school):
        tasks = [school.tasks[number] for number in numbers]
        old, new = _lessons(tasks, before), _lessons(tasks, after)
        sources, targets = sorted(old.keys() - new), sorted(new.keys() - old)
        pairs: list[tuple[Slot | None, Slot | None]] = []
        for source in list(sources):
            if target := next((slot for slot in targets if slot.day == source.day), None):
                pairs.append((source, target))
                sources.remove(source)
                targets.remove(target)
        pairs.extend(zip_longest(sources, targets))
        pairs.sort(key=lambda pair: (None in pair, pair[0] or pair[1]))
        moves += [
            Move(new[target] if target else old[cast(Slot, source)], source, target)
            for source, target in pairs
        ]
    return moves


def lessons_moved(school: School, before: Timetable, after: Timetable) -> int:
    """Lessons that lost their slot. Those that a contract gained or gave up are no moves."""
    moved = 0
    for numbers in alike_tasks(school):
        tasks = [school.tasks[number] for number in numbers]
        old, new = _lessons(tasks, before), _lessons(tasks, after)
        to_keep = min(len(old), sum(task.lessons for task in tasks))
        moved += max(0, to_keep - len(old.keys() & new))
    return moved


def _lessons(tasks: Iterable[Contract], timetable: Timetable) -> dict[Slot, str]:
    return {slot: task.key for task in tasks for slot in timetable.get(task.key, ())}


def teachers_affected(school: School, moves: Iterable[Move]) -> list[str]:
    keys = {key for move in moves for key in school.contract[move.contract].teachers}
    return [teacher.key for teacher in school.teachers if teacher.key in keys]
