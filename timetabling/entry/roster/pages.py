"""What the roster's views share: adding from a list, and editing in a side panel."""

from collections.abc import Mapping

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_http_methods

from timetabling.entry.roster.adding_forms import ListForm
from timetabling.entry.roster.fields import SavingForm
from timetabling.entry.saving import go_to, save
from timetabling.entry.steps import STEPS, reach
from timetabling.schools.models import Term

form_view = require_http_methods(["GET", "HEAD", "POST"])


def posted(request: HttpRequest) -> QueryDict | None:
    return request.POST if request.method == "POST" else None


def add_from_list(
    request: HttpRequest, term: Term, form: ListForm, page: str
) -> HttpResponse | None:
    """Answer a request for a preview, or add the list. None: draw the page with this form.

    The wizard's Next sends the form too, so that a list that was typed is not left behind.
    """
    if not form.is_bound:
        return None
    if "preview" in request.POST:
        return render(request, f"entry/roster/{page}_preview.html", {"reading": form.reading})
    step = request.POST.get("step", "")
    if not (step in STEPS and form.is_blank):
        if not (form.is_valid() and save(request, term, form.save, form)):
            return None
        if notes := form.reading.notes:
            messages.info(request, " ".join(map(str, notes)))
        if page == "subjects":
            step = ""  # their curriculum is still to be typed, on this page
    return move_on(term, step, page)


def move_on(term: Term, step: str, page: str) -> HttpResponse:
    if step not in STEPS:
        return redirect(page, term.pk)
    reach(term, step)
    return redirect(step, term.pk)


def edit_in_panel(
    request: HttpRequest, form: SavingForm, page: str, template: str, context: Mapping[str, object]
) -> HttpResponse:
    """Save the form and return to the list, or draw it: for htmx in a panel, else as a page."""
    term, back = form.term, reverse(page, args=[form.term.pk])
    if form.is_valid() and save(request, term, form.save, form):
        return go_to(request, back)
    frame = "panel" if "HX-Request" in request.headers else "panel_page"
    shared = {"term": term, "form": form, "back": back, "frame": f"entry/roster/{frame}.html"}
    return render(request, f"entry/roster/{template}.html", {**shared, **context})
