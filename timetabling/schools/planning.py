"""Planning time: one contract without a class for each teacher, which follows the teacher's load.

It is on while the term has a subject with a `planning_share`.
"""

from collections import defaultdict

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


def lessons_taught(term: Term) -> dict[int, int]:
    """Weekly lessons with a class or group, by the id of each teacher who has any."""
    links = ContractTeacher.objects.filter(
        Q(contract__in=ContractClass.of_term(term).values("contract"))
        | Q(contract__in=ContractGroup.of_term(term).values("contract"))
    )
    return dict(links.order_by().values_list("teacher").annotate(Sum("contract__lessons")))


def derived_periods(taught: int, share: int) -> int:
    """Rounded up, because the share is the least that a teacher is owed."""
    return -(-taught * share // 100)


def follow_loads(term: Term) -> bool:
    """Give each teacher one contract of planning time, of the size due. True if that took work."""
    subject = planning_subject(term)
    if subject is None:
        return False
    taught, share = lessons_taught(term), subject.planning_share or 0
    due = {
        pk: derived_periods(taught.get(pk, 0), share) if own is None else own
        for pk, own in term.teachers.values_list("pk", "planning_lessons")
    }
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
