"""Give each claim the places it needs, and find the sets of claims that cannot all have them.

Places come in groups, one word of bits a group, and a claim may take only so many of each group.
Lessons claim the periods of days; classes claim the teachers of slots, one a slot.
"""

from collections import defaultdict, deque
from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeAlias

from solver.rules.grid import bits

_Node: TypeAlias = tuple[int, int]  # a claim in a group
_Step: TypeAlias = tuple[_Node, int] | None  # who wants a node's place, and which; -1: itself


class Claim(NamedTuple):
    need: int
    options: Sequence[int]
    most: Sequence[int]


class Shortfall(NamedTuple):
    """Claims that compete for too few places: a set that breaks Hall's condition."""

    claims: tuple[int, ...]
    missing: int
    hungry: frozenset[_Node]  # where one more option would have helped


class Matching:
    def __init__(self, claims: Sequence[Claim], capacity: int | Sequence[int] = 1) -> None:
        """The capacity is that of every place, or of each bit in every group."""
        self._claims = claims
        self._capacity = capacity
        self._groups = len(claims[0].options) if claims else 0
        self._holders: dict[tuple[int, int], list[int]] = defaultdict(list)
        self.full = [0] * self._groups
        self.held = [[0] * self._groups for _ in claims]
        self.missing = [self._take_what_is_free(claim) for claim in range(len(claims))]
        # What a failed search reached stays out of any later one's way.
        stuck: set[_Node] = set()
        for claim in range(len(claims)):
            while self.missing[claim] and (reached := self._search(claim, stuck)) is None:
                self.missing[claim] -= 1
            if self.missing[claim] and reached:
                stuck |= reached

    def shortfalls(self) -> list[Shortfall]:
        """Sets of claims that share no member, and between them explain all that is missing."""
        found: list[tuple[set[int], set[_Node]]] = []
        for claim, missing in enumerate(self.missing):
            if missing:
                nodes = self._search(claim, set()) or set()
                members = {claim, *(member for member, _ in nodes)}
                for other in [other for other in found if other[0] & members]:
                    found.remove(other)
                    members |= other[0]
                    nodes |= other[1]
                found.append((members, nodes))
        return [
            Shortfall(tuple(sorted(claims)), sum(self.missing[c] for c in claims), frozenset(nodes))
            for claims, nodes in found
        ]

    def _take_what_is_free(self, claim: int) -> int:
        need, options, most = self._claims[claim]
        for turn in range(self._groups):
            group = (claim + turn) % self._groups  # starting apart leaves less to untangle
            free, room = options[group] & ~self.full[group], min(need, most[group])
            while free and room > 0:
                self._take(claim, group, (free & -free).bit_length() - 1)
                free &= free - 1
                room -= 1
                need -= 1
        return need

    def _take(self, claim: int, group: int, bit: int) -> None:
        self.held[claim][group] |= 1 << bit
        holders = self._holders[group, bit]
        holders.append(claim)
        capacity = self._capacity
        if len(holders) >= (capacity if isinstance(capacity, int) else capacity[bit]):
            self.full[group] |= 1 << bit

    def _with_room(self, claim: int) -> Iterator[_Node]:
        most = self._claims[claim].most
        return ((claim, g) for g, word in enumerate(self.held[claim]) if word.bit_count() < most[g])

    def _search(self, claim: int, stuck: set[_Node]) -> set[_Node] | None:
        """Gain a place by shifting others along, or else return all that the search reached."""
        steps: dict[_Node, _Step] = {n: None for n in self._with_room(claim) if n not in stuck}
        queue, spread, seen = deque(steps), {claim}, [0] * self._groups
        while queue:
            member, group = node = queue.popleft()
            wanted = self._claims[member].options[group] & ~self.held[member][group] & ~seen[group]
            if free := wanted & ~self.full[group]:
                self._shift(steps, node, next(bits(free)))
                return None
            seen[group] |= wanted
            for bit in bits(wanted):
                for holder in self._holders[group, bit]:
                    if (other := (holder, group)) not in steps and other not in stuck:
                        steps[other] = node, bit
                        queue.append(other)
            if member not in spread:
                spread.add(member)
                for other in self._with_room(member):
                    if other not in steps and other not in stuck:
                        steps[other] = node, -1
                        queue.appendleft(other)  # it displaces nobody more, so it goes first
        return set(steps)

    def _shift(self, steps: dict[_Node, _Step], node: _Node, bit: int) -> None:
        while True:
            if bit >= 0:
                self._take(*node, bit)
            if (step := steps[node]) is None:
                return
            (member, group), (node, bit) = node, step
            if bit >= 0:
                self.held[member][group] &= ~(1 << bit)
                self._holders[group, bit].remove(member)
