"""How one timetable differs from another. Each may have its own school, and even its own week."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from django.utils.translation import gettext, ngettext

from solver.blocks import by_contract
from solver.school import Contract, Ref, School, Slot
from solver.week_map import WeekMap
from timetabling.timetables.lessons import owners_of, with_rooms
from timetabling.timetables.shown import Shown
from timetabling.wording.week import listed, slots_name


@dataclass(frozen=True)
class Part:
    """One contract's lessons that differ, on one side."""

    school: School
    contract: Contract
    slots: frozenset[Slot]

    @cached_property
    def owners(self) -> list[Ref]:
        return list(owners_of(self.school, self.contract))

    @property
    def subject(self) -> str:
        return self.school.subject[self.contract.subject].name

    @property
    def classes(self) -> str:
        return ", ".join(each.name for each in self.school.classes_of(self.contract))

    @property
    def teachers(self) -> str:
        return ", ".join(self.school.teacher[key].name for key in self.contract.teachers)

    @property
    def when(self) -> str:
        return slots_name(self.school.week, self.slots, gettext)


@dataclass(frozen=True)
class Difference:
    before: Part | None
    after: Part | None
    moved: int
    added: int
    removed: int
    reassigned: int  # lessons that keep their time, with another teacher, class or resource

    @property
    def parts(self) -> list[Part]:
        return [part for part in (self.before, self.after) if part]

    @property
    def latest(self) -> Part:
        return self.parts[-1]

    @property
    def former_teachers(self) -> str:
        first, last = self.parts[0], self.latest
        return first.teachers if {*first.contract.teachers} != {*last.contract.teachers} else ""

    @property
    def owners(self) -> list[Ref]:
        return list(dict.fromkeys(owner for part in self.parts for owner in part.owners))


class Differences:
    """Contracts are matched by key, and slots by their day's and shift's keys."""

    def __init__(self, before: Shown, after: Shown) -> None:
        self._before, self._after = before, after
        self._weeks = WeekMap(before.school.week, after.school.week)
        place = {each.key: number for number, each in enumerate(after.school.classes)}
        self.rows = sorted(
            self._found(),
            key=lambda row: min(
                (place.get(key, len(place)) for kind, key in row.owners if kind == "class"),
                default=len(place),
            ),
        )

    @property
    def moved(self) -> int:
        return sum(row.moved for row in self.rows)

    @property
    def teachers(self) -> list[str]:
        """The names of those whose week is not the same."""
        names = {
            key: part.school.teacher[key].name
            for row in self.rows
            for part in row.parts
            for key in part.contract.teachers
        }
        return sorted(names.values())

    @property
    def summary(self) -> str:
        """Such as "Moves 13 lessons, affects 6 teachers"."""
        if not self.rows:
            return gettext("No lesson moves")
        added = sum(row.added for row in self.rows)
        removed = sum(row.removed for row in self.rows)
        reassigned = sum(row.reassigned for row in self.rows)
        teachers = len(self.teachers)
        clauses = [
            (ngettext("moves %d lesson", "moves %d lessons", self.moved), self.moved),
            (ngettext("places %d lesson", "places %d lessons", added), added),
            (ngettext("takes out %d lesson", "takes out %d lessons", removed), removed),
            (ngettext("reassigns %d lesson", "reassigns %d lessons", reassigned), reassigned),
            (ngettext("affects %d teacher", "affects %d teachers", teachers), teachers),
        ]
        sentence = ", ".join(clause % number for clause, number in clauses if number)
        return sentence[:1].upper() + sentence[1:]

    @property
    def teacher_names(self) -> str:
        return listed(self.teachers, gettext)

    def marks(self) -> tuple[dict[Ref, set[Slot]], dict[Ref, set[Slot]]]:
        """Where each one's grid differs: before, and after."""
        sides = defaultdict[Ref, set[Slot]](set), defaultdict[Ref, set[Slot]](set)
        for row in self.rows:
            for marked, part in zip(sides, (row.before, row.after), strict=True):
                if part:
                    for owner in part.owners:
                        marked[owner] |= part.slots
        return dict(sides[0]), dict(sides[1])

    def _found(self) -> Iterator[Difference]:
        before, after = _wholes(self._before), _wholes(self._after)
        for key in {**after, **before}:
            old, new = before.get(key), after.get(key)
            was, now = (part.slots if part else frozenset() for part in (old, new))
            stayed = {slot: same for slot in was if (same := self._weeks.slot(slot)) in now}
            left, arrived = was - stayed.keys(), now.difference(stayed.values())
            reassigned = len(stayed) if old and new and _taught(old) != _taught(new) else 0
            if not (left or arrived or reassigned):
                continue
            if not reassigned:
                old = old and Part(old.school, old.contract, left)
                new = new and Part(new.school, new.contract, arrived)
            moved = min(len(left), len(arrived))
            yield Difference(old, new, moved, len(arrived) - moved, len(left) - moved, reassigned)


def _wholes(shown: Shown) -> dict[str, Part]:
    """By contract: two of its blocks that change places are no difference to anyone."""
    school, rooms = shown.school, defaultdict[str, dict[str, int]](dict)
    for task in with_rooms(school, shown.placements).values():
        rooms[task.whole] |= task.resources
    return {
        key: Part(school, replace(school.contract[key], resources=rooms[key]), slots)
        for key, slots in by_contract(school, shown.placements).items()
    }


def _taught(part: Part) -> object:
    return part.contract.subject, {*part.owners}, {*part.contract.groups}
