"""What the steps of one repair share: the rows, the clock and the best timetable so far."""

import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import reduce
from operator import or_
from typing import NamedTuple

import numpy as np

from solver.clash_free import without_clashes
from solver.evaluate import evaluate_words
from solver.exact.presolve import least_lessons
from solver.repair.moves import alike_tasks
from solver.rules.catalog import Setting
from solver.rules.grid import Words
from solver.rules.model import Model
from solver.rules.rows import UNLIMITED, Measure, Owner, Row, each_day
from solver.school import WEIGHT_STEP, Ref, School, Timetable
from solver.search.board import Found
from solver.search.options import Options
from solver.search.solve import Outcome, Progress

_REPORT_SECONDS = 0.1


class Candidate(NamedTuple):
    hard: int
    moved: int
    cost: Decimal
    placed: list[Words]


class Stay(NamedTuple):
    """Where some alike tasks were, and how many of those lessons could stay."""

    tasks: tuple[int, ...]
    slots: Words
    lessons: int

    def moved(self, placed: Sequence[Words]) -> int:
        days = zip(self.slots, _together(placed, self.tasks), strict=True)
        return max(0, self.lessons - sum((old & new).bit_count() for old, new in days))


class Job:
    def __init__(
        self,
        model: Model,
        timetable: Timetable,
        options: Options,
        on_progress: Callable[[Progress], object] | None,
        should_stop: Callable[[], bool] | None,
    ) -> None:
        self.started = time.monotonic()
        self.model, self.options = model, options
        self.old = model.words(timetable)
        self.stays = [
            Stay(tasks, _together(self.old, tasks), _to_keep(model.school, timetable, tasks))
            for tasks in alike_tasks(model.school)
        ]
        self.required = [row for row in model.rows if row.setting.required]
        self.extra_moves = 0
        self.fewest: int | None = None
        self.seconds_to_complete: float | None = None
        self.iterations = 0
        self._on_progress, self._should_stop = on_progress, should_stop
        self._stopped = False
        self._looked_at = -_REPORT_SECONDS
        self._reported: tuple[Candidate, Outcome] | None = None
        self.best = self._judged(self.old)

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self.started

    @property
    def remaining(self) -> float:
        return self.options.seconds - self.elapsed

    @property
    def allowed_moves(self) -> int:
        """Up to here, cost counts for more than moves."""
        return (self.fewest or 0) + self.extra_moves

    def over(self) -> bool:
        """Whether to stop. The caller hears of the progress whenever this is asked."""
        if self.elapsed - self._looked_at >= _REPORT_SECONDS:
            self._looked_at = self.elapsed
            self.report()
            self._stopped = self._stopped or bool(self._should_stop and self._should_stop())
        return self._stopped or self.remaining <= 0

    def offer(self, placed: list[Words]) -> None:
        self.best = min(self.best, self._judged(placed), key=self._rank)

    def report(self) -> None:
        if not self._on_progress:
            return
        best = self.best
        improved = not self._reported or self._reported[0] is not best
        if improved or not self._reported:
            found = Found(best.hard, int(best.cost / WEIGHT_STEP), np.array(best.placed, np.int64))
            self._reported = best, Outcome(self.model, found)
        self._on_progress(
            Progress(
                seconds=self.elapsed,
                iterations=self.iterations,
                fraction=min(1, self.elapsed / self.options.seconds) if self.options.seconds else 1,
                improved=improved,
                hard=best.hard,
                cost=best.cost,
                moved=best.moved,
                _best=self._reported[1],
            )
        )

    def _rank(self, each: Candidate) -> tuple[int, int, Decimal, int]:
        return each.hard, max(each.moved, self.allowed_moves), each.cost, each.moved

    def _judged(self, placed: list[Words]) -> Candidate:
        evaluation = evaluate_words(self.model, placed)
        if not evaluation.complete and (kept := without_clashes(self.model, placed)) != placed:
            placed, evaluation = kept, evaluate_words(self.model, kept)
        moved = lessons_lost(self.stays, placed)
        if evaluation.complete:
            self.fewest = moved if self.fewest is None else min(self.fewest, moved)
            self.seconds_to_complete = self.seconds_to_complete or self.elapsed
        return Candidate(evaluation.hard, moved, evaluation.cost, placed)


def _together(placed: Sequence[Words], tasks: Sequence[int]) -> Words:
    if len(tasks) == 1:
        return placed[tasks[0]]
    return tuple(reduce(or_, day) for day in zip(*(placed[task] for task in tasks), strict=True))


def _to_keep(school: School, timetable: Timetable, numbers: Sequence[int]) -> int:
    """A lesson in a slot that the week has lost counts, and must move."""
    tasks = [school.tasks[number] for number in numbers]
    slots = {slot for task in tasks for slot in timetable.get(task.key, ())}
    return min(len(slots), sum(task.lessons for task in tasks))


def lessons_lost(stays: Iterable[Stay], placed: Sequence[Words]) -> int:
    return sum(stay.moved(placed) for stay in stays)


def holding(model: Model, held: Timetable) -> Model:
    """The model with these lessons fixed, and with no lesson to spare whatever the rules say."""
    rows = staying(model, held_stays(model, held), Setting("fixed", None, required=True))
    counted = least_lessons(model.grid, [row for row in model.rows if row.setting.required])
    surplus = (
        Row(
            setting=Setting("unplaced", None, required=True),
            who=(Ref("contract", contract.key),),
            measure=Measure.BUSY,
            owners=(Owner((task,)),),
            windows=((model.grid.whole_day,),) * model.grid.days,
            high=contract.lessons,
        )
        for task, contract in enumerate(model.school.tasks)
        if task not in counted
    )
    return replace(model, rows=(*model.rows, *rows, *surplus))


def held_stays(model: Model, held: Timetable) -> list[Stay]:
    """A lock is on one task's lessons, and no other block may stand in for them."""
    return [
        Stay((task,), words, _to_keep(model.school, held, (task,)))
        for task, words in enumerate(model.words(held))
        if any(words)
    ]


def staying(model: Model, stays: Iterable[Stay], setting: Setting) -> Iterator[Row]:
    """Rows that count the lessons that have left these slots."""
    for tasks, words, most in stays:
        if lessons := min(most, sum(word.bit_count() for word in words)):
            yield Row(
                setting=setting,
                who=(Ref("contract", model.school.tasks[tasks[0]].key),),
                measure=Measure.BUSY,
                owners=(Owner(tasks),),
                windows=each_day(words),
                low=lessons,
                high=UNLIMITED,
            )
