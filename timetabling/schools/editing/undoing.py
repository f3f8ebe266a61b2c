"""Taking an edit back, from the rows that its history entry kept."""

from collections.abc import Sequence, Set
from typing import NoReturn

from django.db import IntegrityError, connection, transaction
from django.db.models import Model
from django.utils.translation import gettext

from timetabling.accounts.models import Person, User
from timetabling.schools.editing import integrity, week_guard
from timetabling.schools.editing.edit import Edit, refresh
from timetabling.schools.editing.history import entries_after, first_to_touch, still_standing
from timetabling.schools.editing.refusals import CannotUndo, InvalidEdit
from timetabling.schools.editing.snapshot import (
    TERM,
    Difference,
    RowId,
    Snapshot,
    touched_items,
)
from timetabling.schools.editing.watch import Watch
from timetabling.schools.models import Change, Term
from timetabling.schools.planning import follow_loads
from timetabling.schools.store.rows import TABLES, Fields


def undo(term: Term, change: Change, author: User, *, page: str = "") -> Change:
    """Take back the author's own change, as a new history entry. Undoing that entry is a redo.

    Raises `CannotUndo`, with nothing changed, if a later change that still stands touched the
    same items or depends on them.
    """
    if change.term_id != term.pk or change.author_id != author.pk:
        raise CannotUndo(gettext("Only the person who made a change can undo it."))
    try:
        with transaction.atomic():
            entry = _undo(Edit(term, author, seen=None, page=page), change)
    except IntegrityError as error:
        message = gettext("This cannot be undone, because something else has taken its place.")
        raise CannotUndo(message) from error
    except InvalidEdit as error:
        message = gettext("This cannot be undone, because it no longer fits the term. %(cause)s")
        raise CannotUndo(message % {"cause": error}) from error
    refresh(term)
    return entry


def _undo(edit: Edit, change: Change) -> Change:
    if Change.objects.filter(undoes=change).exists():
        raise CannotUndo(gettext("This has already been undone."))
    later = still_standing(entries_after(edit.term, change.revision))[::-1]
    own = {RowId(*item) for item in change.touched}
    if first_to_touch(later, own):
        _refuse(later, own)
    if week_guard.renumbers(change.differences):
        if obstacle := next((c for c in later if week_guard.uses_numbers(c.differences)), None):
            _refuse_for(obstacle)
    elif week_guard.uses_numbers(change.differences) and (
        obstacle := week_guard.first_to_renumber(later)
    ):
        _refuse_for(obstacle)

    watch = Watch(edit.term, edit.before)
    with connection.execute_wrapper(watch):
        _put_back([Difference(*difference) for difference in change.differences])
        integrity.remove_orphans(edit.term, edit.before, watch.now)
    after = watch.now()
    differences = edit.before.differences_to(after)
    # A cascade that reaches further than the change did has met something that was added later.
    dependants = touched_items(differences, edit.before, after) - own
    if obstacles := dependants | set(after.missing_references(differences)):
        _refuse(later, obstacles)
    if follow_loads(edit.term, after.rows, after.week):
        after = Snapshot.of(edit.term)
        differences = edit.before.differences_to(after)
    integrity.check(edit.term, after, differences)
    return edit.record(
        after,
        differences,
        message=change.message,
        values=change.values,
        undoes=change,
        reverts=not change.reverts,
    )


def _refuse(later: Sequence[Change], items: Set[RowId]) -> NoReturn:
    obstacle = first_to_touch(later, items)
    if obstacle is None:
        raise CannotUndo(gettext("This cannot be undone, because the term has changed since."))
    _refuse_for(obstacle)


def _refuse_for(obstacle: Change) -> NoReturn:
    message = gettext("This cannot be undone, because of a later change by %(author)s: %(what)s")
    raise CannotUndo(message % {"author": obstacle.author_name, "what": obstacle}, obstacle)


def _put_back(differences: Sequence[Difference]) -> None:
    # Rows that refer to others go first, so that none is caught in a cascade while it is moving.
    for name, table in reversed(list(TABLES.items())):
        own = [difference for difference in differences if difference.table == name]
        table.delete_ids([pk for _, pk, before, _ in own if before is None])
        for _, pk, before, after in own:
            if before and after:
                table.objects.filter(pk=pk).update(**_restored(table, before))
        table.objects.bulk_create(
            table(pk=pk, **_restored(table, before))
            for _, pk, before, after in own
            if before and after is None
        )
    for name, pk, before, _ in differences:
        if name == TERM and before:
            Term.objects.filter(pk=pk).update(**_restored(Term, before))


def _restored(table: type[Model], stored: Fields) -> Fields:
    """Fields from their JSON form. A column that has been dropped since is passed over."""
    fields = {
        field.attname: field.to_python(stored[field.attname])
        for field in table._meta.fields
        if field.attname in stored
    }
    if (person := fields.get("person_id")) and not Person.objects.filter(pk=person).exists():
        fields["person_id"] = None
    return fields
