from dataclasses import asdict
from typing import Any

from django import template
from django.template import RequestContext
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext

from timetabling.entry.deleting import KINDS
from timetabling.entry.saving import notice_for, revision_shown
from timetabling.entry.steps import STEPS
from timetabling.schools.models import Item

register = template.Library()


@register.simple_tag(takes_context=True)
def edit_fields(context: RequestContext) -> str:
    """The hidden fields of a form that changes `term`."""
    return format_html(
        '<input type="hidden" name="csrfmiddlewaretoken" value="{}">'
        '<input type="hidden" name="seen" value="{}">',
        context["csrf_token"],
        revision_shown(context.request, context["term"]),
    )


@register.simple_tag(takes_context=True)
def delete_button(context: RequestContext, item: Item, back: str = "", css: str = "small") -> str:
    """Opens the confirmation. Afterwards the user is at `back`, or at the list of such items."""
    kind = next(name for name, kind in KINDS.items() if isinstance(item, kind.table))
    url = reverse(
        "delete_item",
        args=[context["term"].pk, kind, item.pk],
        query={"next": back} if back else {},
    )
    return format_html(
        '<a class="button danger {}" href="{}" data-dialog>{}</a>', css, url, gettext("Delete")
    )


@register.inclusion_tag("entry/toast.html", takes_context=True)
def toast(context: RequestContext) -> dict[str, Any]:
    notice = notice_for(context.request, context["term"])
    return {"term": context["term"], "notice": asdict(notice) if notice else None}


@register.simple_tag(takes_context=True)
def wizard_of(context: RequestContext) -> dict[str, Any] | None:
    """The steps around this page, while the term's wizard is unfinished."""
    term = context["term"]
    if not (term.wizard_step and term.editable):
        return None
    routes = list(STEPS)
    match = context.request.resolver_match
    here = context.get("wizard_step") or (match and match.url_name)
    steps: list[dict[str, Any]] = []
    for route, label in STEPS.items():
        url = reverse(route, args=[term.pk])
        steps.append({"route": route, "label": gettext(label), "url": url})
    if here not in routes[:-1]:
        return {"steps": steps, "resume": steps[routes.index(term.wizard_step)]}
    index = routes.index(here)
    return {
        "steps": steps,
        "number": index + 1,
        "back": steps[index - 1] if index else None,
        "next": steps[index + 1],
    }
