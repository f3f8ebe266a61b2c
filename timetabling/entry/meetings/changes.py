"""Adding meetings and setting planning time. `editing` then keeps planning time in step."""

from collections.abc import Iterable

from django.db.models import Q
from django.utils.translation import gettext, pgettext

from timetabling.schools.editing import Edit
from timetabling.schools.models import Contract, ContractTeacher, Subject, Teacher, Term
from timetabling.schools.planning import planning_subject
from timetabling.wording import N_

# Brazilian law keeps a third of working time free of pupils, which is half the lessons taught.
LEGAL_SHARE = 50


def teachers_of(term: Term, subjects: Iterable[Subject]) -> list[Teacher]:
    """Those who have lessons of these subjects, or are listed as teaching them."""
    giving = ContractTeacher.objects.filter(contract__subject__in=subjects).values("teacher")
    return list(term.teachers.filter(Q(pk__in=giving) | Q(subjects__in=subjects)).distinct())


def add_meeting(edit: Edit, name: str, teachers: Iterable[Teacher], periods: int) -> Contract:
    """Its periods are required to follow one another."""
    subject = edit.term.subjects.create(name=name, short_name=gettext("Meeting"))
    meeting = edit.term.contracts.create(
        subject=subject, lessons=periods, blocks=[periods], blocks_required=True
    )
    ContractTeacher.objects.bulk_create(
        ContractTeacher(contract=meeting, teacher=teacher) for teacher in teachers
    )
    edit.describe(N_("Added “%(name)s” to the meetings"), name=name)
    return meeting


def set_planning_share(edit: Edit, share: int) -> None:
    """This switches planning time on, if it is off."""
    subject = planning_subject(edit.term) or Subject(
        term=edit.term,
        name=gettext("Planning time"),
        short_name=pgettext("short for planning time", "Plan"),
    )
    subject.planning_share = share
    subject.save()
    edit.describe(N_("Set planning time to %(share)s of the lessons taught"), share=f"{share}%")


def switch_planning_off(edit: Edit) -> None:
    edit.term.subjects.exclude(planning_share=None).delete()
    edit.describe(N_("Switched planning time off"))


def set_own_planning(edit: Edit, teacher_id: int, periods: int | None) -> None:
    """None goes back to the school's share."""
    teacher = edit.get(Teacher, teacher_id)
    teacher.planning_lessons = periods
    teacher.save()
    edit.describe(N_("Changed the planning time of %(name)s"), name=teacher.name)
