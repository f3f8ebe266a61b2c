"""For lessons that are picked up, what putting them in each slot would do."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from itertools import zip_longest

from solver.hints.board import Board
from solver.hints.chains import Chains, Piece
from solver.hints.exchanges import exchange, wider_windows
from solver.hints.outcome import Move, Obstacle, Outcome, holding, judge, moves_of, outcome_of
from solver.hints.position import Changes, Position
from solver.hints.row_shapes import is_barrier
from solver.hints.scores import Score
from solver.hints.week_bits import block_at
from solver.rules.grid import bits
from solver.school import Slot

_EFFORT = 6_000  # for all the slots together
_EFFORT_FOR_ONE = 80_000
_MOST_DISPLACED = 11


@dataclass(frozen=True, kw_only=True)
class Mark(Outcome):
    chain: bool = False  # more than a plain move or swap


def marks(
    position: Position,
    contract: str,
    slots: Collection[Slot],
    length: int = 1,
    *,
    only: Slot | None = None,
) -> dict[Slot, Mark]:
    """A mark for each slot in which the first of the lessons might land, but its own.

    `slots` are consecutive lessons of the contract. With none, `length` come from the tray.
    With `only`, that one slot is marked, after a much longer search for a chain.
    """
    piece, week = _picked(position, contract, slots, length), position.week
    starts = (week.mask([only]) if only else week.whole) & ~(piece.origin & -piece.origin)
    return _Marker(position, piece).marks(starts, _EFFORT_FOR_ONE if only else _EFFORT)


def _picked(position: Position, contract: str, slots: Collection[Slot], length: int) -> Piece:
    if contract not in position.task:
        raise ValueError("no such contract")
    task, origin = position.task[contract], position.week.mask(slots)
    placed = position.placed[task]
    if not slots:
        if not 0 < length <= position.school.contracts[task].lessons - placed.bit_count():
            raise ValueError("the tray does not hold so many lessons")
        return Piece(task, length, 0)
    if origin.bit_count() != len(slots) or origin & ~placed or not position.week.is_block(origin):
        raise ValueError("the slots are not consecutive lessons of the contract")
    return Piece(task, len(slots), origin)


class _Marker:
    def __init__(self, position: Position, piece: Piece) -> None:
        self._position, self._piece = position, piece
        self._key = position.school.contracts[piece.task].key
        self._board = Board(position)
        self._chains = Chains(self._board, self._consider)
        self._start = 0  # of the slot that is being searched
        self._best: dict[int, tuple[tuple[int, Score], Changes]] = {}

    def marks(self, starts: int, effort: int) -> dict[Slot, Mark]:
        found = {start: self._plain(start) for start in bits(starts)}
        blocked = [s for s, mark in found.items() if mark.obstacle and mark.obstacle.searched]
        self._search(blocked, effort)
        for start, (_, changes) in self._best.items():
            outcome = outcome_of(self._position, changes, self._moves(start, changes))
            if not outcome.obstacle:
                found[start] = Mark(**vars(outcome), chain=True)
        return {self._position.week.slot[start]: mark for start, mark in found.items()}

    def _plain(self, start: int) -> Mark:
        """A move to a free slot or a swap, or else the reason against it."""
        position, (task, length, origin) = self._position, self._piece
        week, target = position.week, block_at(start, length)
        if obstacle := holding(position, task, origin):
            return self._impossible(obstacle)
        if not week.starts(week.whole, length) >> start & 1:
            return self._impossible(Obstacle("outside", self._key))
        if met := position.placed[task] & ~origin & target:
            return self._impossible(Obstacle("already", self._key, week.slots(met)))
        if final := self._beyond_any_chain(target):
            return self._impossible(final)
        others = [t for t in self._board.in_the_way(task, start, length) if t != task]
        for other in others:
            if obstacle := holding(position, other, target):
                return self._impossible(obstacle)

        others = self._to_swap_with(others) if origin else []
        own = self._own_moves(start)
        keys = [position.school.contracts[other].key for other in others]
        back = dict(zip(bits(target & ~origin), week.slots(origin & ~target), strict=False))
        swapped = [
            Move(key, week.slot[bit], back[bit])
            for other, key in zip(others, keys, strict=True)
            for bit in bits(position.placed[other] & target & ~origin)
        ]
        swap = judge(position, [*own, *swapped])
        if swap.obstacle:
            return self._impossible(replace(swap.obstacle, displaced=tuple(keys), searched=True))
        return Mark(**vars(swap))

    def _beyond_any_chain(self, target: int) -> Obstacle | None:
        """What the lessons break by themselves, wherever the others go."""
        position, (task, _, origin) = self._position, self._piece
        changes = {task: position.placed[task] & ~origin | target}
        effects = position.scores.effects_by_itself(position.after(changes), task)
        barred = target & ~origin & ~position.allowed[task]
        effects = [e for e in effects if (is_barrier(e.row) if barred else e.breaks)]
        return outcome_of(position, changes, (), effects).obstacle if effects else None

    def _to_swap_with(self, others: list[int]) -> list[int]:
        """Those of the pupils who take the lesson, or failing that all that are in the way."""
        school = self._position.school
        classes = {c.key for c in school.classes_of(school.contracts[self._piece.task])}
        classmates = [
            other
            for other in others
            if any(c.key in classes for c in school.classes_of(school.contracts[other]))
        ]
        return classmates or others

    def _search(self, starts: list[int], effort: int) -> None:
        """Shorter chains for every slot come before longer ones for any."""
        board, chains, piece = self._board, self._chains, self._piece
        limit = chains.effort + effort
        if piece.origin:
            for self._start in starts:
                windows = piece.origin, block_at(self._start, piece.length)
                chains.offer(exchange(board, piece.task, *windows))
                if self._start not in self._best:
                    for wider in wider_windows(board, piece.task, *windows):
                        chains.offer(exchange(board, piece.task, *wider))
        for others in range(1, _MOST_DISPLACED + 1):
            starts = [start for start in starts if self._could_shorten(start, others)]
            unfinished = []
            for number, self._start in enumerate(starts):
                share = (limit - chains.effort) // (len(starts) - number)
                if share > 0 and chains.search(piece, self._start, others, share):
                    unfinished.append(self._start)
            starts = unfinished

    def _could_shorten(self, start: int, others: int) -> bool:
        if start not in self._best:
            return True
        (lessons, _), _ = self._best[start]
        own = (block_at(start, self._piece.length) & ~self._piece.origin).bit_count()
        return own + others <= lessons

    def _consider(self, changes: Changes, score: Score) -> None:
        rank = self._position.lessons_moved(changes), score
        task, length, origin = self._piece
        left = origin & ~block_at(self._start, length)
        if changes.get(task, left) & left:  # another of its lessons took their place
            return
        if self._start not in self._best or rank < self._best[self._start][0]:
            self._best[self._start] = rank, changes

    def _own_moves(self, start: int) -> list[Move]:
        week, (_, length, origin) = self._position.week, self._piece
        pairs = zip_longest(week.slots(origin), week.slots(block_at(start, length)))
        return [Move(self._key, here, there) for here, there in pairs]

    def _moves(self, start: int, changes: Changes) -> list[Move]:
        """The picked lessons first, then any more of their contract, then the others."""
        task, length, origin = self._piece
        week, target = self._position.week, block_at(start, length)
        stayed, now = self._position.placed[task] & ~origin, changes[task] & ~target
        more = zip(week.slots(stayed & ~now), week.slots(now & ~stayed), strict=True)
        others = {other: mask for other, mask in changes.items() if other != task}
        return [
            *self._own_moves(start),
            *(Move(self._key, here, there) for here, there in more),
            *moves_of(self._position, others),
        ]

    def _impossible(self, obstacle: Obstacle) -> Mark:
        return Mark(position=self._position, obstacle=obstacle)
