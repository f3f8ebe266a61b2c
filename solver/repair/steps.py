"""The steps of a repair. Small schools end in proofs, and large ones in the best found."""

import math
import time
from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal
from itertools import count, islice
from random import Random
from typing import Literal

from solver.repair.job import Job, Stay, lessons_lost, staying
from solver.repair.questions import Limit, fewer_held_moves, fewer_moves, lower_bound, lower_cost
from solver.repair.regions import Regions, troubles
from solver.rules.catalog import Setting
from solver.rules.grid import Words
from solver.search.solve import Progress, solve_model
from solver.search.warm_up import compile_kernels

# Sizes are in tasks, and efforts in CP-SAT's nominal seconds.
_FIRST_REGION, _GROWTH, _LARGEST_REGION = 50, 4, 1000
_LARGEST_FOR_COST = 400
_REGION_EFFORT, _PROOF_EFFORT, _COST_EFFORT = 2.0, 10.0, 4.0
_NEIGHBOURHOOD, _NEIGHBOURHOOD_EFFORT = 30, 0.3
_PATIENCE = 40  # neighbourhoods in a row that gain nothing
# Seconds on the clock. They give way to a count of iterations, so that a seed can be replayed.
_COST_PROOF_SECONDS = 5.5  # from the start of the repair
_STALL_SECONDS, _LONG_STALL_SECONDS = 1.5, 4.0

Proof = Literal["fewest", "impossible"] | None


