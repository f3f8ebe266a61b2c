"""Saving and loading timetables."""

from django.db.models import QuerySet

from solver import school as plain
from solver.evaluate import evaluate
from solver.formats import json_format
from solver.week_map import WeekMap
from timetabling.accounts.models import User
from timetabling.schools.models import Term
from timetabling.timetables.models import Timetable


def save_draft(
    term: Term,
    school: plain.School,
    timetable: plain.Timetable,
    *,
    revision: int,
    author: User | None = None,
    name: str = "",
) -> Timetable:
    """Make `timetable` the term's current draft. `school` is the term as it was at `revision`."""
    draft = frozen(term, school, timetable, revision)
    draft.name, draft.author = name, author
    draft.save()
    return draft


def frozen(
    term: Term, school: plain.School, timetable: plain.Timetable, revision: int
) -> Timetable:
    """A row that is not saved yet, with its own copy of the school and its evaluation."""
    evaluation = evaluate(school, timetable)
    return Timetable(
        term=term,
        school_data=json_format.school_to_data(school),
        placements=json_format.timetable_to_data(timetable),
        revision=revision,
        hard=evaluation.hard,
        cost=evaluation.cost,
        quality=evaluation.quality,
    )


def restore(earlier: Timetable, author: User) -> Timetable:
    """Make a copy of an earlier timetable the current draft, so that nothing is lost."""
    copy = Timetable.objects.get(pk=earlier.pk)
    copy.pk, copy.author = None, author
    copy.valid_from, copy.withdrawn, copy.people = None, None, {}
    copy.save(force_insert=True)
    return copy


def timetables_of(term: Term) -> QuerySet[Timetable]:
    """Newest first. Each copy of the school is large, and is loaded only when asked for."""
    return term.timetables.defer("school_data")


def latest_draft(term: Term) -> Timetable | None:
    return timetables_of(term).filter(valid_from=None).first()


def placements_of(timetable: Timetable) -> plain.Timetable:
    return json_format.timetable_from_data(timetable.placements)


def school_of(timetable: Timetable) -> plain.School:
    """The school as it was when the timetable was made."""
    return json_format.school_from_data(timetable.school_data)


def fit(school: plain.School, timetable: plain.Timetable, week: plain.Week) -> plain.Timetable:
    """The lessons, placed in `week`, that still exist in a school that has changed.

    Each stays on its day and shift. Fixed lessons are the last to be dropped.
    """
    moves = WeekMap(week, school.week)
    fitted = {}
    for contract in school.contracts:
        slots = moves.slots(timetable.get(contract.key, ()))
        slots.sort(key=lambda slot: (slot not in contract.fixed, slot))
        if kept := frozenset(slots[: contract.lessons]):
            fitted[contract.key] = kept
    return fitted
