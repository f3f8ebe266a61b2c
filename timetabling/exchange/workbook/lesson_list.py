"""A timetable as one table, with a row for each lesson."""

from django.utils.translation import gettext

from solver.formats.cells import Value
from solver.school import Contract, Ref, School, Slot, Timetable
from timetabling.timetables.lessons import owners_of
from timetabling.wording.week import clock, day_name, shift_name


def lesson_list(school: School, timetable: Timetable, only: Ref | None = None) -> list[list[Value]]:
    """The headings, the lessons in the order of the week, and last those without a place."""
    contracts = [c for c in school.contracts if only is None or only in owners_of(school, c)]
    order = {each.key: number for number, each in enumerate(school.classes)}
    contracts.sort(
        key=lambda c: min((order[k.key] for k in school.classes_of(c)), default=len(order))
    )
    placed = [(slot, each) for each in contracts for slot in timetable.get(each.key, ())]
    placed.sort(key=lambda lesson: lesson[0])
    headings: list[Value] = [
        *(gettext("Day"), gettext("Shift"), gettext("Period"), gettext("Start"), gettext("End")),
        *(gettext("Class"), gettext("Group"), gettext("Subject")),
        *(gettext("Teacher"), gettext("Resource")),
    ]
    nowhere: list[Value] = [gettext("Not placed"), "", None, "", ""]
    return [
        headings,
        *(_when(school, contract, slot) + _what(school, contract) for slot, contract in placed),
        *(
            nowhere + _what(school, contract)
            for contract in contracts
            for _ in range(contract.lessons - len(timetable.get(contract.key, ())))
        ),
    ]


def _when(school: School, contract: Contract, slot: Slot) -> list[Value]:
    week = school.week
    bells = [school.bell_of(each) for each in school.classes_of(contract) or (None,)]
    times = {time for bell in bells if bell for time in bell.times if time[:2] == slot[1:]}
    # Where joined classes' bells disagree, a wrong time is worse than none.
    span = [clock(minutes) for minutes in times.pop()[2:]] if len(times) == 1 else ["", ""]
    named = len(week.shifts) > 1 or week.shifts[0].name
    shift = shift_name(week, slot.shift, gettext) if named else ""
    return [day_name(week, slot.day, gettext), shift, slot.period + 1, *span]


def _what(school: School, contract: Contract) -> list[Value]:
    return [
        " + ".join(each.name for each in school.classes_of(contract)),
        " + ".join(school.group[key].name for key in contract.groups),
        school.subject[contract.subject].name,
        " + ".join(school.teacher[key].name for key in contract.teachers),
        " + ".join(school.resource[key].name for key in contract.resources),
    ]
