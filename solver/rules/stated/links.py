"""Rules that tie some contracts or blocks to one another."""

from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise, product

from solver.rules.rows import Measure, Relation, Row
from solver.rules.stated.scope import RowsByKind, Scope, Tasks
from solver.rules.statements import number
from solver.school import family


def _block_by_block(scope: Scope, members: Sequence[Tasks]) -> list[tuple[Tasks, ...]]:
    """The members' blocks side by side, longest first, if all are rigid and as many."""
    tasks = scope.context.school.tasks
    if len(set(map(len, members))) > 1 or not all(scope.rigid(t) for m in members for t in m):
        return []
    by_size = (sorted(member, key=lambda task: -tasks[task].lessons) for member in members)
    return [tuple((task,) for task in blocks) for blocks in zip(*by_size, strict=True)]


def _matched(scope: Scope, members: Sequence[Tasks], relation: Relation) -> Iterator[Row]:
    if all(members):
        for owners in _block_by_block(scope, members) or [tuple(members)]:
            yield scope.relation(relation, *owners)


def _same_time(scope: Scope) -> Iterator[Row]:
    for pair in combinations(filter(None, scope.members()), 2):
        rigid = _block_by_block(scope, pair)
        yield from _matched(scope, pair, Relation.SAME_START if rigid else Relation.SAME_SLOTS)


def _same_day(scope: Scope) -> Iterator[Row]:
    for pair in combinations(scope.members(), 2):
        yield from _matched(scope, pair, Relation.SAME_DAY)


def _same_hour(scope: Scope) -> Iterator[Row]:
    tasks = scope.lessons()
    for one, other in combinations(tasks, 2):
        yield scope.relation(Relation.SAME_HOUR, (one,), (other,))
    for task in tasks:
        if not scope.rigid(task):
            yield scope.relation(Relation.SAME_HOUR, (task,))


def _consecutive(scope: Scope) -> Iterator[Row]:
    for pair in pairwise(scope.members()):
        yield from _matched(scope, pair, Relation.CONSECUTIVE)


def _grouped(scope: Scope) -> Iterator[Row]:
    return _matched(scope, scope.members(), Relation.GROUPED)


def _in_order(scope: Scope) -> Iterator[Row]:
    members, first = scope.members(), number(scope.rule, "first")
    relation = Relation.BEFORE_IN_DAY if number(scope.rule, "same_day_only") else Relation.BEFORE
    for pair in product(members[:first], members[first:]) if first else pairwise(members):
        if all(pair):
            yield scope.relation(relation, *pair)


def _no_overlap(scope: Scope) -> Iterator[Row]:
    members = list(filter(None, scope.members()))
    by_name = all(family(target.kind) == "contract" for target in scope.rule.targets)
    if len(members) > 1 and by_name and not scope.soft and all(map(scope.exclusive, members)):
        # As one teacher's lessons are: the search keeps that by construction.
        yield scope.row(Measure.OVERLOAD, scope.lessons())(per_day=True)
    else:
        for pair in combinations(members, 2):
            yield scope.relation(Relation.DISJOINT, *pair)


ROWS: RowsByKind = {
    "same_time": _same_time,
    "same_day": _same_day,
    "same_hour": _same_hour,
    "consecutive": _consecutive,
    "grouped": _grouped,
    "in_order": _in_order,
    "no_overlap": _no_overlap,
}
