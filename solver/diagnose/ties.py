"""Lessons that must be at the same time, and cannot."""

from solver.diagnose.cases import Case, make_case
from solver.diagnose.findings import Finding
from solver.diagnose.problem import Problem, both, size
from solver.rules.rows import Measure, Relation, Row

_AT_ONCE = (Relation.SAME_SLOTS, Relation.SAME_START)


def broken_tie(problem: Problem, row: Row) -> Case | None:
    if row.measure is not Measure.RELATION or row.relation not in _AT_ONCE or row.high:
        return None
    numbers = [task for owner in row.owners for task in owner.tasks]
    if len(numbers) != 2 or numbers[0] == numbers[1]:
        return None
    one, other = (problem.tasks[number] for number in numbers)
    if not all(0 < task.lessons <= task.room for task in (one, other)):
        return None
    for pool in one.pools:
        if pool in other.pools and sum(pool.amounts[n] for n in numbers) > pool.row.capacity:
            finding = Finding(cause="tied_clash", who=(pool.who,), need=2, have=1)
            return make_case(problem, finding, numbers, rows=[row, pool.row])
    rigid = all(task.blocks_row and len(task.blocks_row.sizes) == 1 for task in (one, other))
    need = min(one.lessons, other.lessons) if rigid or row.relation is Relation.SAME_SLOTS else 1
    if (have := size(both(one.open, other.open))) >= need:
        return None
    who = tuple(map(problem.contract, numbers))
    finding = Finding(cause="tied_apart", who=who, need=need, have=have)
    wanted = {numbers[0]: other.open, numbers[1]: one.open}
    return make_case(problem, finding, numbers, rows=[row], wanted=wanted)
