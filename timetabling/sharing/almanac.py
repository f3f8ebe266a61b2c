"""A school's published versions laid over its calendar: which timetable each date follows."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from functools import cached_property

from solver.week_map import WeekMap
from timetabling.accounts.models import School
from timetabling.schools.models import CalendarDay, Term
from timetabling.timetables.lessons import Lessons
from timetabling.timetables.models import Timetable
from timetabling.timetables.shown import as_published
from timetabling.wording.week import weekday_of

_FURTHEST_BACK = timedelta(days=366)
_FURTHEST_AHEAD = timedelta(days=2 * 366)
WEEKS_WITHOUT_AN_END = 12


@dataclass(frozen=True, eq=False)
class Version:
    """A published version. It is read only when its lessons are asked for."""

    timetable: Timetable
    meetings: bool

    @property
    def term(self) -> Term:
        return self.timetable.term

    @property
    def start(self) -> date:
        return _start(self.timetable)

    @cached_property
    def lessons(self) -> Lessons:
        return as_published(self.timetable, meetings=self.meetings)

    @cached_property
    def weekdays(self) -> dict[int, int]:
        """The day of its week for each weekday. A cycle that repeats a weekday gives it none."""
        week = self.lessons.school.week
        found = [weekday_of(week, day) for day in range(len(week.days))]
        times = Counter(found)
        return {w: day for day, w in enumerate(found) if w is not None and times[w] == 1}

    @cached_property
    def days_of_term(self) -> dict[int, int]:
        """The calendar counts the days of the term's week, which may have changed since."""
        return WeekMap(self.term.week, self.lessons.school.week).days


@dataclass(frozen=True)
class SchoolDay:
    date: date
    version: Version | None = None  # None: outside every published term
    day: int | None = None  # of the version's week. None: there are no lessons
    exception: CalendarDay | None = None


class Almanac:
    """The term that began last, and those that are still running or to come."""

    def __init__(self, school: School, *, meetings: bool) -> None:
        self.school, self.today = school, school.today()
        ever = Timetable.objects.filter(term__school=school, valid_from__isnull=False)
        ever = ever.select_related("term").defer("locks")
        outlines = list(ever.defer("school_data", "placements", "people"))
        self.changed: datetime | None = max(
            (each.withdrawn or each.created for each in outlines), default=None
        )
        terms = self._terms([each for each in outlines if each.published])
        timetables = sorted(ever.filter(term__in=terms, withdrawn=None), key=_precedence)
        self.versions = [Version(timetable, meetings) for timetable in timetables]
        self._exceptions: dict[int, dict[date, CalendarDay]] = defaultdict(dict)
        for exception in CalendarDay.objects.filter(term__in=terms):
            self._exceptions[exception.term_id][exception.date] = exception

    def _terms(self, published: list[Timetable]) -> set[int]:
        begun = sorted((each for each in published if _start(each) <= self.today), key=_precedence)
        ahead = (each for each in published if (each.term.ends_on or _start(each)) >= self.today)
        return {each.term_id for each in (*begun[-1:], *ahead)}

    def in_force(self, day: date) -> Version | None:
        """The latest to have started. Once its term ends, only a term dated to last goes on."""
        begun = [version for version in reversed(self.versions) if version.start <= day]
        if begun and begun[0].term.ends_on is None:
            return begun[0]
        return next((each for each in begun if (each.term.ends_on or date.min) >= day), None)

    def coming(self, day: date) -> list[Version]:
        """Soonest first, without those that are replaced before they start."""
        return [v for v in self.versions if v.start > day and self.in_force(v.start) is v]

    def ahead(self, day: date) -> list[Version]:
        """What to show from this day on. When all is over, the last version."""
        in_force = self.in_force(day)
        return [*([in_force] if in_force else ()), *self.coming(day)] or self.versions[-1:]

    def on(self, day: date) -> SchoolDay:
        version = self.in_force(day)
        if version is None:
            return SchoolDay(day)
        exception = self._exceptions[version.term.pk].get(day)
        if exception is None:
            return SchoolDay(day, version, version.weekdays.get(day.weekday()))
        follows = exception.follows_day
        taught = None if follows is None else version.days_of_term.get(follows)
        return SchoolDay(day, version, taught, exception)

    @cached_property
    def first(self) -> date:
        start = self.versions[0].start if self.versions else self.today
        return max(min(start, self.today), self.today - _FURTHEST_BACK)

    @cached_property
    def last(self) -> date:
        """A term without a last day is followed for some weeks ahead."""
        horizon = timedelta(weeks=WEEKS_WITHOUT_AN_END)
        room = self.today + _FURTHEST_AHEAD
        ends = (
            version.term.ends_on or min(max(version.start, self.today), room) + horizon
            for version in self.versions
        )
        return min(max((self.today, *ends)), room)

    def dates(self, start: date) -> list[date]:
        return [start + timedelta(days) for days in range((self.last - start).days + 1)]


def _start(timetable: Timetable) -> date:
    assert timetable.valid_from
    return max(timetable.valid_from, timetable.term.starts_on or date.min)


def _precedence(timetable: Timetable) -> tuple[date, date | None, int]:
    return _start(timetable), timetable.valid_from, timetable.pk
