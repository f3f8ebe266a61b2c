"""What moves as one: consecutive lessons of a task, and the lessons that are tied to them."""

from collections.abc import Sequence
from typing import NamedTuple

from solver.hints.position import Position


class Follower(NamedTuple):
    task: int
    length: int
    origin: int
    offset: int  # periods after the start of the piece that it follows


class Piece(NamedTuple):
    task: int
    length: int
    origin: int  # their slots; 0 in the tray
    followers: tuple[Follower, ...] = ()

    @property
    def members(self) -> tuple[Follower, ...]:
        return Follower(self.task, self.length, self.origin, 0), *self.followers


def with_followers(position: Position, placed: Sequence[int], piece: Piece) -> Piece:
    """A whole block follows from wherever it is, the tray included. Other lessons, if in step."""
    if piece.task not in position.ties:
        return piece
    members, seen = [piece.members[0]], {piece.task}
    for member in members:
        for other, offset in position.ties[member.task]:
            if other not in seen and (found := _follower(position, placed, member, other, offset)):
                members.append(found)
                seen.add(other)
    return piece._replace(followers=tuple(members[1:]))


def _follower(
    position: Position, placed: Sequence[int], lead: Follower, task: int, offset: int | None
) -> Follower | None:
    lessons, mask = position.school.tasks[task].lessons, placed[task]
    if offset is not None:
        whole = lead.length == position.school.tasks[lead.task].lessons
        intact = not mask or (mask.bit_count() == lessons and position.week.is_block(mask))
        return Follower(task, lessons, mask, lead.offset + offset) if whole and intact else None
    if lead.origin:
        in_step = not lead.origin & ~mask
    else:
        in_step = not mask & ~placed[lead.task] and mask.bit_count() + lead.length <= lessons
    return lead._replace(task=task) if in_step else None
