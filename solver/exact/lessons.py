"""A variable for each task and slot, and the logic that the measures are built from."""

from collections.abc import Iterable, Sequence
from typing import TypeAlias

from ortools.sat.python.cp_model import CpModel, CpSolverSolutionCallback
from ortools.sat.python.cp_model_helper import Literal as Literal

from solver.rules.grid import Grid, Words, bits
from solver.rules.rows import Owner

Truth: TypeAlias = Literal | bool  # what is already known stays out of the model


def negated(truth: Truth) -> Truth:
    return not truth if isinstance(truth, bool) else ~truth


class Lessons:
    """Each task has a lesson in its `settled` slots, may have one in its `open` slots."""

    def __init__(
        self,
        grid: Grid,
        settled: Sequence[Words],
        open_slots: Sequence[Words],
        never_overlap: Iterable[Owner],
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
        self._never_overlap = {owner.tasks for owner in never_overlap}
        self._busy: dict[tuple[tuple[int, ...], int, int], Truth] = {}
        self._any: dict[frozenset[int], Literal] = {}

    def lesson(self, task: int, day: int, bit: int) -> Truth:
        variable = self.variables.get((task, day, bit))
        return bool(self.settled[task][day] >> bit & 1) if variable is None else variable

    def busy(self, owner: Owner, day: int, bit: int) -> Truth:
        key = (owner.tasks, day, bit)
        if key not in self._busy:
            lessons = [self.lesson(task, day, bit) for task in owner.tasks]
            self._busy[key] = self.any_of(lessons, apart=owner.tasks in self._never_overlap)
        return self._busy[key]

    def used(self, owner: Owner, day: int, window: int) -> Truth:
        return self.any_of(self.busy(owner, day, bit) for bit in bits(window))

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
