"""One thread's search: build a timetable, complete it, then improve it.

Improvement alternates annealing, in cycles that grow longer, with mending and tabu search from the
best timetable of all threads. Slices are counted in iterations, never in time, so that a seed can
be replayed. The constants are those that did best in `benchmarks/search.py` and `fet.py`.
"""

from collections.abc import Callable
from functools import partial

import numpy as np

from solver.kernel.annealing import anneal
from solver.kernel.arrays import Problem, new_state
from solver.kernel.construction import construct, recount
from solver.kernel.jit import Array
from solver.kernel.memory import Tuning, new_memory
from solver.kernel.mending import Pace, mend
from solver.kernel.tabu import tabu_search
from solver.search.board import Board
from solver.search.options import Options

_MOVES_AN_ITERATION, _MENDINGS_AN_ITERATION = 1000, 25
_SLICE, _TABU_SLICE = 10, 100  # iterations between two looks at the clock
_ANNEALING_FOCUS, _TABU_FOCUS = 30, 70  # percent of the picks that come from broken rows
_ANNEALING_GROWTH, _TABU_GROWTH = 20, 5  # percent of its penalty that a broken required row gains
_BLOCKS_A_STEP = 12
_HOT, _COLD = 0.25, 0.3  # times the heaviest and the lightest preference
_COLD_IF_ALIKE = 0.12  # times the heaviest, where that is colder
_COMPLETING = Pace(neighbours=20, growth=200, preference_growth=0, fading=1000)
_IMPROVING = (
    Pace(neighbours=20, growth=50, preference_growth=20, fading=100),
    Pace(neighbours=60, growth=100, preference_growth=10, fading=30),
)
_PATIENCE, _LEADING_PATIENCE = 0.03, 0.3  # of a cycle's length, for each pace
_CYCLE_GROWTH = 2.5
_LAST_COOLING_ENDS = 0.97  # of the budget; the rest goes to mending and tabu search


