"""What a change does to the rows that it touches. Each state of an owner is read only once."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from solver.hints.row_shapes import is_barrier, is_lane
from solver.hints.week_bits import WeekBits
from solver.rules.grid import Words
from solver.rules.measures import Meter, Reading
from solver.rules.rows import Measure, Owner, Row
from solver.school import WEIGHT_STEP

# These depend only on when each owner is busy. Any other is taken to depend on each of its tasks.
BY_BUSY_SLOTS = frozenset(
    {
        Measure.BUSY,
        Measure.USED,
        Measure.GAPS,
        Measure.LATE,
        Measure.WINDOW_GAPS,
        Measure.DAY_GAPS,
        Measure.BLOCKS,
        Measure.PAIRS,
        Measure.PATTERN,
        Measure.SWITCHES,
        Measure.STARTS,
        Measure.LONG_RUNS,
        Measure.SPAN,
        Measure.RELATION,
    }
)


class Score(NamedTuple):
    """Changes from the position. Costs are whole numbers of `WEIGHT_STEP`."""

    hard: int
    cost: int


class Effect(NamedTuple):
    """A row whose readings changed."""

    row: Row
    before: tuple[Reading, ...]
    after: tuple[Reading, ...]
    change: int  # in the number of violations

    @property
    def breaks(self) -> bool:
        return self.change > 0 and self.row.setting.required


class _State(NamedTuple):
    hard: int
    cost: int
    effects: tuple[Effect, ...]
    broken: Effect | None


def weight_of(row: Row) -> int:
    setting = row.setting
    return 0 if setting.required or not setting.weight else int(setting.weight / WEIGHT_STEP)


def excess(row: Row, readings: Iterable[Reading]) -> int:
    return sum([row.excess(reading.found) for reading in readings])


def busy_mask(placed: Sequence[int], tasks: Iterable[int]) -> int:
    mask = 0
    for task in tasks:
        mask |= placed[task]
    return mask


class AsWords(Sequence[Words]):
    """Week masks, seen as the words that a `Meter` reads."""

    def __init__(self, week: WeekBits, placed: Sequence[int]) -> None:
        self.words = lru_cache(maxsize=None)(week.words)
        self.placed = placed

    def __len__(self) -> int:
        return len(self.placed)

    def __getitem__(self, task: Any) -> Any:
        return self.words(self.placed[task])


class _LiveMeter(Meter):
    """Keeps no owner's slots, because the timetable changes under it."""

    def __init__(self, week: WeekBits) -> None:
        self.view = AsWords(week, ())
        super().__init__(week.grid, self.view)

    def busy(self, owner: Owner) -> Words:
        return self.view.words(busy_mask(self.view.placed, owner.tasks))


class _Group:
    """Rows that depend on the same slots."""

    def __init__(self, rows: list[Row]) -> None:
        self.rows = rows
        first = rows[0]
        self.parts = (
            [owner.tasks for owner in first.owners]
            if first.measure in BY_BUSY_SLOTS
            else [(task,) for task in sorted(first.tasks())]
        )
        self.before: list[tuple[Reading, ...]] = []
        self.states: dict[object, _State] = {}

    def key(self, placed: Sequence[int]) -> object:
        if len(self.parts) == 1:
            return busy_mask(placed, self.parts[0])
        return tuple([busy_mask(placed, tasks) for tasks in self.parts])


class Scores:
    def __init__(
        self, rows: Iterable[Row], week: WeekBits, placed: Sequence[int], allowed: Sequence[int]
    ) -> None:
        self._start = placed
        self._meter = _LiveMeter(week)
        self.rows_read = 0  # the effort so far
        self._lanes: set[int] = set()
        astray = {task for task, mask in enumerate(placed) if mask & ~allowed[task]}
        alike: dict[tuple[tuple[Owner, ...], bool, bool], list[Row]] = defaultdict(list)
        for row in rows:
            # A chain keeps to lanes and barriers, so scoring one can skip their rows.
            if guard := is_lane(row, week.grid.whole_day):
                self._lanes.add(id(row))
            elif is_barrier(row):
                guard = astray.isdisjoint(row.owners[0].tasks)
            alike[row.owners, row.measure in BY_BUSY_SLOTS, guard].append(row)
        self._groups: list[list[_Group]] = [[] for _ in placed]
        self._guards: list[list[_Group]] = [[] for _ in placed]
        for (_, _, guard), together in alike.items():
            group = _Group(together)
            for task in together[0].tasks():
                (self._guards if guard else self._groups)[task].append(group)

    def read(self, row: Row, placed: Sequence[int]) -> tuple[Reading, ...]:
        self.rows_read += 1
        if id(row) in self._lanes:
            tasks = row.owners[0].tasks
            if sum([placed[task] for task in tasks]) == busy_mask(placed, tasks):
                return ()  # no two share a slot
        self._meter.view.placed = placed
        return tuple(self._meter.breaches(row))

    def of_chain(self, placed: Sequence[int], changed: Iterable[int]) -> Score | Effect:
        """The score of a chain, or else a required row that it breaks."""
        hard = cost = 0
        for group in dict.fromkeys([group for task in changed for group in self._groups[task]]):
            state = self._state(group, placed)
            if state.broken:
                return state.broken
            hard += state.hard
            cost += state.cost
        return Score(hard, cost)

    def effects(self, placed: Sequence[int], changed: Iterable[int]) -> list[Effect]:
        """Of any change at all."""
        groups = (g for task in changed for g in (*self._guards[task], *self._groups[task]))
        return [e for group in dict.fromkeys(groups) for e in self._state(group, placed).effects]

    def effects_by_itself(self, placed: Sequence[int], task: int) -> list[Effect]:
        """On the rows that no other task's moves could satisfy: its own, and barriers."""
        return [
            effect
            for group in (*self._guards[task], *self._groups[task])
            if group.parts == [(task,)] or any(map(is_barrier, group.rows))
            for effect in self._state(group, placed).effects
            if is_barrier(effect.row) or effect.row.tasks() == {task}
        ]

    def _state(self, group: _Group, placed: Sequence[int]) -> _State:
        key = group.key(placed)
        if state := group.states.get(key):
            return state
        if not group.before:
            group.before = [self.read(row, self._start) for row in group.rows]
            group.states[group.key(self._start)] = _State(0, 0, (), None)
            return self._state(group, placed)
        hard = cost = 0
        effects, broken = [], None
        for row, before in zip(group.rows, group.before, strict=True):
            after = self.read(row, placed)
            if after != before:
                effect = Effect(row, before, after, excess(row, after) - excess(row, before))
                effects.append(effect)
                hard += effect.change * row.setting.required
                cost += effect.change * weight_of(row)
                broken = broken or (effect if effect.breaks else None)
        state = group.states[key] = _State(hard, cost, tuple(effects), broken)
        return state
