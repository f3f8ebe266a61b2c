"""The history page, undo and redo."""

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext
from django.views.decorators.http import require_POST, require_safe

from timetabling.accounts.access import user_of
from timetabling.entry.saving import announce, editor_view, page_of, refuse
from timetabling.schools.editing import CannotUndo, last_redoable, last_undoable, undo
from timetabling.schools.models import Change, Term

_PER_PAGE = 50


@require_safe
@editor_view
def history_page(request: HttpRequest, term: Term) -> HttpResponse:
    changes = term.changes.defer("differences", "touched").order_by("-revision")
    page = Paginator(changes, _PER_PAGE).get_page(request.GET.get("page"))
    undone = term.changes.filter(undoes__in=[change.pk for change in page])
    context = {"term": term, "page": page, "undone": set(undone.values_list("undoes", flat=True))}
    return render(request, "entry/history.html", context)


@require_POST
@editor_view
def undo_change(request: HttpRequest, term: Term, change_id: int) -> HttpResponse:
    return _take_back(request, term, get_object_or_404(term.changes, pk=change_id))


@require_POST
@editor_view
def undo_last(request: HttpRequest, term: Term) -> HttpResponse:
    change = last_undoable(term, user_of(request))
    return _take_back(request, term, change, gettext("You have nothing to undo."))


@require_POST
@editor_view
def redo_last(request: HttpRequest, term: Term) -> HttpResponse:
    change = last_redoable(term, user_of(request))
    return _take_back(request, term, change, gettext("You have nothing to redo."))


def _take_back(
    request: HttpRequest, term: Term, change: Change | None, if_none: str = ""
) -> HttpResponse:
    try:
        if change is None:
            raise CannotUndo(if_none)
        announce(request, undo(term, change, user_of(request), page=page_of(request)))
    except CannotUndo as refusal:
        refuse(request, refusal)
    return HttpResponse() if "HX-Request" in request.headers else redirect("history", term.pk)
