"""Starting a school from another, and putting one away."""

from django.db import transaction

from timetabling.accounts.models import School, User
from timetabling.entry.roster.curriculum import derive_grades
from timetabling.schools.copying import copy_term
from timetabling.schools.editing import editing
from timetabling.schools.models import Subject, Term
from timetabling.schools.rule_targets import prune_rules
from timetabling.schools.store.rows import read_rows
from timetabling.solving.models import ACTIVE, Run
from timetabling.solving.runs import stop_run


@transaction.atomic
def copy_school(term: Term, name: str, author: User, *, with_teachers: bool) -> Term:
    """The only term of a new school in the same network, with its wizard open for review."""
    source = term.school
    school = source.network.schools.create(name=name, time_zone=source.time_zone)
    copy = copy_term(term, term.name, school=school)
    if not with_teachers:
        if copy.contracts.exists() and not copy.grades.exists():
            # An imported school's curriculum is only in the contracts, which are about to go.
            with editing(copy, author, seen=None) as edit:
                derive_grades(edit)
        before = read_rows(copy)
        meetings = copy.subjects.filter(planning_share=None).exclude(pk__in=Subject.taught(copy))
        Subject.delete_ids(list(meetings.values_list("pk", flat=True)))
        copy.contracts.all().delete()
        copy.teachers.all().delete()
        prune_rules(before, read_rows(copy))
    copy.wizard_step = "classes"
    copy.save(update_fields=["wizard_step"])
    return copy


def archive(school: School) -> None:
    """Runs under way stop, and keep what they have found."""
    School.objects.filter(pk=school.pk).update(archived=True)
    for run in Run.objects.filter(term__school=school, state__in=ACTIVE).only("pk"):
        stop_run(run)


def restore(school: School) -> None:
    School.objects.filter(pk=school.pk).update(archived=False)
