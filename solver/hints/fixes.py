"""The best few chains of moves that mend one line of the evaluation."""

from collections.abc import Iterator
from heapq import heappop, heappush
from itertools import count
from typing import NamedTuple

from solver.evaluate import Violation, violation_of
from solver.hints.board import Board
from solver.hints.chains import Chains, Piece
from solver.hints.exchanges import exchange, wider_windows
from solver.hints.goals import Goal
from solver.hints.outcome import Outcome, moves_of, outcome_of
from solver.hints.position import Changes, Position
from solver.hints.scores import AsWords, Score, weight_of
from solver.hints.week_bits import block_at

_EFFORT = 80_000
_FIRST_SHARE = 0.3  # of the effort, for the chains that start from the position itself
_LATER_SHARE = 0.05  # for going on from one of those
_MOST_DISPLACED = 9
_MOST_LESSONS = 20
_MOST_FIXES = 3


def fixes(position: Position, line: Violation) -> list[Outcome]:
    """Distinct ways to lessen the violation, best first. None adds a required violation.

    All make the timetable better, unless none that does was found. Then they are the least bad.
    """
    goal = _goal(position, line)
    if goal is None:
        return []
    chosen: list[Outcome] = []
    for changes in _Search(position, goal).run():
        if any(_alike(position, changes, other.changes) for other in chosen):
            continue
        own = goal.row.tasks()
        ordered = dict(sorted(changes.items(), key=lambda change: change[0] not in own))
        outcome = outcome_of(position, ordered, list(moves_of(position, ordered)))
        if chosen and chosen[0].verdict == "better" != outcome.verdict:
            break
        if not outcome.obstacle:
            chosen.append(outcome)
        if len(chosen) == _MOST_FIXES:
            break
    return chosen


def _goal(position: Position, line: Violation) -> Goal | None:
    words = AsWords(position.week, position.placed)
    for row in position.model.rows:
        if row.setting.kind == line.rule and row.who == line.who[: len(row.who)]:
            for reading in position.scores.read(row, position.placed):
                if violation_of(position.model, words, row, reading) == line:
                    return Goal(position, row, reading.days)
    return None


def _alike(position: Position, first: Changes, second: Changes) -> bool:
    """Whether they have most of the shorter one's moves in common."""
    common = sum(
        (mask & second[task] & ~position.placed[task]).bit_count()
        for task, mask in first.items()
        if task in second
    )
    return 2 * common > min(position.lessons_moved(first), position.lessons_moved(second))


class _Lead(NamedTuple):
    """Changes from which to go on, the most promising being the least."""

    hard: float
    cost: float
    order: int
    changes: Changes


class _Search:
    """Best first: a chain comes nearer the goal, and further ones finish it or mend its harm."""

    def __init__(self, position: Position, goal: Goal) -> None:
        self._position, self._goal = position, goal
        self._board = Board(position)
        self._chains = Chains(self._board, self._consider)
        self._left = goal.left(position.placed)
        self._distance = goal.distance(position.placed)
        weights = filter(None, map(weight_of, position.model.rows))
        # A longer chain must earn its length: every ten lessons count as the lightest preference.
        self._per_lesson = min(weights, default=1) / 10
        self._goals: dict[int, Goal] = {}
        self._seen: set[frozenset[tuple[int, int]]] = set()
        self._leads: list[_Lead] = []
        self._order = count()
        self._mending: list[tuple[tuple[bool, int, float], Changes]] = []

    def run(self) -> Iterator[Changes]:
        """The changes that lessen the violation, best first."""
        chains = self._chains
        limit = chains.effort + _EFFORT
        self._go_on({}, int(_EFFORT * _FIRST_SHARE))
        if not self._leads:
            self._go_on({}, limit - chains.effort - int(_EFFORT * _LATER_SHARE))
        while self._leads and chains.effort < limit:
            self._go_on(heappop(self._leads).changes, int(_EFFORT * _LATER_SHARE))
        return (changes for _, changes in sorted(self._mending, key=lambda found: found[0]))

    def _go_on(self, changes: Changes, effort: int) -> None:
        board, chains = self._board, self._chains
        limit = chains.effort + effort
        board.show(changes)
        steps = [step for goal in self._aims(changes) for step in goal.steps(board)]
        for piece, start in steps:
            if chains.effort > limit - effort // 3:
                break
            self._exchange(piece, start)
        for others in range(_MOST_DISPLACED + 1):
            unfinished = []
            for number, (piece, start) in enumerate(steps):
                if (rest := limit - chains.effort) <= 0:
                    return
                share = max(rest // (len(steps) - number), effort // 30)
                if chains.search(piece, start, others, share):
                    unfinished.append((piece, start))
            steps = unfinished

    def _exchange(self, piece: Piece, start: int) -> None:
        if piece.origin:
            board, windows = self._board, (piece.origin, block_at(start, piece.length))
            for pair in (windows, *wider_windows(board, piece.task, *windows)):
                self._chains.offer(exchange(board, piece.task, *pair))

    def _aims(self, changes: Changes) -> list[Goal]:
        """The line until it is lessened, then also the gravest harm done on the way."""
        placed = self._board.placed
        left = self._goal.left(placed)
        if left >= self._left:
            return [self._goal]
        aims = [self._goal] if left else []
        harm = [e for e in self._position.scores.effects(placed, changes) if e.change > 0]
        for effect in sorted(harm, key=lambda e: -e.change * weight_of(e.row))[:2]:
            if id(effect.row) not in self._goals:
                self._goals[id(effect.row)] = Goal(self._position, effect.row)
            aims.append(self._goals[id(effect.row)])
        return aims

    def _consider(self, changes: Changes, score: Score) -> None:
        position, goal = self._position, self._goal
        lessons, key = position.lessons_moved(changes), frozenset(changes.items())
        if lessons > _MOST_LESSONS or key in self._seen:
            return
        self._seen.add(key)
        placed = position.after(changes)
        left, distance = goal.left(placed), goal.distance(placed)
        if distance >= self._distance:
            return
        cost = score.cost + lessons * self._per_lesson
        if left < self._left:
            self._mending.append(((score >= (0, 0), score.hard, cost), changes))
        # What is half done is not in the score yet, and what is left must not be put off.
        ahead = 2 * distance - left
        lead = _Lead(
            score.hard + ahead * goal.row.setting.required,
            cost + ahead * weight_of(goal.row),
            next(self._order),
            changes,
        )
        heappush(self._leads, lead)
