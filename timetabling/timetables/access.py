from django.db.models import QuerySet
from django.http import Http404
from django.shortcuts import get_object_or_404

from timetabling.schools.models import Term
from timetabling.timetables.models import PUBLISHED, Timetable
from timetabling.timetables.store import timetables_of


def readable_timetables(term: Term) -> QuerySet[Timetable]:
    """Those that the user who asked for the term may see: below an editor, the published ones."""
    timetables = timetables_of(term)
    return timetables if term.drafts_visible else timetables.filter(PUBLISHED)


def version_for(term: Term, version: str | None) -> Timetable | None:
    """The timetable that a request's `version` names, which must be one that the user may see."""
    if not version:
        return None
    try:
        return get_object_or_404(readable_timetables(term), pk=version)
    except ValueError:
        raise Http404 from None
