"""Questions about a term's history."""

from collections.abc import Iterable, Set

from django.db.models import F, QuerySet

from timetabling.accounts.models import User
from timetabling.schools.editing.snapshot import TERM, RowId
from timetabling.schools.models import Change, Term

_DATES = {"starts_on", "ends_on"}


def entries_after(term: Term, revision: int) -> QuerySet[Change]:
    """Newest first. Each entry's rows can be many, and are loaded only when asked for."""
    return term.changes.filter(revision__gt=revision).defer("differences").order_by("-revision")


def changes_since(term: Term, revision: int) -> list[Change]:
    """What makes a timetable of that revision out of date, oldest first."""
    return still_standing(beyond_the_calendar(entries_after(term, revision)))


def beyond_the_calendar(entries: QuerySet[Change]) -> list[Change]:
    """Without edits of nothing but the term's dates and calendar, which no timetable holds."""
    # The term's own row comes first among an entry's differences.
    read = entries.defer("differences").annotate(first_fields=F("differences__0__3"))
    return [
        change
        for change in read
        if {table for table, _ in change.touched} != {"calendarday"}
        and not (
            [table for table, _ in change.touched] == [TERM]
            and change.first_fields.keys() <= _DATES
        )
    ]


def still_standing(newest_first: Iterable[Change]) -> list[Change]:
    """Oldest first. A change and its undoing cancel out when both are among these."""
    standing, cancelled = [], set()
    entries = {change.pk: change for change in newest_first}
    for change in entries.values():
        if change.pk in cancelled:
            continue
        if change.undoes_id in entries:
            cancelled.add(change.undoes_id)
        else:
            standing.append(change)
    return standing[::-1]


def last_undoable(term: Term, author: User) -> Change | None:
    """What an Undo button takes back: the author's latest edit or redo that is not yet undone."""
    own = entries_after(term, 0).filter(author=author, reverts=False, undone_by=None)
    return own.first()


def last_redoable(term: Term, author: User) -> Change | None:
    """The author's latest undoing that still stands, unless they have made a new edit since."""
    own = entries_after(term, 0).filter(author=author)
    edit = own.filter(undoes=None).first()
    since = edit.revision if edit else 0
    return own.filter(reverts=True, undone_by=None, revision__gt=since).first()


def first_to_touch(changes: Iterable[Change], items: Set[RowId]) -> Change | None:
    return next((c for c in changes if not items.isdisjoint(map(tuple, c.touched))), None)
