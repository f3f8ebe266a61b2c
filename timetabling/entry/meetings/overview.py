"""The rows of the meetings page."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from django.utils.translation import gettext

from solver.school import Contract, School
from timetabling.entry.panel.obstacles import blocked_slots
from timetabling.schools.models import Term
from timetabling.schools.planning import derived_periods, lessons_taught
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
    name: str
    taught: int
    derived: int
    own: int | None
    busy: int  # lessons, meetings and planning time
    available: int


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


def planning_of(term: Term, school: School, share: int) -> Iterator[Planning]:
    taught, week = lessons_taught(term), set(school.week.slots())
    contracts = dict(term.contracts.filter(planning_time=True).values_list("teachers", "pk"))
    busy = Counter[str]()
    for contract in school.contracts:
        busy.update(dict.fromkeys(contract.teachers, contract.lessons))
    for pk, key, own in term.teachers.order_by("name").values_list("pk", "key", "planning_lessons"):
        if (teacher := school.teacher.get(key)) and pk in contracts:
            yield Planning(
                teacher_id=pk,
                contract_id=contracts[pk],
                name=teacher.name,
                taught=taught.get(pk, 0),
                derived=derived_periods(taught.get(pk, 0), share),
                own=own,
                busy=busy[key],
                available=len(week - school.blocked_slots(teacher)),
            )