class Steps:
    def __init__(self, job: Job) -> None:
        self._job = job
        self._regions = Regions(job.model)
        self._draw = Random(job.options.seed)
        self._trouble = {t for tasks in troubles(job.model, job.required, job.old) for t in tasks}
        self._trouble.update(  # where lessons may be left out, no required row says so
            task
            for task, contract in enumerate(job.model.school.tasks)
            if sum(word.bit_count() for word in job.old[task]) < contract.lessons
        )
        self._reach = self._regions.reach(self._trouble)

    def grow(self, *, any_repair: bool = False) -> Proof:
        """Free ever more of the school around the trouble, until a proof or `any_repair`."""
        job, size = self._job, _FIRST_REGION
        if job.fewest == 0:
            return "fewest"
        while not job.over():
            region = self._regions.around(self._trouble, size)
            if 2 * len(region) > len(self._reach) <= _LARGEST_REGION:
                return self._whole(Limit(job.remaining / 2, _PROOF_EFFORT))
            if len(region) > _LARGEST_REGION:
                break
            limit = Limit(job.remaining / 6, _REGION_EFFORT)
            fewer_moves(job, job.old, region, limit)
            if any_repair and job.fewest is not None:
                break
            if not job.over() and lower_bound(job, region, limit).status == "impossible":
                return "impossible" if job.fewest is None else "fewest"
            size = _GROWTH * len(region)
        return None

    def _whole(self, limit: Limit) -> Proof:
        job = self._job
        if fewer_moves(job, job.old, self._reach, limit).status in ("optimal", "impossible"):
            return "impossible" if job.fewest is None else "fewest"
        return None

    def search(self, before: Callable[[], object], *, hopeless: bool) -> None:
        """The ordinary search, with moves as its only cost, until it is complete or gives up."""
        job = self._job
        if job.over():
            return
        began = time.monotonic()
        before()
        compile_kernels()
        job.started += time.monotonic() - began  # as in a solve, compiling is off the clock
        stability = staying(job.model, job.stays, Setting("fixed", Decimal(1), required=False))
        model = replace(job.model, rows=(*job.required, *stability))
        gained_at, complete = job.elapsed, False

        def follow(progress: Progress) -> None:
            nonlocal gained_at, complete
            if progress.improved:
                job.offer(model.words(progress.timetable))
                gained_at, complete = job.elapsed, not progress.hard

        def enough() -> bool:
            stalled = job.elapsed - gained_at > self._clocked(_STALL_SECONDS)
            return job.over() or (stalled and (complete or hopeless))

        options = replace(job.options, seconds=job.remaining)
        job.iterations += solve_model(
            model, model.timetable(job.old), options, follow, enough
        ).iterations

    def keep_most(self, held: list[Stay]) -> list[Words]:
        """From the repair found so far, the one that moves the fewest of these lessons."""
        job, size = self._job, _FIRST_REGION
        best = job.best.placed
        while size <= _LARGEST_REGION and not job.over():
            moved = {task for task, words in enumerate(best) if words != job.old[task]}
            region = self._regions.around(self._trouble | moved, size)
            limit = Limit(job.remaining / 2, _REGION_EFFORT)
            placed = fewer_held_moves(job, best, region, held, limit).placed
            if placed and lessons_lost(held, placed) <= lessons_lost(held, best):
                best = placed
            if region >= self._reach:
                break
            size = _GROWTH * len(region)
        return best

    def put_back(self) -> Proof:
        """Re-solve the classes around moved lessons, for fewer moves."""
        job = self._job

        def seeds() -> list[list[int]]:
            return [list(stay.tasks) for stay in job.stays if stay.moved(job.best.placed)]

        def improve(region: set[int], limit: Limit) -> bool:
            answer = fewer_moves(job, job.best.placed, region, limit)
            return answer.status in ("optimal", "impossible")

        before = job.fewest
        self._neighbourhoods(seeds, improve, 0.6 * job.remaining, _LONG_STALL_SECONDS)
        if job.fewest == 0:
            return "fewest"
        if job.fewest == before or len(self._reach) > _LARGEST_REGION or job.over():
            return None
        return self._whole(Limit(job.remaining / 2, _PROOF_EFFORT))

    def cheapen(self, extra_moves: int, *, fewest_proved: bool) -> bool:
        """Lower the cost within the fewest moves and so many more. True if it is proved least."""
        job = self._job
        job.extra_moves = extra_moves
        if not job.best.cost or job.over():
            return not job.best.cost
        # Without a move to spare, what the trouble cannot reach stays where it is.
        tight = fewest_proved and not extra_moves
        free = self._reach if tight else set(range(len(job.old)))
        patience = max(_COST_PROOF_SECONDS - job.elapsed, _STALL_SECONDS)
        seconds = min(0.7 * job.remaining, self._clocked(patience))
        small = len(free) <= (_LARGEST_FOR_COST if tight else _FIRST_REGION)
        if small and lower_cost(job, free, Limit(seconds, _COST_EFFORT)):
            return True
        wishes = [row for row in job.model.rows if not row.setting.required]

        def seeds() -> list[list[int]]:
            placed = job.best.placed
            changed = {task for task, words in enumerate(placed) if words != job.old[task]}
            broken = troubles(job.model, wishes, placed)
            if job.best.moved < job.allowed_moves or not broken:
                return broken
            return [[task] for task in sorted(changed)]

        def improve(region: set[int], limit: Limit) -> bool:
            return lower_cost(job, region, limit)

        stall = _LONG_STALL_SECONDS if extra_moves else _STALL_SECONDS
        self._neighbourhoods(seeds, improve, job.remaining, stall)
        return not job.best.cost

    def _clocked(self, seconds: float) -> float:
        return math.inf if self._job.options.iterations else seconds

    def _neighbourhoods(
        self,
        seeds: Callable[[], list[list[int]]],
        improve: Callable[[set[int], Limit], bool],
        seconds: float,
        stall: float,
    ) -> None:
        """A neighbourhood grows while CP-SAT finishes it, and shrinks when it does not."""
        job, size, idle = self._job, float(_NEIGHBOURHOOD), 0
        deadline, choices = job.elapsed + seconds, seeds()
        gained_at = job.elapsed
        for _ in islice(count(), job.options.iterations):
            left = min(deadline, gained_at + self._clocked(stall)) - job.elapsed
            if not choices or idle == _PATIENCE or left <= 0 or job.over():
                break
            before, tasks = job.best, self._draw.choice(choices)
            chosen = self._draw.sample(tasks, min(len(tasks), 3))
            region = self._regions.around(chosen, int(size), self._draw)
            finished = improve(region, Limit(left, _NEIGHBOURHOOD_EFFORT))
            size = min(size * 1.15, _LARGEST_FOR_COST) if finished else size * 0.8
            if job.best is before:
                idle += 1
            else:
                idle, choices, gained_at = 0, seeds(), job.elapsed
