"""Lets the timetable page show runs without importing this app."""

from decimal import Decimal
from typing import Any

from django import template
from django.utils.formats import number_format

from timetabling.schools.models import Term
from timetabling.solving.forms import GenerateForm
from timetabling.solving.models import State
from timetabling.solving.panel import Panel, panel_of
from timetabling.solving.runs import runs_of
from timetabling.timetables.store import current_draft

register = template.Library()


@register.simple_tag
def generating(term: Term) -> dict[str, Any]:
    return {
        "form": GenerateForm(),
        "has_draft": current_draft(term) is not None,
        "last_run": runs_of(term).first(),
    }


@register.simple_tag
def current_panel(term: Term) -> Panel | None:
    """The last run's panel, until a newer timetable makes it old news."""
    run = runs_of(term).exclude(state=State.CANCELLED).first()
    if run is None:
        return None
    if run.ended:
        draft = current_draft(term)
        if draft and draft.pk != run.timetable_id and draft.created > run.ended:
            return None
    return panel_of(run)


@register.filter
def duration(seconds: float) -> str:
    minutes, rest = divmod(round(seconds), 60)
    if not minutes:
        return f"{rest} s"
    return f"{minutes} min {rest} s" if rest else f"{minutes} min"


@register.filter
def cost(value: float | Decimal) -> str:
    return number_format(Decimal(str(value)).normalize())
