"""What the timetable page's templates need, for one address."""

from collections.abc import Collection, Mapping, Set
from dataclasses import replace
from typing import Any

from django.utils.translation import gettext

from solver.school import Ref, RefKind, Slot
from timetabling.timetables.address import Address
from timetabling.timetables.lessons import Lessons, owners
from timetabling.timetables.locks import Lock, locked
from timetabling.timetables.report import marks, report
from timetabling.timetables.school_grid import school_grid
from timetabling.timetables.shown import Shown
from timetabling.timetables.week_grid import week_grid
from timetabling.wording import N_

VIEWS: dict[RefKind, str] = {
    "class": N_("Class"),
    "teacher": N_("Teacher"),
    "resource": N_("Resource"),
}


def page_context(shown: Shown, wanted: Address, locks: Set[Lock] | None = None) -> dict[str, Any]:
    """The grids with their evaluation. `locks` are given with a draft that can be edited."""
    held = {each[:2] for each in locked(shown.school, shown.usable, locks or set())}
    lessons = Lessons(shown.school, shown.usable, held) if held else shown.lessons
    context = grids_context(lessons, wanted, marks(shown, wanted.rule), editable=locks is not None)
    return context | {"shown": shown, "report": report(shown, context["address"])}


def grids_context(
    lessons: Lessons,
    wanted: Address,
    marked: Mapping[Ref, Collection[Slot]],
    *,
    editable: bool = False,
) -> dict[str, Any]:
    """A view or key that the school no longer has gives way to the first that it does have."""
    kinds = [kind for kind in VIEWS if owners(lessons.school, kind)]
    views: dict[str, str] = {kind: gettext(VIEWS[kind]) for kind in kinds}
    views["school"] = gettext("Whole school")
    view = wanted.view if wanted.view in views else next(iter(views))

    kind = next((kind for kind in kinds if kind == view), None)
    if kind:
        choices = {key: owner.name for key, owner in owners(lessons.school, kind).items()}
    else:
        choices = {"class": gettext("A row per class"), "teacher": gettext("A row per teacher")}
    keys = list(choices)
    place = keys.index(wanted.key) if wanted.key in choices else 0
    address = replace(wanted, view=view, key=keys[place])

    context: dict[str, Any] = {
        "address": address,
        "tabs": [(label, replace(address, view=name, key="")) for name, label in views.items()],
        "choices": choices.items(),
        "previous": replace(address, key=keys[place - 1]),
        "next": replace(address, key=keys[(place + 1) % len(keys)]),
    }
    if kind:
        owner = Ref(kind, address.key)
        context["grid"] = week_grid(lessons, owner, marked.get(owner, ()), editable=editable)
    else:
        sheets = school_grid(lessons, "teacher" if place else "class", marked, editable=editable)
        context["sheets"] = [
            (sheet, [(line, address.of(line.owner)) for line in sheet.lines]) for sheet in sheets
        ]
    return context
