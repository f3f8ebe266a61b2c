"""The questions that a repair puts to CP-SAT, each about one region of the school."""

from collections.abc import Iterable, Sequence, Set
from typing import NamedTuple

from solver.exact.formula import Expression, Formula, total
from solver.exact.measures import is_stated
from solver.exact.presolve import limits_load
from solver.exact.running import Answer
from solver.repair.job import Job, Stay, lessons_lost
from solver.rules.grid import Words, bits
from solver.rules.measures import Meter
from solver.rules.rows import Owner, Row
from solver.school import WEIGHT_STEP

_MOVE_OVER_COST = 20


class Limit(NamedTuple):
    seconds: float
    effort: float


def fewer_moves(job: Job, around: Sequence[Words], region: Set[int], limit: Limit) -> Answer:
    """Offer the smallest repair within the region. It is "impossible" to beat the job's best."""
    rows = _touching(job.required, region)
    formula = Formula(job.model, rows, around=around, free=region, besides=())
    moves = _moves(job, formula, region) + _moves_outside(job, around, region)
    if job.fewest is not None:
        formula.at_most(moves, job.fewest - 1)
    formula.minimise(moves)
    return _ask(job, formula, limit)


def fewer_held_moves(
    job: Job, around: Sequence[Words], region: Set[int], held: Sequence[Stay], limit: Limit
) -> Answer:
    """The repair within the region that keeps the most held lessons, and then the most others."""
    formula = Formula(job.model, _touching(job.required, region), around=around, free=region)
    outweigh = 1 + sum(stay.lessons for stay in _within(job.stays, region))
    kept = _kept(formula, _within(held, region))
    formula.minimise(_moves(job, formula, region) - outweigh * kept)
    formula.hint(around)
    return _ask(job, formula, limit)


def lower_bound(job: Job, region: Set[int], limit: Limit) -> Answer:
    """The same, as if the rest of the school made way: what is impossible here is so anywhere."""
    rows = [
        row for row in _touching(job.required, region) if limits_load(row) or row.tasks() <= region
    ]
    nothing = [(0,) * job.model.grid.days] * len(job.old)
    formula = Formula(job.model, rows, around=nothing, free=region, besides=())
    if job.fewest is not None:
        moves = _moves(job, formula, region)
        formula.at_most(moves, job.fewest - 1)
        formula.minimise(moves)
    return formula.solve(limit.seconds, effort=limit.effort, follow_lp=True, should_stop=job.over)


def lower_cost(job: Job, region: Set[int], limit: Limit) -> bool:
    """Offer the cheapest timetable within the allowed moves. True if the region has none better."""
    best = job.best
    rows = _touching(job.model.rows, region)
    required = [row for row in rows if row.setting.required]
    wishes = [row for row in rows if not row.setting.required and is_stated(row)]
    meter = Meter(job.model.grid, best.placed)
    now = sum(_weight(row) * row.excess(r.found) for row in wishes for r in meter.breaches(row))

    formula = Formula(job.model, required, around=best.placed, free=region, besides=wishes)
    moves = _moves(job, formula, region) + _moves_outside(job, best.placed, region)
    cost = total([_weight(row) * formula.excess(row) for row in wishes])
    if job.extra_moves:
        per_step = job.allowed_moves + 1
        formula.at_most(moves, job.allowed_moves)
        formula.at_most(per_step * cost + moves, per_step * now - 1)
        formula.minimise(per_step * cost + moves)
    else:
        # One objective, led by the moves. Bounds on the two apart made proofs several times slower.
        formula.minimise(_MOVE_OVER_COST * max(now, 1) * moves + cost)
    answer = _ask(job, formula, limit)
    return answer.status in ("optimal", "impossible") and len(required + wishes) == len(rows)


def _ask(job: Job, formula: Formula, limit: Limit) -> Answer:
    """Solve, and solve again for as long as the answer breaks a row that the formula lacks."""
    deadline = job.elapsed + limit.seconds
    while not job.over():
        job.iterations += 1
        answer = formula.solve(
            deadline - job.elapsed,
            seed=job.options.seed + job.iterations,
            effort=limit.effort,
            follow_lp=not job.extra_moves,  # with moves to spare, the relaxation says little
            on_solution=job.offer,
            should_stop=job.over,
        )
        if answer.placed is None:
            return answer
        meter = Meter(job.model.grid, answer.placed)
        broken = [row for row in job.required if any(meter.breaches(row))]
        if not broken:
            return answer
        for row in broken:
            formula.forbid(row, answer.placed)
    return Answer("unknown")


def _touching(rows: Sequence[Row], region: Set[int]) -> list[Row]:
    return [row for row in rows if any(not region.isdisjoint(o.tasks) for o in row.owners)]


def _weight(row: Row) -> int:
    return int((row.setting.weight or 0) / WEIGHT_STEP)


def _moves(job: Job, formula: Formula, region: Set[int]) -> Expression:
    stays = _within(job.stays, region)
    return sum(stay.lessons for stay in stays) - _kept(formula, stays)


def _within(stays: Iterable[Stay], region: Set[int]) -> list[Stay]:
    """A region holds all of a contract's blocks or none."""
    return [stay for stay in stays if stay.tasks[0] in region]


def _kept(formula: Formula, stays: Iterable[Stay]) -> Expression:
    kept = [
        formula.busy(Owner(stay.tasks), day, bit)
        for stay in stays
        for day, word in enumerate(stay.slots)
        for bit in bits(word)
    ]
    return total(kept)


def _moves_outside(job: Job, around: Sequence[Words], region: Set[int]) -> int:
    return lessons_lost((stay for stay in job.stays if stay.tasks[0] not in region), around)
