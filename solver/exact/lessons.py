"""A variable for each task and slot, and the logic that the measures are built from."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from typing import TypeAlias

from ortools.sat.python.cp_model import CpModel, CpSolverSolutionCallback
from ortools.sat.python.cp_model_helper import Literal as Literal

from solver.rules.grid import Grid, Words, bits
from solver.rules.rows import Owner

Truth: TypeAlias = Literal | bool  # what is already known stays out of the model
Terms: TypeAlias = list[Literal | int]


def negated(truth: Truth) -> Truth:
    return not truth if isinstance(truth, bool) else ~truth


class Lessons:
    """Each task has a lesson in its `settled` slots, may have one in its `open` slots.

    A `rigid` task is one block of the given size, and is placed by choosing its start.
    """

    def __init__(
        self,
        grid: Grid,
        settled: Sequence[Words],
        open_slots: Sequence[Words],
        never_overlap: Iterable[Owner],
        rigid: Mapping[int, int],
    ) -> None:
        self.cp = CpModel()
        self.grid = grid
        self.settled = settled
        self.variables = {
            (task, day, bit): self.cp.new_bool_var("")
            for task, words in enumerate(open_slots)
            for day, word in enumerate(words)
            for bit in bits(word & ~settled[task][day])
        }
        self.open_tasks = {task for task, _, _ in self.variables}
        lanes: dict[int, list[frozenset[int]]] = defaultdict(list)
        for lane in {frozenset(owner.tasks) for owner in never_overlap}:
            for task in lane:
                lanes[task].append(lane)
        self._apart = cache(lambda tasks: any(lane.issuperset(tasks) for lane in lanes[tasks[0]]))
        self._busy: dict[tuple[tuple[int, ...], int, int], Truth] = {}
        self._any: dict[frozenset[int], Literal] = {}
        self._used: dict[tuple[tuple[int, ...], int, int], Truth] = {}
        self._rigid = {task: size for task, size in rigid.items() if task in self.open_tasks}
        self._starts: dict[tuple[int, int, int], Truth] = {}
        for task, size in self._rigid.items():
            self._choose_start(task, size, open_slots[task])

    def _choose_start(self, task: int, size: int, open_slots: Words) -> None:
        chosen: list[Truth] = []
        for day, word in enumerate(open_slots):
            starts = {
                bit: self.cp.new_bool_var("") if size > 1 else self.variables[task, day, bit]
                for bit in bits(self.grid.block_starts(word, size))
            }
            for bit in bits(word) if size > 1 else ():
                covering = [start for at, start in starts.items() if at <= bit < at + size]
                self.cp.add_exactly_one([~self.variables[task, day, bit], *covering])
            self._starts.update({(task, day, bit): start for bit, start in starts.items()})
            chosen += starts.values()
        self.cp.add_exactly_one(chosen)

    def rigid_size(self, owner: Owner) -> int:
        """0 unless the owner is one rigid task."""
        return self._rigid.get(owner.tasks[0], 0) if len(owner.tasks) == 1 else 0

    def start(self, task: int, day: int, bit: int) -> Truth:
        """Of a rigid task."""
        return self._starts.get((task, day, bit), False)

    def lesson(self, task: int, day: int, bit: int) -> Truth:
        variable = self.variables.get((task, day, bit))
        return bool(self.settled[task][day] >> bit & 1) if variable is None else variable

    def busy(self, owner: Owner, day: int, bit: int) -> Truth:
        key = (owner.tasks, day, bit)
        if key not in self._busy:
            lessons = [self.lesson(task, day, bit) for task in owner.tasks]
            self._busy[key] = self.any_of(
                lessons, apart=len(lessons) > 1 and self._apart(owner.tasks)
            )
        return self._busy[key]

    def used(self, owner: Owner, day: int, window: int) -> Truth:
        key = (owner.tasks, day, window)
        if key not in self._used:
            if size := self.rigid_size(owner):
                reaching = (at for at in range(self.grid.width) if window >> at & (1 << size) - 1)
                truths = [self.start(owner.tasks[0], day, at) for at in reaching]
            else:
                truths = [self.busy(owner, day, bit) for bit in bits(window)]
            self._used[key] = self.any_of(truths, apart=bool(size))
        return self._used[key]

    def any_of(self, truths: Iterable[Truth], *, apart: bool = False) -> Truth:
        """With `apart`, at most one of them can hold, which allows a tighter statement."""
        literals: dict[int, Literal] = {}
        for truth in truths:
            if truth is True:
                return True
            if truth is not False:
                literals[truth.index] = truth
        if len(literals) < 2:
            return next(iter(literals.values()), False)
        key = frozenset(literals)
        if key not in self._any:
            self._any[key] = some = self.cp.new_bool_var("")
            if apart:
                self.cp.add_exactly_one([~some, *literals.values()])
            else:
                self.cp.add_bool_or([~some, *literals.values()])
                self.cp.add_bool_and([~each for each in literals.values()]).only_enforce_if(~some)
        return self._any[key]

    def all_of(self, *truths: Truth) -> Truth:
        return negated(self.any_of(map(negated, truths)))

    def read(self, solution: CpSolverSolutionCallback) -> list[Words]:
        words = [list(task) for task in self.settled]
        for (task, day, bit), variable in self.variables.items():
            words[task][day] |= solution.boolean_value(variable) << bit
        return [tuple(task) for task in words]
