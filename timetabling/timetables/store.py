"""Saving and loading timetables."""

from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from solver import school as plain
from solver.evaluate import evaluate
from solver.formats import json_format
from solver.week_map import WeekMap
from timetabling.accounts.models import User
from timetabling.schools.models import Term
from timetabling.timetables.models import Timetable


class DraftChangedError(Exception):
    """The draft, or the term under it, is no longer what its editor saw."""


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
    with transaction.atomic():
        draft.save()
        switch_to(draft)
    return draft


def save_edit(
    draft: Timetable,
    school: plain.School,
    timetable: plain.Timetable,
    *,
    locks: list[Any] | None = None,
) -> None:
    """Edit the current draft in place. `school` is `draft.term` as it is now.

    Raises DraftChangedError, and changes nothing, if either has changed since it was read.
    """
    revision, evaluation = draft.term.revision, evaluate(school, timetable)
    fields: dict[str, Any] = {
        "placements": json_format.timetable_to_data(timetable),
        "locks": draft.locks if locks is None else locks,
        "hard": evaluation.hard,
        "cost": evaluation.cost,
        "quality": evaluation.quality,
        "edition": draft.edition + 1,
        "edited": timezone.now(),
    }
    if revision != draft.revision:
        fields |= {"school_data": json_format.school_to_data(school), "revision": revision}
    unchanged = Timetable.objects.filter(pk=draft.pk, current=True, edition=draft.edition)
    with transaction.atomic():
        if hold_term(draft.term_id).revision != revision or not unchanged.update(**fields):
            raise DraftChangedError
    for name, value in fields.items():
        setattr(draft, name, value)


def hold_term(term_id: int) -> Term:
    """Until the transaction ends, nobody else edits the term or its drafts."""
    return Term.objects.select_for_update().get(pk=term_id)


@transaction.atomic
def switch_to(draft: Timetable) -> None:
    """Make it the current draft. The one before is kept as it is."""
    drafts = hold_term(draft.term_id).timetables.filter(valid_from=None)
    drafts.filter(current=True).update(current=False)
    if not drafts.filter(pk=draft.pk).update(current=True):
        raise DraftChangedError  # deleted a moment ago
    draft.current = True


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


def save_copy(original: Timetable, author: User, name: str) -> Timetable:
    """A new draft with the same lessons and locks. The current one stays current."""
    copy = Timetable.objects.get(pk=original.pk)
    copy.pk, copy.author, copy.name = None, author, name
    copy.current, copy.edition, copy.edited = False, 0, timezone.now()
    copy.valid_from, copy.withdrawn, copy.people = None, None, {}
    copy.save(force_insert=True)
    return copy


@transaction.atomic
def restore(saved: Timetable, author: User) -> Timetable:
    """Go on working from it. A published version never changes, so that takes a copy."""
    draft = save_copy(saved, author, saved.name) if saved.valid_from else saved
    switch_to(draft)
    return draft


def timetables_of(term: Term) -> QuerySet[Timetable]:
    """Newest first. Each copy of the school is large, and is loaded only when asked for."""
    return term.timetables.defer("school_data")


def current_draft(term: Term) -> Timetable | None:
    return timetables_of(term).filter(current=True).first()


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
