"""The current draft as its editor sees it, and the views that work on it."""

from collections.abc import Callable
from functools import cached_property, wraps

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext
from django.views.decorators.cache import never_cache

from solver.hints.position import Position
from timetabling.accounts.models import Role
from timetabling.schools.access import term_for
from timetabling.schools.editing import Refusal
from timetabling.timetables.locks import held, locks_of
from timetabling.timetables.models import Timetable
from timetabling.timetables.shown import Shown, as_draft
from timetabling.timetables.store import DraftChangedError, timetables_of


class RefusedError(Exception):
    """Says why, to the person who asked."""


class Desk:
    def __init__(self, draft: Timetable, shown: Shown | None = None) -> None:
        shown = shown or as_draft(draft)
        self.draft, self.shown, self.school = draft, shown, shown.school
        self.placements = shown.usable  # a lesson that clashes is in the tray
        self.locks = locks_of(draft)

    @cached_property
    def position(self) -> Position:
        return Position(
            self.school, self.placements, held(self.school, self.placements, self.locks)
        )


def desk_view(view: Callable[[HttpRequest, Desk], HttpResponse]) -> Callable[..., HttpResponse]:
    """For editors whose page, by its `stamp`, shows the current draft as it is."""

    @never_cache
    @wraps(view)
    def checked(request: HttpRequest, term_id: int, timetable_id: int) -> HttpResponse:
        term = term_for(request.user, term_id, Role.EDITOR)
        draft = get_object_or_404(timetables_of(term), pk=timetable_id)
        stamp = (request.POST if request.method == "POST" else request.GET).get("stamp", "")
        try:
            desk = Desk(draft)  # first, because it reads the term's revision again
            if not draft.current or stamp != draft.stamp:
                raise DraftChangedError
            return view(request, desk)
        except DraftChangedError:
            return JsonResponse({"message": _why_stale(draft, stamp)}, status=409)
        except (RefusedError, Refusal) as refusal:
            return JsonResponse({"message": str(refusal)}, status=422)

    return checked


def _why_stale(draft: Timetable, stamp: str) -> str:
    now = Timetable.objects.filter(pk=draft.pk, current=True)
    revision = now.values_list("term__revision", flat=True).first()
    if revision is None:
        return gettext("Nothing was changed, because another draft has become the current one.")
    if not stamp.endswith(f".{revision}"):
        return gettext("Nothing was changed, because the school's data was edited meanwhile.")
    return gettext("Nothing was changed, because this draft was edited meanwhile on another page.")
