"""A timetable made ready for questions about moves: who is where, and what may go where."""

from collections.abc import Mapping
from typing import TypeAlias

from solver.hints.row_shapes import bars_starts, is_barrier, is_lane, is_tie
from solver.hints.scores import Scores
from solver.hints.week_bits import WeekBits, in_several
from solver.rules.grid import bits
from solver.rules.model import recent_model
from solver.rules.rows import Measure, Relation, Row
from solver.school import School, Timetable

Changes: TypeAlias = Mapping[int, int]  # the new slots of each task that differs


class Position:
    """Lessons in `held`, and fixed ones, stay where they are."""

    def __init__(self, school: School, timetable: Timetable, held: Timetable | None = None) -> None:
        self.school = school
        self.model = recent_model(school)
        self.week = week = WeekBits(self.model.grid)
        contracts = school.tasks
        self.task = {contract.key: task for task, contract in enumerate(contracts)}
        self.placed = tuple(week.mask(timetable.get(c.key, ())) for c in contracts)
        self.held = tuple(
            week.mask((*c.fixed, *(held or {}).get(c.key, ()))) & placed
            for c, placed in zip(contracts, self.placed, strict=True)
        )
        self.allowed = [week.whole] * len(contracts)
        self.sizes: dict[int, tuple[int, ...]] = {}  # of the blocks that a task is wanted in
        self.rigid: set[int] = set()  # tasks whose blocks are as required, and must not be torn
        self.solid = {task for task, c in enumerate(contracts) if c.lessons == 1}  # one block each
        self.barred_starts: dict[int, int] = {}
        # The tasks that must move with each, and how much later they start. None: slot for slot.
        self.ties: dict[int, list[tuple[int, int | None]]] = {}
        # A lane is a teacher, some pupils or a room: it holds one lesson at a time.
        self.lanes: list[list[int]] = [[] for _ in contracts]
        self.members: list[int] = []  # each lane's tasks, as bits
        self._close: dict[int, list[int]] = {}
        for row in self.model.rows:
            self._learn(row)
        for row in filter(is_tie, self.model.rows):
            self._tie(row)
        self.scores = Scores(self.model.rows, week, self.placed, self.allowed)

    def _learn(self, row: Row) -> None:
        if is_lane(row, self.week.grid.whole_day):
            for task in row.owners[0].tasks:
                self.lanes[task].append(len(self.members))
            self.members.append(sum(1 << task for task in row.tasks()))
        elif is_barrier(row):
            barred = self._windows(row)
            for task in row.owners[0].tasks:
                self.allowed[task] &= ~barred
        elif bars_starts(row):
            (task,) = row.owners[0].tasks
            self.barred_starts[task] = self.barred_starts.get(task, 0) | self._windows(row)
        elif row.measure is Measure.PATTERN and len(tasks := sorted(row.tasks())) == 1:
            self.sizes[tasks[0]] = row.sizes
            if row.setting.required:
                blocks = self.week.blocks(self.placed[tasks[0]])
                if sorted(block.bit_count() for block in blocks) == sorted(row.sizes):
                    self.rigid.add(tasks[0])
                if len(row.sizes) == 1:
                    self.solid.add(tasks[0])

    def _tie(self, row: Row) -> None:
        first, second = (owner.tasks[0] for owner in row.owners)
        lengths = [self.school.tasks[task].lessons for task in (first, second)]
        solid = self.solid.issuperset((first, second))
        offset: int | None
        if row.relation is Relation.SAME_SLOTS:
            offset = 0 if solid and lengths[0] == lengths[1] else None
        elif solid:
            offset = lengths[0] if row.relation is Relation.CONSECUTIVE else 0
        else:
            return
        self.ties.setdefault(first, []).append((second, offset))
        self.ties.setdefault(second, []).append((first, offset and -offset))

    def _windows(self, row: Row) -> int:
        mask = 0
        for day, windows in enumerate(row.windows):
            for window in windows:
                mask |= window << day * self.week.grid.width
        return mask

    def close_to(self, task: int) -> list[int]:
        """The tasks that share several lanes with it."""
        if task not in self._close:
            self._close[task] = list(bits(in_several(self.members[n] for n in self.lanes[task])))
        return self._close[task]

    def after(self, changes: Changes) -> list[int]:
        placed = list(self.placed)
        for task, mask in changes.items():
            placed[task] = mask
        return placed

    def lessons_moved(self, changes: Changes) -> int:
        return sum((mask & ~self.placed[task]).bit_count() for task, mask in changes.items())
