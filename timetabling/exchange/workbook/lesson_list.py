"""A timetable as one table, with a row for each lesson."""

from functools import cache, partial

from django.utils.translation import gettext

from solver.school import Bell, Contract, Ref, School, Slot, Timetable
from timetabling.timetables.lessons import owners_of, with_rooms
from timetabling.wording.week import clock, day_name, shift_name

Listed = list[str | int | None]


def lesson_list(school: School, timetable: Timetable, only: Ref | None = None) -> list[Listed]:
    """The headings, the lessons in the order of the week, and last those without a place."""
    tasks = with_rooms(school, timetable).values()
    contracts = [c for c in tasks if only is None or only in owners_of(school, c)]
    order = {each.key: number for number, each in enumerate(school.classes)}
    contracts.sort(
        key=lambda c: min((order[k.key] for k in school.classes_of(c)), default=len(order))
    )
    placed = [(slot, each) for each in contracts for slot in timetable.get(each.key, ())]
    placed.sort(key=lambda lesson: lesson[0])
    headings: Listed = [
        *(gettext("Day"), gettext("Shift"), gettext("Period"), gettext("Start"), gettext("End")),
        *(gettext("Class"), gettext("Group"), gettext("Subject")),
        *(gettext("Teacher"), gettext("Resource")),
    ]
    nowhere: Listed = [gettext("Not placed"), "", None, "", ""]
    what = {contract.key: _what(school, contract) for contract in contracts}
    bells = {contract.key: _bells(school, contract) for contract in contracts}
    when = cache(partial(_when, school))
    return [
        headings,
        *(when(bells[contract.key], slot) + what[contract.key] for slot, contract in placed),
        *(
            nowhere + what[contract.key]
            for contract in contracts
            for _ in range(contract.lessons - len(timetable.get(contract.key, ())))
        ),
    ]


def _bells(school: School, contract: Contract) -> frozenset[Bell]:
    return frozenset(filter(None, map(school.bell_of, school.classes_of(contract) or (None,))))


def _when(school: School, bells: frozenset[Bell], slot: Slot) -> Listed:
    week = school.week
    times = {time for bell in bells for time in bell.times if time[:2] == slot[1:]}
    # Where joined classes' bells disagree, a wrong time is worse than none.
    span = [clock(minutes) for minutes in times.pop()[2:]] if len(times) == 1 else ["", ""]
    named = len(week.shifts) > 1 or week.shifts[0].name
    shift = shift_name(week, slot.shift, gettext) if named else ""
    return [day_name(week, slot.day, gettext), shift, slot.period + 1, *span]


def _what(school: School, contract: Contract) -> Listed:
    return [
        " + ".join(each.name for each in school.classes_of(contract)),
        " + ".join(school.group[key].name for key in contract.groups),
        school.subject[contract.subject].name,
        " + ".join(school.teacher[key].name for key in contract.teachers),
        " + ".join(school.resource[key].name for key in contract.resources),
    ]
