"""Which drafts are out of date, for lists that cannot compare each with its term."""

from collections import defaultdict
from collections.abc import Iterable

from django.db.models import F

from timetabling.schools.editing.history import beyond_the_calendar, still_standing
from timetabling.schools.models import Change
from timetabling.timetables.models import Timetable


def out_of_date(drafts: Iterable[Timetable]) -> set[int]:
    """The ids of the terms with an edit since their draft that has not been undone."""
    since = Change.objects.filter(
        term__timetables__in=[draft.pk for draft in drafts],
        revision__gt=F("term__timetables__revision"),
    )
    by_term = defaultdict(list)
    for change in beyond_the_calendar(
        since.only("term", "undoes", "touched").order_by("-revision")
    ):
        by_term[change.term_id].append(change)
    return {term_id for term_id, changes in by_term.items() if still_standing(changes)}
