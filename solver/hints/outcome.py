"""Judging a set of moves: whether it is allowed, what it costs, and who gains and loses."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import zip_longest
from typing import Literal, NamedTuple, TypeAlias

from solver.evaluate import Violation, violation_of
from solver.hints.position import Changes, Position
from solver.hints.row_shapes import is_barrier
from solver.hints.scores import AsWords, Effect, excess, weight_of
from solver.rules.grid import bits
from solver.rules.measures import Reading
from solver.rules.rows import Measure
from solver.school import WEIGHT_STEP, Ref, Slot, Timetable

Verdict: TypeAlias = Literal["better", "same", "worse", "impossible"]


class Move(NamedTuple):
    """One lesson. None is the tray of lessons left out."""

    contract: str
    origin: Slot | None
    target: Slot | None


@dataclass(frozen=True)
class Obstacle:
    """Why moves cannot be made.

    `absent`: no such lesson is there. `outside`: the week lacks the slot, or the block overruns
    its shift. `already`: the contract has a lesson there. `rule`: see `violations`.
    """

    kind: Literal["absent", "outside", "already", "fixed", "locked", "rule"]
    contract: str = ""
    slots: tuple[Slot, ...] = ()
    violations: tuple[Violation, ...] = ()  # the required ones that would be added
    displaced: tuple[str, ...] = ()  # the contracts that a plain swap would have moved
    searched: bool = False  # a chain round it was looked for


class Stake(NamedTuple):
    """How many times one rule is broken for someone, before and after."""

    who: Ref
    rule: str
    before: int
    after: int


@dataclass(frozen=True, kw_only=True)
class Outcome:
    position: Position = field(repr=False, compare=False)
    changes: Changes = field(default_factory=dict, repr=False)
    moves: tuple[Move, ...] = ()
    obstacle: Obstacle | None = None
    hard: int = 0  # the change in required violations
    cost: Decimal = Decimal(0)  # the change in cost
    added: tuple[Violation, ...] = ()  # as they stand afterwards, where there are more
    removed: tuple[Violation, ...] = ()  # as they stood before, where there are fewer
    stakes: tuple[Stake, ...] = ()

    @property
    def verdict(self) -> Verdict:
        if self.obstacle:
            return "impossible"
        change = self.hard or self.cost
        return "better" if change < 0 else "worse" if change else "same"

    @property
    def timetable(self) -> Timetable:
        position = self.position
        return position.model.timetable(map(position.week.words, position.after(self.changes)))


def judge(position: Position, moves: Iterable[Move]) -> Outcome:
    """The moves, made all at once."""
    moves = tuple(Move(*move) for move in moves)
    changes = _changes(position, moves)
    if isinstance(changes, Obstacle):
        return Outcome(position=position, obstacle=changes)
    return outcome_of(position, changes, moves)


def outcome_of(
    position: Position, changes: Changes, moves: Sequence[Move], effects: list[Effect] | None = None
) -> Outcome:
    """Given `effects`, it tells only of those."""
    placed = position.after(changes)
    if effects is None:
        effects = position.scores.effects(placed, changes)
    before, after = AsWords(position.week, position.placed), AsWords(position.week, placed)
    added, removed, refused = [], [], []
    for effect in effects:
        row = effect.row
        if effect.change < 0:
            gone = _differing(effect.before, effect.after)
            removed += [violation_of(position.model, before, row, reading) for reading in gone]
        if effect.change > 0 or _breaks_anew(effect):
            fresh = _differing(effect.after, effect.before)
            found = [violation_of(position.model, after, row, reading) for reading in fresh]
            added += found
            if row.setting.required:
                refused += found
    return Outcome(
        position=position,
        changes=changes,
        moves=tuple(moves),
        obstacle=Obstacle("rule", violations=tuple(refused)) if refused else None,
        hard=sum(effect.change for effect in effects if effect.row.setting.required),
        cost=sum(effect.change * weight_of(effect.row) for effect in effects) * WEIGHT_STEP,
        added=tuple(added),
        removed=tuple(removed),
        stakes=_stakes(effects),
    )


def moves_of(position: Position, changes: Changes) -> Iterator[Move]:
    week = position.week
    for task, mask in changes.items():
        was, key = position.placed[task], position.school.tasks[task].key
        for origin, target in zip_longest(week.slots(was & ~mask), week.slots(mask & ~was)):
            yield Move(key, origin, target)


def holding(position: Position, task: int, mask: int) -> Obstacle | None:
    """Why these lessons must stay, if any must."""
    contract = position.school.tasks[task]
    slots = position.week.slots(position.held[task] & mask)
    if fixed := tuple(slot for slot in slots if slot in contract.fixed):
        return Obstacle("fixed", contract.key, fixed)
    return Obstacle("locked", contract.key, slots) if slots else None


def _changes(position: Position, moves: Sequence[Move]) -> Changes | Obstacle:
    week = position.week
    changes: dict[int, int] = {}
    for key, origin, _ in moves:
        if key not in position.task:
            return Obstacle("absent")
        task = position.task[key]
        changes.setdefault(task, position.placed[task])
        if origin:
            if not changes[task] & (lesson := week.mask([origin])):
                return Obstacle("absent", key)
            changes[task] ^= lesson
    for key, _, target in moves:
        task = position.task[key]
        if target:
            if not (lesson := week.mask([target])):
                return Obstacle("outside", key)
            if changes[task] & lesson:
                return Obstacle("already", key, (target,))
            changes[task] |= lesson
    for task, mask in changes.items():
        contract, was = position.school.tasks[task], position.placed[task]
        if mask.bit_count() > max(contract.lessons, was.bit_count()):
            return Obstacle("absent", contract.key)
        if obstacle := holding(position, task, was & ~mask):
            return obstacle
    return changes


def _differing(readings: Iterable[Reading], others: Sequence[Reading]) -> list[Reading]:
    return [reading for reading in readings if reading not in others]


def _breaks_anew(effect: Effect) -> bool:
    """A clash, or a lesson in a barred slot, is not excused by ending another elsewhere."""
    row = effect.row
    if not (is_barrier(row) or (row.measure is Measure.OVERLOAD and row.setting.required)):
        return False
    return bool(_marked(effect.after) - _marked(effect.before))


def _marked(readings: Iterable[Reading]) -> set[tuple[int, int]]:
    return {(day, bit) for r in readings for day, word in enumerate(r.marks) for bit in bits(word)}


def _stakes(effects: Iterable[Effect]) -> tuple[Stake, ...]:
    """The gravest first. Rows of one rule for one person, such as a class's parts, add up."""
    totals: dict[tuple[Ref, str], tuple[int, int]] = {}
    for row, before, after, _ in sorted(
        effects, key=lambda e: (not e.row.setting.required, -abs(e.change) * weight_of(e.row))
    ):
        # A subject is everywhere at once, and only its contract says which lessons are meant.
        key = row.who[-1] if row.who[0].kind == "subject" else row.who[0], row.setting.kind
        was, now = totals.get(key, (0, 0))
        totals[key] = was + excess(row, before), now + excess(row, after)
    return tuple(Stake(*key, was, now) for key, (was, now) in totals.items() if was != now)
