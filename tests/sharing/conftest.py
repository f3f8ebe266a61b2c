"""It is Wednesday 3 March 2027 in São Paulo, in a term that lasts that month."""

from dataclasses import replace
from datetime import UTC, date, datetime

import pytest
from django.utils import timezone
from icalendar import Calendar

from solver.school import Bell, Break, Contract, PeriodTime, Subject
from tests.schools.factories import make_term, small_school
from tests.timetables.factories import at, make_draft
from timetabling.publishing import versions
from timetabling.sharing.models import PublicLink

BELL = Bell(
    key="main",
    times=tuple(PeriodTime(0, n, s, s + 50) for n, s in enumerate((450, 500, 570, 620))),
    breaks=frozenset({Break(0, 1)}),
)
# 6º A has a double on Monday, and on Wednesday two lessons with the break between them.
LESSONS = {
    "maths-6a": at((0, 0), (0, 1), (1, 0)),
    "maths-6b": at((0, 2), (1, 1), (2, 1)),
    "history-6a": at((1, 1), (2, 1), (2, 2)),
    "history-6b": at((0, 0), (1, 0), (2, 0)),
    "meeting": at((3, 0)),
}
MOVED = LESSONS | {"maths-6a": at((0, 0), (0, 1), (4, 0))}


def march(day):
    return date(2027, 3, day)


def school_data(**changes):
    data = small_school()
    meeting = Contract(key="meeting", subject="meeting", lessons=1, teachers=("ana",))
    data = replace(
        data,
        bells=(BELL,),
        subjects=(*data.subjects, Subject(key="meeting", name="Conselho")),
        contracts=(*data.contracts, meeting),
    )
    return replace(data, **changes)


def dated(term, first, last):
    term.starts_on, term.ends_on = first, last
    term.save()
    return term


def events(client, path):
    response = client.get(path)
    assert response["Content-Type"] == "text/calendar; charset=utf-8"
    return Calendar.from_ical(response.content).events


@pytest.fixture
def now(monkeypatch):
    def set_to(*moment):
        monkeypatch.setattr(timezone, "now", lambda: datetime(*moment, tzinfo=UTC))

    set_to(2027, 3, 3, 12)
    return set_to


@pytest.fixture
def term(school, now):
    school.time_zone = "America/Sao_Paulo"
    school.save()
    return dated(make_term(school, school_data()), march(1), march(31))


@pytest.fixture
def publish(term, school_admin):
    def from_day(day, lessons=LESSONS, term=term):
        term.refresh_from_db()
        draft = make_draft(term, lessons)
        return versions.publish(draft, term.revision, day, school_admin)

    return from_day


@pytest.fixture
def link(school):
    return PublicLink.objects.create(school=school)


@pytest.fixture
def home(link):
    """Spelt out here and in the tests, because these addresses must never change."""
    return f"/p/{link.token}/"