class Searcher:
    def __init__(self, problem: Problem, options: Options, board: Board, seed: list[int]) -> None:
        self.iterations = 0
        self._problem, self._options, self._board = problem, options, board
        self._random = np.random.default_rng(seed)
        self._annealed: Array | None = None  # the best of this thread's last cooling

    @property
    def _over(self) -> bool:
        return self._board.over or self.iterations == self._options.iterations

    @property
    def _complete(self) -> bool:
        return self._board.seconds_to_complete is not None

    def run(self, start: Array) -> None:
        auto = self._options.strategy == "auto"
        afresh = auto and not start.any()
        self._start_from(start, preferences=not afresh)
        self._construct()
        length = max(int(self._problem.tasks["lessons"].sum()) // 2, 50)
        if not afresh:  # this strays less from the timetable given than mending does
            self._tabu(4 * length, until_complete=True)
        mending_leads = True
        while not self._over:
            if auto:
                self._complete_by_mending(8 * length)
                mending_leads = self._improve(length, mending_leads)
            self._tabu(length // 2, until_complete=False)
            length = int(length * _CYCLE_GROWTH)

    def _improve(self, length: int, mending_leads: bool) -> bool:
        """Mend, then anneal. Mending gets more patience while the best timetable is its find."""
        patience = int(length * (_LEADING_PATIENCE if mending_leads else _PATIENCE))
        if self._annealed is None or not self._complete:
            self._annealed = self._state.best.copy()
        for pace in _IMPROVING:
            mending_leads |= self._gains(partial(self._mend, pace, patience))
        if mending_leads:  # its finds lie in pits that annealing is slow to climb out of
            self._start_from(self._annealed, preferences=True)
        annealing = self._state
        annealing_gains = self._gains(partial(self._anneal, length))
        self._annealed = annealing.best
        self._gains(partial(self._mend, _IMPROVING[-1], _SLICE))
        return mending_leads and not annealing_gains

    def _gains(self, phase: Callable[[], None]) -> bool:
        """Run the phase, go back to the best timetable, and say whether the phase found it."""
        totals = self._state.totals[0]
        before = totals["best_hard"], totals["best_cost"]
        phase()
        after = totals["best_hard"], totals["best_cost"]
        if not self._over:
            self._start_from_best()
        return bool(after < before and self._board.best and after <= self._board.best[:2])

    def _complete_by_mending(self, patience: int) -> None:
        """With no heed to preferences, which would only be in the way."""
        if not self._complete:
            if self._heeds_preferences:
                self._start_from_best(preferences=False)
            self._mend(_COMPLETING, patience)
        if not self._heeds_preferences:
            self._start_from_best()

    def _start_from_best(self, *, preferences: bool = True) -> None:
        assert self._board.best
        self._start_from(self._board.best.words, preferences=preferences)

    def _start_from(self, words: Array, *, preferences: bool) -> None:
        self._state = new_state(self._problem, int(self._random.integers(2**63)))
        self._heeds_preferences = preferences
        if not preferences:
            self._state.tallies["weight"] *= self._problem.rows["required"]
        self._memory = new_memory(self._problem)
        recount(self._problem, self._state, words)
        self._report(0)

    def _construct(self) -> None:
        tasks = self._problem.tasks
        order = self._random.permutation(len(tasks))
        greedy = self._options.tabu.builder == "Smart"
        if greedy:
            room = tasks["slots_end"] - tasks["slots"] - tasks["lessons"]
            bookings = np.maximum(tasks["exclusives_end"] - tasks["exclusives"], 1)
            ease = room / (bookings * np.maximum(tasks["reach"], 1) ** 2)
            order = order[np.argsort(ease[order], kind="stable")]
        construct(self._problem, self._state, order, greedy)
        self._report(0)

    def _mend(self, pace: Pace, patience: int) -> None:
        """Until so many iterations in a row have brought nothing better."""
        totals, idle = self._state.totals[0], 0
        while idle < patience and not self._over and not (pace is _COMPLETING and self._complete):
            before, count = (totals["best_hard"], totals["best_cost"]), self._within_budget(_SLICE)
            mend(self._problem, self._state, self._memory, pace, count * _MENDINGS_AN_ITERATION)
            self._report(count)
            idle = idle + count if before == (totals["best_hard"], totals["best_cost"]) else 0

    def _tabu(self, steps: int, *, until_complete: bool) -> None:
        options = self._options.tabu
        tuning = Tuning(
            blocks=_BLOCKS_A_STEP,
            focus=_TABU_FOCUS,
            growth=_TABU_GROWTH,
            until_complete=until_complete,
            shortest_tenure=options.tenure[0],
            longest_tenure=options.tenure[1],
            by_block=options.tabu_list == "BlockContractPeriod",
            cache=options.cache,
            interval=options.diversification_interval,
            duration=options.diversification_duration,
            intensity=float(options.diversification_intensity),
        )
        while steps > 0 and not self._over and not (until_complete and self._complete):
            count = self._within_budget(_TABU_SLICE)
            tabu_search(self._problem, self._state, self._memory, tuning, count)
            self._report(count)
            steps -= count

    def _anneal(self, length: int) -> None:
        """Cool over so many iterations, or over all that is left if no longer cycle would fit."""
        hot, cold = self._temperatures()
        began, spent_before = self.iterations, self._spent()
        rest = max(_LAST_COOLING_ENDS - spent_before, 0.01)
        cooled, last = 0.0, False
        while cooled < 1 and not self._over:
            count = self._within_budget(_SLICE)
            moves, temperature = count * _MOVES_AN_ITERATION, hot * (cold / hot) ** cooled
            anneal(
                self._problem, self._state, moves, temperature, _ANNEALING_FOCUS, _ANNEALING_GROWTH
            )
            self._report(count)
            of_length = (self.iterations - began) / length
            of_rest = (self._spent() - spent_before) / rest
            if cooled < 0.1:
                last = of_rest * (1 + _CYCLE_GROWTH) > of_length
            cooled = max(cooled, of_rest) if last else max(cooled, of_length, of_rest)

    def _temperatures(self) -> tuple[float, float]:
        weights = self._problem.rows["weight"]
        weights = weights[weights > 0] if weights.any() else self._problem.rows["penalty"] / 2
        lightest, heaviest = float(weights.min()), float(weights.max())
        hot = max(_HOT * heaviest, 2 * _COLD * lightest)
        return hot, min(_COLD * lightest, _COLD_IF_ALIKE * heaviest)

    def _spent(self) -> float:
        """The share of the budget. The clock has no say in it when iterations are given."""
        if self._options.iterations is not None:
            return self.iterations / max(self._options.iterations, 1)
        return self._board.elapsed / max(self._board.seconds, 0.001)

    def _within_budget(self, iterations: int) -> int:
        if self._options.iterations is None:
            return iterations
        return min(iterations, self._options.iterations - self.iterations)

    def _report(self, iterations: int) -> None:
        self.iterations += iterations
        totals = self._state.totals[0]
        self._board.offer(int(totals["best_hard"]), int(totals["best_cost"]), self._state.best)
