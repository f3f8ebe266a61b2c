"""Two timetables side by side."""

from dataclasses import dataclass
from typing import Any, NamedTuple
from urllib.parse import urlencode

from django.utils.translation import gettext

from solver.rules.catalog import KINDS
from solver.school import Ref, Slot
from timetabling.timetables.differences import Differences
from timetabling.timetables.lessons import owners
from timetabling.timetables.models import Timetable
from timetabling.timetables.page import VIEWS
from timetabling.timetables.shown import Shown, as_draft, as_saved
from timetabling.timetables.week_grid import WeekGrid, week_grid
from timetabling.wording.rules import rule_name


@dataclass(frozen=True)
class Side:
    timetable: Timetable
    shown: Shown
    grid: WeekGrid | None  # None: its school has no such class, teacher or resource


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
    differing = {*old_marks, *new_marks}

    everyone = {kind: {**owners(old.school, kind), **owners(new.school, kind)} for kind in VIEWS}
    kinds = [kind for kind in VIEWS if everyone[kind]] or ["class"]
    kind = next((kind for kind in kinds if kind == view), kinds[0])
    names = {key: owner.name for key, owner in everyone[kind].items()}
    changed = [key for key in names if (kind, key) in differing]
    if key not in names:
        key = next(iter(changed or names), "")
    # The arrows skip those whose week is the same.
    stops = [each for each in names if each == key or not changed or (kind, each) in differing]
    place = stops.index(key) if stops else 0

    def side(timetable: Timetable, shown: Shown, marks: dict[Ref, set[Slot]]) -> Side:
        if key not in owners(shown.school, kind):
            return Side(timetable, shown, None)
        owner = Ref(kind, key)
        return Side(timetable, shown, week_grid(shown.lessons, owner, marks.get(owner, ())))

    return {
        "sides": [side(before, old, old_marks), side(after, new, new_marks)],
        "pair": urlencode({"before": before.pk, "after": after.pk}),
        "legend": {"open_rule": gettext("Different")},
        "differences": differences,
        "counts": _counts(old, new),
        "views": [(kind, gettext(VIEWS[kind])) for kind in kinds],
        "view": kind,
        "key": key,
        "changed": [(key, names[key]) for key in changed],
        "same": [(key, name) for key, name in names.items() if (kind, key) not in differing],
        "previous": stops[place - 1] if stops else "",
        "next": stops[(place + 1) % len(stops)] if stops else "",
    }


def _counts(before: Shown, after: Shown) -> list[Count]:
    old, new = before.evaluation.counts, after.evaluation.counts
    return [
        Count(rule_name(kind, gettext), old.get(kind, 0), new.get(kind, 0))
        for kind in KINDS
        if old.get(kind) or new.get(kind)
    ]
