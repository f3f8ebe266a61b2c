"""What the timetable page needs for editing by hand: undo, the locks and the tray."""

from dataclasses import dataclass
from typing import NamedTuple

from django.utils.translation import gettext

from solver.clash_free import left_out
from solver.school import Ref
from timetabling.accounts.models import User
from timetabling.polishing.actions import turns
from timetabling.polishing.desk import Desk
from timetabling.polishing.words import describe, lesson_name, lockable
from timetabling.timetables.address import Address
from timetabling.timetables.lessons import Lessons, owners_of
from timetabling.timetables.locks import Lock, locked
from timetabling.timetables.models import Timetable
from timetabling.timetables.shown import Shown


class Switch(NamedTuple):
    lock: Lock
    name: str
    on: bool


@dataclass(frozen=True)
class Waiting:
    contract: str
    name: str
    colour: str
    count: int
    owner: str  # of the grid to place it in, as "kind:key"
    elsewhere: Address | None  # that grid, unless it is the one shown


@dataclass(frozen=True)
class Tools:
    draft: Timetable
    undo: str  # what it would take back; empty if there is nothing
    redo: str
    switches: list[tuple[str, list[Switch]]]  # under their headings
    unlocked: list[tuple[str, list[Switch]]]  # the other classes and teachers
    lessons_locked: int
    tray: list[Waiting]

    @property
    def lessons_waiting(self) -> int:
        return sum(waiting.count for waiting in self.tray)


def tools(draft: Timetable, shown: Shown, address: Address, user: User) -> Tools:
    desk = Desk(draft, shown)
    undo, redo = (describe(desk.school, t.done) if t else "" for t in turns(desk, user))
    by_kind: dict[str, list[Switch]] = {}
    others: dict[str, list[Switch]] = {}
    for lock, name in lockable(desk.school).items():
        on = lock in desk.locks
        far = lock.kind in ("class", "teacher") and lock[:2] != (address.view, address.key)
        if on or lock.kind != "shift" or len(desk.school.week.shifts) > 1:
            listed = others if far and not on else by_kind
            listed.setdefault(lock.kind, []).append(Switch(lock, name, on))
    headings = {
        "day": gettext("Days"),
        "shift": gettext("Shifts"),
        "grade": gettext("Grades"),
        "class": gettext("Classes"),
        "teacher": gettext("Teachers"),
    }
    return Tools(
        draft=draft,
        undo=undo,
        redo=redo,
        switches=[(headings[kind], found) for kind, found in by_kind.items()],
        unlocked=[(headings[kind], found) for kind, found in others.items()],
        lessons_locked=len({each[:2] for each in locked(desk.school, desk.placements, desk.locks)}),
        tray=_tray(desk, shown.lessons, address),
    )


def _tray(desk: Desk, lessons: Lessons, address: Address) -> list[Waiting]:
    """Those of the grid that is shown come first."""
    school, tray = desk.school, []
    for key, count in left_out(school, desk.placements).items():
        contract = school.task[key]
        owners: list[Ref] = list(owners_of(school, contract))
        if address.view == "school":
            here = [owner for owner in owners if owner.kind == address.key]
        else:
            here = [owner for owner in owners if owner == (address.view, address.key)]
        owner = next(iter(here or owners), None)
        elsewhere = address.of(owner) if owner and not here else None
        name, colour = lesson_name(school, key), lessons.colour_of(contract)
        tray.append(Waiting(key, name, colour, count, ":".join(owner or ()), elsewhere))
    return sorted(tray, key=lambda waiting: waiting.elsewhere is not None)
