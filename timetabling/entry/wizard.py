"""The steps from an empty term to its first timetable."""

from django.core.exceptions import BadRequest
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_POST

from timetabling.entry.saving import editor_view
from timetabling.schools.models import Term
from timetabling.wording import N_

# By route. The last is the timetable page, where the wizard ends.
STEPS = {
    "week": N_("Week"),
    "classes": N_("Classes"),
    "subjects": N_("Subjects"),
    "teachers": N_("Teachers"),
    "resources": N_("Resources"),
    "contracts": N_("Contracts"),
    "timetable": N_("Generate"),
}
FIRST_STEP, *_, LAST_STEP = STEPS


def reach(term: Term, step: str) -> None:
    """Remember where to resume. A wizard that was finished stays finished."""
    unfinished = Term.objects.filter(pk=term.pk).exclude(wizard_step="")
    unfinished.update(wizard_step="" if step == LAST_STEP else step)


@require_POST
@editor_view
def move_on(request: HttpRequest, term: Term) -> HttpResponse:
    step = request.POST.get("step", "")
    if step not in STEPS:
        raise BadRequest("No such step")
    reach(term, step)
    return redirect(step, term.pk)
