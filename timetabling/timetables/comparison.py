"""Two timetables side by side."""

from collections.abc import Mapping, Set
from dataclasses import dataclass
from typing import Any, NamedTuple
from urllib.parse import urlencode

from django.utils.translation import gettext

from solver.rules.catalog import EVERY_KIND
from solver.school import Ref, RefKind, Slot
from timetabling.timetables.differences import Differences
from timetabling.timetables.lessons import owners
from timetabling.timetables.models import Timetable
from timetabling.timetables.page import VIEWS
from timetabling.timetables.school_grid import Line, Sheet, school_grid
from timetabling.timetables.shown import Shown, as_draft, as_saved
from timetabling.timetables.week_grid import WeekGrid, week_grid
from timetabling.wording.rules import rule_name

Marks = Mapping[Ref, Set[Slot]]


@dataclass(frozen=True)
class Side:
    timetable: Timetable
    shown: Shown
    marks: Marks


class Count(NamedTuple):
    name: str
    before: int
    after: int

    @property
    def change(self) -> int:
        return self.after - self.before


def comparison_context(before: Timetable, after: Timetable, view: str, key: str) -> dict[str, Any]:
    """Drafts are judged by today's data, and published versions by that of their day."""
    old, new = (as_saved(each) if each.valid_from else as_draft(each) for each in (before, after))
    differences = Differences(old, new)
    old_marks, new_marks = differences.marks()
    sides = Side(before, old, old_marks), Side(after, new, new_marks)
    kinds = [kind for kind in VIEWS if _names(sides, kind)] or ["class"]
    views = [(kind, gettext(VIEWS[kind])) for kind in kinds]
    context = {
        "pair": urlencode({"before": before.pk, "after": after.pk}),
        "legend": {"open_rule": gettext("Different")},
        "differences": differences,
        "counts": _counts(old, new),
        "views": [*views, ("school", gettext("Whole school"))],
    }
    if view == "school":
        return context | _whole_school(sides, "teacher" if key == "teacher" else "class")
    return context | _one_week(sides, next((each for each in kinds if each == view), kinds[0]), key)


def _names(sides: tuple[Side, Side], kind: RefKind) -> dict[str, str]:
    return {
        key: owner.name for side in sides for key, owner in owners(side.shown.school, kind).items()
    }


def _differs(sides: tuple[Side, Side], owner: Ref) -> bool:
    return any(owner in side.marks for side in sides)


def _one_week(sides: tuple[Side, Side], kind: RefKind, key: str) -> dict[str, Any]:
    names = _names(sides, kind)
    changed = {key: name for key, name in names.items() if _differs(sides, Ref(kind, key))}
    if key not in names:
        key = next(iter(changed or names), "")
    # The arrows skip those whose week is the same.
    stops = [each for each in names if each == key or not changed or each in changed]
    place = stops.index(key) if stops else 0
    owner = Ref(kind, key)

    def grid(side: Side) -> WeekGrid | None:
        if key not in owners(side.shown.school, kind):
            return None
        return week_grid(side.shown.lessons, owner, side.marks.get(owner, ()))

    return {
        "sides": [(side, grid(side)) for side in sides],
        "view": kind,
        "key": key,
        "changed": changed.items(),
        "same": [(key, name) for key, name in names.items() if key not in changed],
        "previous": stops[place - 1] if stops else "",
        "next": stops[(place + 1) % len(stops)] if stops else "",
    }


def _whole_school(sides: tuple[Side, Side], kind: RefKind) -> dict[str, Any]:
    """Each owner's two rows lie together, unless the two weeks have different columns."""
    order = {key: place for place, key in enumerate(_names(sides, kind))}
    tables: dict[object, tuple[Sheet, list[tuple[Line, bool]]]] = {}
    for side in sides:
        for sheet in school_grid(side.shown.lessons, kind, side.marks):
            _, rows = tables.setdefault((sheet.name, *sheet.days, len(sheet.periods)), (sheet, []))
            differing = (line for line in sheet.lines if _differs(sides, line.owner))
            rows.extend((line, side is sides[1]) for line in differing)
    return {
        "sides": [(side, None) for side in sides],
        "view": "school",
        "key": kind,
        "sheets": [
            (sheet, sorted(rows, key=lambda row: order[row[0].owner.key]))
            for sheet, rows in tables.values()
            if rows
        ],
    }


def _counts(before: Shown, after: Shown) -> list[Count]:
    old, new = before.evaluation.counts, after.evaluation.counts
    return [
        Count(rule_name(kind, gettext), old.get(kind, 0), new.get(kind, 0))
        for kind in EVERY_KIND
        if old.get(kind) or new.get(kind)
    ]
