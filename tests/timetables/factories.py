"""Timetables for tests."""

from dataclasses import replace

from lxml import html

from solver.school import Rule, Slot
from tests.schools.factories import small_school
from timetabling.schools.store import load_school
from timetabling.timetables.store import save_draft


def at(*places, shift=0):
    return frozenset(Slot(day, shift, period) for day, period in places)


# For `small_school()`. Ana has periods 2 and 3 free on Tuesday, and nothing else is amiss.
WITH_GAPS = {
    "maths-6a": at((0, 0), (1, 0), (2, 0)),
    "maths-6b": at((0, 1), (1, 3), (2, 1)),
    "history-6a": at((0, 1), (1, 1), (2, 1)),
    "history-6b": at((0, 0), (1, 0), (2, 0)),
}

# For `full_school()`.
FULL = {
    "joined": at((1, 0), (1, 1), (2, 0)),
    "divided": at((0, 1), (0, 2)),
    "meeting": at((0, 3)),
}


def school_that_minds_gaps():
    rule = Rule(key="gaps", kind="period_gaps", parameters={"limit": 0})
    return replace(small_school(), rules=(rule,))


def make_draft(term, placements=WITH_GAPS, **details):
    school = load_school(term)
    return save_draft(term, school, placements, revision=term.revision, **details)


def first_fit(school):
    """Each lesson in the first slot where its teachers and classes are free, if there is one."""
    busy, timetable = set(), {}
    for contract in school.contracts:
        people = [*contract.teachers, *(("class", key) for key in contract.classes)]
        blocked = set().union(*(school.blocked_slots(c) for c in school.classes_of(contract)))
        free = [
            slot
            for slot in school.week.slots()
            if slot not in blocked and not any((person, slot) in busy for person in people)
        ]
        timetable[contract.key] = frozenset(free[: contract.lessons])
        busy.update((person, slot) for person in people for slot in timetable[contract.key])
    return timetable


def parsed(response):
    assert response.status_code == 200
    return html.fromstring(response.text)


def text_of(element):
    return " ".join(element.text_content().split())
