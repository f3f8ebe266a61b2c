from django.http import Http404
from django.shortcuts import get_object_or_404

from timetabling.schools.models import Term
from timetabling.timetables.models import Timetable
from timetabling.timetables.store import timetables_of


def version_for(term: Term, version: str | None) -> Timetable | None:
    """The timetable that a request's `version` names, which must be one of this term's."""
    if not version:
        return None
    try:
        return get_object_or_404(timetables_of(term), pk=version)
    except ValueError:
        raise Http404 from None
