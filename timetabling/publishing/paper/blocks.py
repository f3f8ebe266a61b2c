"""A day's lessons as blocks: doubles merged, and simultaneous lessons side by side."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from math import ceil

from timetabling.timetables.lessons import Lesson


@dataclass
class Block:
    lesson: Lesson
    first: int  # period
    last: int
    lane: int = 0
    lanes: int = 1


def blocks(periods: Sequence[Sequence[Lesson]], breaks: Collection[int] = ()) -> list[Block]:
    """`breaks` holds the periods after which a double is drawn as two blocks."""
    found: list[Block] = []
    overlapping: list[Block] = []
    running: list[Block] = []
    for period, lessons in enumerate(periods):
        if not lessons:
            running = []
            continue
        running = [b for b in running if b.lesson in lessons and period - 1 not in breaks]
        if not running:
            overlapping = []
        for block in running:
            block.last = period
        for lesson in lessons:
            if not any(block.lesson == lesson for block in running):
                taken = {block.lane for block in running}
                lane = next(lane for lane in range(len(taken) + 1) if lane not in taken)
                block = Block(lesson, period, period, lane)
                for group in (found, overlapping, running):
                    group.append(block)
        if len(overlapping) > 1:
            lanes = 1 + max(block.lane for block in overlapping)
            for block in overlapping:
                block.lanes = lanes
    return found


def shares(count: int, most: int) -> list[range]:
    """The fewest runs of at most `most` that cover `count`, of about the same length."""
    each = ceil(count / ceil(count / max(most, 1))) if count else 1
    return [range(start, min(start + each, count)) for start in range(0, count, each)]
