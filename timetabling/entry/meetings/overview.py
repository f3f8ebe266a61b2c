"""The rows of the meetings page."""

from collections.abc import Iterator
from typing import NamedTuple

from django.utils.translation import gettext

from solver.school import Contract, School
from timetabling.entry.panel.obstacles import blocked_slots
from timetabling.entry.roster.text import fold
from timetabling.schools.models import Subject, Term
from timetabling.schools.planning import Allowance, allowances
from timetabling.schools.store.rows import read_rows
from timetabling.wording.week import slots_name


class Meeting(NamedTuple):
    id: int
    name: str
    teachers: str
    periods: int
    fixed: str
    fits: bool  # its teachers are available together for long enough


class Planning(NamedTuple):
    teacher_id: int
    contract_id: int
    allowance: Allowance


def meetings_of(term: Term, school: School) -> Iterator[Meeting]:
    classless = term.contracts.filter(classes=None, groups=None, planning_time=False)
    ids = dict(classless.values_list("key", "pk"))
    for contract in (each for each in school.contracts if each.key in ids):
        yield Meeting(
            id=ids[contract.key],
            name=school.subject[contract.subject].name,
            teachers=", ".join(school.teacher[key].name for key in contract.teachers),
            periods=contract.lessons,
            fixed=slots_name(school.week, contract.fixed, gettext),
            fits=_fits(school, contract),
        )


def _fits(school: School, meeting: Contract) -> bool:
    free = set(school.week.slots()) - blocked_slots(school, meeting).keys()
    size = max(meeting.blocks, default=1) if meeting.blocks_required else 1
    return len(free) >= meeting.lessons and any(
        all(slot._replace(period=slot.period + step) in free for step in range(size))
        for slot in free
    )


def planning_of(term: Term, subject: Subject) -> Iterator[Planning]:
    contracts = dict(term.contracts.filter(planning_time=True).values_list("teachers", "pk"))
    found = allowances(read_rows(term), term.week, subject.pk)
    for teacher_id, allowance in sorted(found.items(), key=lambda each: fold(each[1].name)):
        if teacher_id in contracts:
            yield Planning(teacher_id, contracts[teacher_id], allowance)
