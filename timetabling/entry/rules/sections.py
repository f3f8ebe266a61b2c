"""Where each rule is shown, and where the data that it rests on is entered."""

from collections.abc import Mapping
from typing import NamedTuple

from solver.rules.catalog import KINDS
from solver.school import Week
from timetabling.wording import N_


class Section(NamedTuple):
    title: str
    kinds: tuple[str, ...]


SECTIONS = (
    Section(
        N_("Teachers"),
        ("period_gaps", "extra_days", "day_gaps", "extra_shifts", "meal", "shift_gaps"),
    ),
    Section(N_("Classes"), ("class_gaps", "late_starts", "subject_group")),
    Section(
        N_("Lessons"), ("daily_limit", "split", "across_break", "suggested_blocks", "undesired")
    ),
)
ADJUSTABLE = tuple(kind for section in SECTIONS for kind in section.kinds)
ALWAYS_REQUIRED = tuple(kind for kind in KINDS if kind not in ADJUSTABLE)


class Source(NamedTuple):
    route: str
    label: str


_CONTRACTS = Source("contracts", N_("See the contracts"))
_AVAILABILITY = Source("availability", N_("Mark availability"))
_DISTRIBUTIONS = Source("contracts", N_("Set distributions in each contract"))

SOURCES: Mapping[str, Source] = {
    "unplaced": _CONTRACTS,
    "teacher_clash": _CONTRACTS,
    "class_clash": Source("classes", N_("Divide classes into groups")),
    "resource_clash": Source("resources", N_("Set the resources' quantities")),
    "unavailable": _AVAILABILITY,
    "fixed": Source("contracts", N_("Fix lessons in each contract")),
    "required_blocks": _DISTRIBUTIONS,
    "bell_clash": Source("week", N_("Set the bells")),
    "undesired": _AVAILABILITY,
    "subject_group": Source("subjects", N_("Group similar subjects")),
    "suggested_blocks": _DISTRIBUTIONS,
    "across_break": Source("week", N_("Set the breaks")),
}

_FEWEST_SHIFTS = {"extra_shifts": 2, "meal": 2, "shift_gaps": 3}


def is_idle(kind: str, week: Week) -> bool:
    """The week has too few shifts for the rule to be broken."""
    return len(week.shifts) < _FEWEST_SHIFTS.get(kind, 0)
