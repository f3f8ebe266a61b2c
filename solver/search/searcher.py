"""One thread's search: build a timetable, complete it by tabu search, then improve it.

Improvement alternates annealing, in cycles that grow longer, with tabu search from the best
timetable of all threads. Slices are counted in iterations, never in time, so that a seed can be
replayed. The constants are those that did best in `benchmarks/search.py`.
"""

import numpy as np

from solver.kernel.annealing import anneal
from solver.kernel.arrays import Problem, new_state
from solver.kernel.construction import construct, recount
from solver.kernel.jit import Array
from solver.kernel.memory import Tuning, new_memory
from solver.kernel.tabu import tabu_search
from solver.search.board import Board
from solver.search.options import Options

_MOVES_AN_ITERATION = 1000
_ANNEALING_SLICE, _TABU_SLICE = 10, 100  # iterations between two looks at the clock
_ANNEALING_FOCUS, _TABU_FOCUS = 30, 70  # percent of the picks that come from broken rows
_ANNEALING_GROWTH, _TABU_GROWTH = 20, 5  # percent of its penalty that a broken required row gains
_BLOCKS_A_STEP = 12
_HOT, _COLD = 0.25, 0.3  # times the heaviest and the lightest preference
_CYCLE_GROWTH = 2.5
_LAST_COOLING_ENDS = 0.97  # of the budget; the rest goes to the tabu search


class Searcher:
    def __init__(self, problem: Problem, options: Options, board: Board, seed: list[int]) -> None:
        self.iterations = 0
        self._problem, self._options, self._board = problem, options, board
        self._random = np.random.default_rng(seed)

    @property
    def _over(self) -> bool:
        return self._board.over or self.iterations == self._options.iterations

    @property
    def _complete(self) -> bool:
        return self._board.seconds_to_complete is not None

    def run(self, start: Array) -> None:
        self._start_from(start)
        self._construct()
        length = max(int(self._problem.tasks["lessons"].sum()) // 2, 50)
        while not self._over:
            self._tabu(4 * length, until_complete=True)
            if self._options.strategy == "auto":
                self._anneal(length)
                assert self._board.best
                self._start_from(self._board.best.words)
            self._tabu(length // 2, until_complete=False)
            length = int(length * _CYCLE_GROWTH)

    def _start_from(self, words: Array) -> None:
        self._state = new_state(self._problem, int(self._random.integers(2**63)))
        self._memory = new_memory(self._problem)
        recount(self._problem, self._state, words)
        self._report(0)

    def _construct(self) -> None:
        tasks = self._problem.tasks
        order = self._random.permutation(len(tasks))
        greedy = self._options.tabu.builder == "Smart"
        if greedy:
            room = tasks["slots_end"] - tasks["slots"] - tasks["lessons"]
            order = order[np.argsort(room[order], kind="stable")]
        construct(self._problem, self._state, order, greedy)
        self._report(0)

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
            count = self._within_budget(_ANNEALING_SLICE)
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
        cold = float(_COLD * weights.min())
        return max(float(_HOT * weights.max()), 2 * cold), cold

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
