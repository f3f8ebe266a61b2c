"""Planning time: one contract without a class for each teacher, which follows the teacher's load.

It is on while the term has a subject with a `planning_share`.
"""

from collections import defaultdict
from typing import NamedTuple

from django.db.models import Q, Sum

from timetabling.schools.lessons import set_lessons
from timetabling.schools.models import (
    Contract,
    ContractClass,
    ContractGroup,
    ContractTeacher,
    Subject,
    Term,
)


def planning_subject(term: Term) -> Subject | None:
    return term.subjects.exclude(planning_share=None).first()


class Allowance(NamedTuple):
    """One teacher's weekly periods of planning time, and what they come from."""

    name: str
    taught: int
    derived: int  # the school's share of the lessons taught
    own: int | None  # given in place of that
    room: int  # available periods that lessons and meetings leave

    @property
    def owed(self) -> int:
        return self.derived if self.own is None else self.own

    @property
    def scheduled(self) -> int:
        """Only what fits, so that planning time never pushes a lesson out of the timetable."""
        return min(self.owed, self.room)

    @property
    def left_out(self) -> int:
        return self.owed - self.scheduled


def allowances(term: Term, subject: Subject) -> dict[int, Allowance]:
    """By the id of each teacher, in the order of their names."""
    links = ContractTeacher.of_term(term).filter(contract__planning_time=False).order_by()
    attended = Q(contract__in=ContractClass.of_term(term).values("contract")) | Q(
        contract__in=ContractGroup.of_term(term).values("contract")
    )
    busy = dict(links.values_list("teacher").annotate(Sum("contract__lessons")))
    taught = dict(links.filter(attended).values_list("teacher").annotate(Sum("contract__lessons")))
    # The edit may have changed the week through another instance.
    week = Term.objects.get(pk=term.pk).week
    periods, found = set(week.slots()) - week.closed, {}
    allowed = periods.difference(map(tuple, subject.unavailable))
    teachers = term.teachers.order_by("name")
    for pk, name, own, marks in teachers.values_list(
        "pk", "name", "planning_lessons", "unavailable"
    ):
        away, lessons = set(map(tuple, marks)), taught.get(pk, 0)
        room = min(len(periods - away) - busy.get(pk, 0), len(allowed - away))
        # Rounded up, because the share is the least that a teacher is owed.
        derived = -(-lessons * (subject.planning_share or 0) // 100)
        found[pk] = Allowance(name, lessons, derived, own, max(room, 0))
    return found


def follow_loads(term: Term) -> bool:
    """Give each teacher one contract of planning time, of the size due. True if that took work."""
    subject = planning_subject(term)
    if subject is None:
        return False
    due = {pk: each.scheduled for pk, each in allowances(term, subject).items()}
    planning = term.contracts.filter(planning_time=True)
    held = defaultdict(list)
    for pk, lessons, teacher in planning.values_list("pk", "lessons", "teachers"):
        held[pk, lessons].append(teacher)

    surplus, resized = [], {}
    for (pk, lessons), (teacher, *others) in held.items():
        # Whoever takes over a vacancy's contracts gets its planning time too, and so has two.
        if others or teacher not in due:
            surplus.append(pk)
        elif (wanted := due.pop(teacher)) != lessons:
            resized[pk] = wanted
    Contract.delete_ids(surplus)
    _resize(term, resized)
    made = Contract.objects.bulk_create(
        Contract(term=term, subject=subject, lessons=lessons, planning_time=True)
        for lessons in due.values()
    )
    ContractTeacher.objects.bulk_create(
        ContractTeacher(contract=contract, teacher_id=teacher)
        for contract, teacher in zip(made, due, strict=True)
    )
    return bool(surplus or resized or made)


def _resize(term: Term, lessons: dict[int, int]) -> None:
    contracts = list(term.contracts.filter(pk__in=lessons))
    for contract in contracts:
        set_lessons(contract, lessons[contract.pk], save=False)
    Contract.objects.bulk_update(contracts, ["lessons", "blocks", "blocks_required", "fixed"])
