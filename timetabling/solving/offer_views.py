"""Accepting or declining a result that did not become the current draft by itself."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from timetabling.accounts.models import Role
from timetabling.schools.access import term_for
from timetabling.solving import runs
from timetabling.timetables.store import DraftChangedError


@require_POST
def accept(request: HttpRequest, term_id: int, run_id: int) -> HttpResponse:
    term = term_for(request.user, term_id, Role.EDITOR)
    run = get_object_or_404(runs.runs_of(term), pk=run_id)
    try:
        runs.accept_result(run)
    except DraftChangedError:
        messages.warning(request, _("That result was discarded. Nothing was changed."))
    else:
        messages.success(
            request, _("This is now the current draft. The one before is kept under Drafts.")
        )
    return redirect("timetable", term.pk)


@require_POST
def decline(request: HttpRequest, term_id: int, run_id: int) -> HttpResponse:
    term = term_for(request.user, term_id, Role.EDITOR)
    run = get_object_or_404(runs.runs_of(term), pk=run_id)
    if run.offers_result:
        runs.close_offer(run)
        if run.repairs:
            messages.info(request, _("The repair was discarded. Nothing was changed."))
        else:
            messages.info(request, _("The generated timetable is kept under Drafts."))
    return redirect("timetable", term.pk)
