"""What the timetable page's templates need, for one address."""

from dataclasses import replace
from typing import Any

from django.utils.translation import gettext

from solver.school import Ref, RefKind
from timetabling.timetables.address import Address
from timetabling.timetables.lessons import owners
from timetabling.timetables.report import marks, report
from timetabling.timetables.school_grid import school_grid
from timetabling.timetables.shown import Shown
from timetabling.timetables.week_grid import week_grid
from timetabling.wording import N_

_VIEWS: dict[RefKind, str] = {
    "class": N_("Class"),
    "teacher": N_("Teacher"),
    "resource": N_("Resource"),
}


def page_context(shown: Shown, wanted: Address) -> dict[str, Any]:
    """A view or key that the school no longer has gives way to the first that it does have."""
    kinds = [kind for kind in _VIEWS if owners(shown.school, kind)]
    views: dict[str, str] = {kind: gettext(_VIEWS[kind]) for kind in kinds}
    views["school"] = gettext("Whole school")
    view = wanted.view if wanted.view in views else next(iter(views))

    kind = next((kind for kind in kinds if kind == view), None)
    if kind:
        choices = {key: owner.name for key, owner in owners(shown.school, kind).items()}
    else:
        choices = {"class": gettext("A row per class"), "teacher": gettext("A row per teacher")}
    keys = list(choices)
    place = keys.index(wanted.key) if wanted.key in choices else 0
    address = replace(wanted, view=view, key=keys[place])

    context: dict[str, Any] = {
        "shown": shown,
        "address": address,
        "tabs": [(label, replace(address, view=name, key="")) for name, label in views.items()],
        "choices": choices.items(),
        "previous": replace(address, key=keys[place - 1]),
        "next": replace(address, key=keys[(place + 1) % len(keys)]),
        "report": report(shown, address),
    }
    marked = marks(shown, address.rule)
    if kind:
        owner = Ref(kind, address.key)
        context["grid"] = week_grid(shown.lessons, owner, marked.get(owner, ()))
    else:
        sheets = school_grid(shown.lessons, "teacher" if place else "class", marked)
        context["sheets"] = [
            (sheet, [(line, address.of(line.owner)) for line in sheet.lines]) for sheet in sheets
        ]
    return context
