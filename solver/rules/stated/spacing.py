"""Rules on how far apart lessons lie, in days and within a day.

They keep blocks apart. A contract without blocks has one for each of its lessons.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import partial
from itertools import combinations

from solver.rules.rows import Measure, Relation, Row
from solver.rules.stated.scope import RowsByKind, Scope, Tasks
from solver.rules.statements import number
from solver.school import Ref, family


def _sets(scope: Scope, rows: Callable[[Scope, Tasks], Iterator[Row]]) -> Iterator[Row]:
    """Contracts and blocks that the rule names are one set. Otherwise each contract is its own."""
    named = any(family(target.kind) == "contract" for target in scope.rule.targets)
    sets: dict[str, list[int]] = defaultdict(list)
    for task in scope.lessons():
        sets["" if named else scope.context.school.tasks[task].whole].append(task)
    for tasks in sets.values():
        yield from rows(scope, tuple(tasks))


def _min_days(scope: Scope, tasks: Tasks) -> Iterator[Row]:
    if scope.limit == 1:
        yield from _blocks_daily(scope, tasks, 1)
    else:
        yield from _between_days(scope, tasks, Relation.MIN_DAYS)
        for task in tasks:
            yield from _blocks_daily(scope, (task,), 1)
    may_share_a_day = scope.soft or not all(map(scope.rigid, tasks))
    if may_share_a_day and number(scope.rule, "together"):
        yield from _together(scope.rider("together_in_day"), tasks)
    if scope.soft and number(scope.rule, "two_a_day"):
        yield from _blocks_daily(scope.rider("max_blocks_daily"), tasks, 2)


def _between_days(scope: Scope, tasks: Tasks, relation: Relation) -> Iterator[Row]:
    for one, other in combinations(tasks, 2):
        yield scope.relation(relation, (one,), (other,), size=scope.limit)
    for task in tasks:
        if not scope.rigid(task):
            yield scope.relation(relation, (task,), size=scope.limit)


def _blocks_daily(scope: Scope, tasks: Tasks, most: int) -> Iterator[Row]:
    contracts = [scope.context.school.tasks[task] for task in tasks]
    if all(max(c.blocks, default=1) == 1 for c in contracts) and scope.exclusive(tasks):
        if sum(contract.lessons for contract in contracts) > most:
            yield scope.row(Measure.BUSY, tasks)(high=most, per_day=True)
        return
    if len(tasks) > most:
        row = scope.row(Measure.USED, *((task,) for task in tasks), who=(scope.ref(tasks),))
        yield row(high=most, per_day=True)
    for task, contract in zip(tasks, contracts, strict=True):
        lessons = most * max(contract.blocks, default=1)
        if not contract.blocks_required and contract.lessons > lessons:
            yield scope.row(Measure.BUSY, (task,))(high=lessons, per_day=True)


def _together(scope: Scope, tasks: Tasks) -> Iterator[Row]:
    if len(tasks) > 1 or not scope.rigid(tasks[0]):
        yield scope.row(Measure.BLOCKS, tasks)(high=1, per_day=True)
    if not scope.exclusive(tasks):  # side by side is not one after the other
        yield scope.row(Measure.OVERLOAD, tasks)(per_day=True)


def apart(scope: Scope, tasks: Tasks, who: tuple[Ref, ...] = ()) -> Iterator[Row]:
    for one, other in combinations(tasks, 2):
        yield scope.relation(Relation.MIN_GAP, (one,), (other,), size=scope.limit, who=who)
    for task in tasks:
        if not scope.rigid(task) and max(scope.context.school.tasks[task].blocks, default=1) == 1:
            own = (task,)
            yield scope.relation(Relation.MIN_GAP_AFTER, own, own, size=scope.limit, who=who)


def _near(scope: Scope, tasks: Tasks) -> Iterator[Row]:
    for one, other in combinations(tasks, 2):
        yield scope.relation(Relation.MAX_GAP, (one,), (other,), size=scope.limit)
    for task in tasks:
        if not scope.rigid(task):
            yield scope.row(Measure.GAPS, (task,))(
                high=scope.limit, per_day=True, ignored=(0,) * scope.context.grid.days
            )


ROWS: RowsByKind = {
    "min_days_between": partial(_sets, rows=_min_days),
    "max_days_between": partial(_sets, rows=partial(_between_days, relation=Relation.MAX_DAYS)),
    "together_in_day": partial(_sets, rows=_together),
    "max_blocks_daily": partial(
        _sets, rows=lambda scope, tasks: _blocks_daily(scope, tasks, scope.limit)
    ),
    "min_periods_between": partial(_sets, rows=apart),
    "max_periods_between": partial(_sets, rows=_near),
}
