"""A working copy of a position, on which lessons are lifted and put down."""

from solver.hints.position import Changes, Position
from solver.hints.week_bits import in_several

NOBODY = -1


class Board:
    def __init__(self, position: Position) -> None:
        self.position = position
        self.placed = [0] * len(position.placed)
        self.busy = [0] * len(position.members)
        self.occupant = [[NOBODY] * len(position.week.slot) for _ in self.busy]  # by lane and bit
        self._lanes = position.lanes
        self._occupants = [[self.occupant[lane] for lane in lanes] for lanes in self._lanes]
        self._touched: dict[int, None] = {}
        for task, mask in enumerate(position.placed):
            self.put(task, mask)
        self._touched.clear()

    def put(self, task: int, mask: int) -> None:
        self.placed[task] |= mask
        self._touched[task] = None
        for lane in self._lanes[task]:
            self.busy[lane] |= mask
        self._occupy(task, mask, task)

    def lift(self, task: int, mask: int) -> None:
        self.placed[task] &= ~mask
        self._touched[task] = None
        for lane in self._lanes[task]:
            self.busy[lane] &= ~mask
        self._occupy(task, mask, NOBODY)

    def _occupy(self, task: int, mask: int, occupant: int) -> None:
        while mask:
            bit = mask.bit_length() - 1
            mask ^= 1 << bit
            for slots in self._occupants[task]:
                slots[bit] = occupant

    def taken(self, task: int) -> int:
        """The slots in which the task would meet another lesson, or one of its own."""
        mask = self.placed[task]
        for lane in self._lanes[task]:
            mask |= self.busy[lane]
        return mask

    def crowded(self, task: int) -> int:
        """Slots in which the task would surely meet two different lessons."""
        twice = in_several([self.busy[lane] for lane in self._lanes[task]])
        for other in self.position.close_to(task):
            twice &= ~self.placed[other]
        return twice

    def in_the_way(self, task: int, start: int, length: int) -> list[int]:
        found = []
        for slots in self._occupants[task]:
            for other in slots[start : start + length]:
                if other != NOBODY and other not in found:
                    found.append(other)
        return found

    def changes(self) -> dict[int, int]:
        start, placed = self.position.placed, self.placed
        changes = {task: placed[task] for task in self._touched if placed[task] != start[task]}
        self._touched = dict.fromkeys(changes)
        return changes

    def show(self, changes: Changes) -> None:
        """Become the position with these changes, and no others."""
        tasks = [*self.changes(), *changes]
        for task in tasks:
            self.lift(task, self.placed[task])
        for task in tasks:
            self.put(task, changes.get(task, self.position.placed[task]))
