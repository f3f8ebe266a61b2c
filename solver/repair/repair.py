"""Repair a timetable: first the fewest moves, and among those the lowest cost."""

import secrets
from collections.abc import Callable
from dataclasses import dataclass, replace

from solver.evaluate import evaluate_words
from solver.repair.job import Job, holding
from solver.repair.steps import Steps
from solver.rules.model import Model, build_model
from solver.school import School, Timetable
from solver.search.options import Options
from solver.search.solve import Progress, Result


@dataclass(frozen=True, kw_only=True)
class Repair(Result):
    moved: int
    fewest: int | None  # the moves of the smallest repair found; None if it found none
    fewest_proved: bool
    cheapest_proved: bool  # within the moves allowed
    impossible: bool  # proved; the timetable is then a partial one
    held_in_the_way: bool  # a repair exists, but none that keeps the held lessons


def repair(
    school: School,
    timetable: Timetable,
    options: Options,
    *,
    extra_moves: int = 0,
    held: Timetable | None = None,
    on_progress: Callable[[Progress], object] | None = None,
    should_stop: Callable[[], bool] | None = None,
    before_search: Callable[[], object] = lambda: None,
) -> Repair:
    """It ends when it has nothing more to gain; `options.seconds` is only the most it may take.

    The callbacks run on the calling thread. Most repairs do without the compiled search, and
    `before_search` is called if this one cannot.
    """
    options = replace(options, seed=options.seed or 1 + secrets.randbelow(2**31 - 1))
    model = build_model(school)
    job = Job(holding(model, held or {}), timetable, options, on_progress, should_stop)
    steps = Steps(job)

    proof = steps.grow()
    impossible = proof == "impossible"
    held_in_the_way = impossible and bool(held) and _has_repair(model, timetable, job)
    if job.fewest is None:
        steps.search(before_search, hopeless=impossible)
    cheapest = False
    if job.fewest is not None:
        proof = proof or steps.put_back()
        cheapest = steps.cheapen(0, fewest_proved=bool(proof))
        if extra_moves:
            cheapest = steps.cheapen(extra_moves, fewest_proved=bool(proof))
    job.report()
    return Repair(
        timetable=model.timetable(job.best.placed),
        evaluation=evaluate_words(model, job.best.placed),
        seconds=job.elapsed,
        seconds_to_complete=job.seconds_to_complete,
        iterations=job.iterations,
        seed=options.seed,
        moved=job.best.moved,
        fewest=job.fewest,
        fewest_proved=proof == "fewest",
        cheapest_proved=cheapest,
        impossible=impossible,
        held_in_the_way=held_in_the_way,
    )


def _has_repair(model: Model, timetable: Timetable, job: Job) -> bool:
    options = replace(job.options, seconds=job.remaining / 2)
    trial: Job = Job(
        holding(model, {}), timetable, options, None, lambda: job.over() or trial.fewest is not None
    )
    Steps(trial).grow()
    return trial.fewest is not None
