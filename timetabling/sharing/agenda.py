"""The lessons that a class or teacher has on a date. Pages and feeds both ask `lessons_on`."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date
from functools import cache

from django.utils.translation import gettext

from solver.school import Bell, Break, Contract, Ref, RefKind, School, Slot
from timetabling.sharing.addresses import slugs
from timetabling.sharing.almanac import Almanac, Version
from timetabling.timetables.lessons import Lesson, owners
from timetabling.timetables.teachers import teacher_key
from timetabling.wording.week import clock, shift_name

_LONGEST_CHANGEOVER = 10  # minutes between two periods that still make one block


@dataclass(frozen=True)
class Block:
    """One lesson, or several of one contract in a row."""

    lesson: Lesson
    slot: Slot  # the first
    length: int
    minutes: tuple[int, int] | None  # its start and end, if the bells give them
    shift: str  # empty where the school has one
    break_after: bool

    @property
    def times(self) -> list[str]:
        return [clock(minute) for minute in self.minutes or ()]

    @property
    def periods(self) -> str:
        first, last = self.slot.period + 1, self.slot.period + self.length
        if first == last:
            return gettext("Period %(number)s") % {"number": first}
        return gettext("Periods %(first)d–%(last)d") % {"first": first, "last": last}

    def runs_into(self, other: "Block") -> bool:
        following = self.slot._replace(period=self.slot.period + self.length)
        if (self.lesson, following) != (other.lesson, other.slot) or self.break_after:
            return False
        if self.minutes and other.minutes:
            return other.minutes[0] - self.minutes[1] <= _LONGEST_CHANGEOVER
        return self.minutes == other.minutes


class Agenda:
    """One class or teacher, followed through the versions, where its key may differ."""

    def __init__(
        self, almanac: Almanac, kind: RefKind, key_in: Callable[[Version], str | None]
    ) -> None:
        self.almanac, self.kind, self._key_in = almanac, kind, cache(key_in)
        self._weeks: dict[Version, list[Block]] = {}

    @classmethod
    def of_person(cls, almanac: Almanac, person_id: int | None) -> "Agenda":
        return cls(almanac, "teacher", lambda version: teacher_key(version.timetable, person_id))

    @classmethod
    def of_slug(cls, almanac: Almanac, kind: RefKind, slug: str) -> "Agenda":
        """A name from any version of a term leads to the same key in its others."""

        @cache
        def named_in(version: Version) -> str | None:
            found = slugs(version.lessons.school, kind)
            return next((key for key, each in found.items() if each == slug), None)

        def key_in(version: Version) -> str | None:
            siblings = (each for each in reversed(almanac.versions) if each.term == version.term)
            return next(filter(None, map(named_in, (version, *siblings))), None)

        return cls(almanac, kind, key_in)

    def owner_in(self, version: Version) -> Ref | None:
        key = self._key_in(version)
        owner = Ref(self.kind, key) if key else None
        return owner if owner and version.lessons.contracts_of(owner) else None

    def version_from(self, day: date) -> Version | None:
        """The first with this class or teacher, from that day on."""
        return next((each for each in self.almanac.ahead(day) if self.owner_in(each)), None)

    def name_in(self, version: Version) -> str:
        owner = self.owner_in(version)
        return owners(version.lessons.school, self.kind)[owner.key].name if owner else ""

    def lessons_on(self, day: date) -> list[Block]:
        """What is taught on this date, in order."""
        school_day = self.almanac.on(day)
        if school_day.version is None:
            return []
        week = self.week_in(school_day.version)
        return _merged([single for single in week if single.slot.day == school_day.day])

    def week_in(self, version: Version) -> list[Block]:
        """Each lesson on its own."""
        if version not in self._weeks:
            owner, school = self.owner_in(version), version.lessons.school
            placed = version.lessons.of(owner) if owner else {}
            self._weeks[version] = [
                _single(school, owner, slot, lesson)
                for slot in sorted(placed)
                for lesson in placed[slot]
                if owner
            ]
        return self._weeks[version]


def _single(school: School, owner: Ref, slot: Slot, lesson: Lesson) -> Block:
    bells = _bells(school, owner, school.contract[lesson.contract], slot)
    times = [time for bell in bells for time in bell.times if time[:2] == slot[1:]]
    return Block(
        lesson=lesson,
        slot=slot,
        length=1,
        minutes=(min(t.start for t in times), max(t.end for t in times)) if times else None,
        shift=shift_name(school.week, slot.shift, gettext) if len(school.week.shifts) > 1 else "",
        break_after=any(Break(slot.shift, slot.period) in bell.breaks for bell in bells),
    )


def _bells(school: School, owner: Ref, contract: Contract, slot: Slot) -> list[Bell]:
    """A teacher follows the lesson's classes, and a meeting the first bell that rings then."""
    own = owner.kind == "class"
    if classes := [school.school_class[owner.key]] if own else school.classes_of(contract):
        return [bell for bell in map(school.bell_of, classes) if bell]
    ringing = [bell for bell in school.bells if any(time[:2] == slot[1:] for time in bell.times)]
    return ringing[:1] or list(school.bells[:1])


def _merged(singles: list[Block]) -> list[Block]:
    by_contract: dict[str, list[Block]] = defaultdict(list)
    for single in singles:
        blocks = by_contract[single.lesson.contract]
        if blocks and (last := blocks[-1]).runs_into(single):
            minutes = last.minutes and single.minutes and (last.minutes[0], single.minutes[1])
            blocks[-1] = replace(single, slot=last.slot, length=last.length + 1, minutes=minutes)
        else:
            blocks.append(single)
    return sorted((b for blocks in by_contract.values() for b in blocks), key=lambda b: b.slot)
