"""Each rule's limits and importance, in a coordinator's words."""

from collections.abc import Callable, Mapping
from decimal import Decimal
from typing import NamedTuple, TypeAlias

from django.utils.formats import number_format
from django.utils.translation import gettext, ngettext

from solver.rules.catalog import FEWEST, KINDS, Setting
from solver.school import Week
from timetabling.entry.rules.rulebook import Overrides
from timetabling.wording import N_

Limit: TypeAlias = int | str | None

OFF, REQUIRED = "off", "required"


class Level(NamedTuple):
    name: str
    weight: int
    up_to: float  # the highest weight that goes by this name


LEVELS: Mapping[str, Level] = {
    "low": Level(N_("Low importance"), 1, 2),
    "medium": Level(N_("Medium importance"), 3, 6),
    "high": Level(N_("High importance"), 9, 12),
    "highest": Level(N_("Very high importance"), 30, float("inf")),
}


class Scale(NamedTuple):
    zero: str | None  # None: a limit of 0 is no limit
    words: Callable[[int], str]
    most: Callable[[Week], int]  # the highest limit worth offering


def _periods(week: Week) -> int:
    return sum(shift.periods for shift in week.shifts)


def _weekly_gaps(week: Week) -> int:
    return len(week.days) * sum(max(0, shift.periods - 2) for shift in week.shifts)


def _gaps(n: int) -> str:
    return ngettext("At most %(n)d gap a week", "At most %(n)d gaps a week", n)


def _times(n: int) -> str:
    return ngettext("At most %(n)d time a week", "At most %(n)d times a week", n)


def _periods_a_week(n: int) -> str:
    return ngettext("At most %(n)d period a week", "At most %(n)d periods a week", n)


def _days(n: int) -> str:
    return ngettext("At most %(n)d day a week", "At most %(n)d days a week", n)


def _shifts_a_day(n: int) -> str:
    return ngettext("At most %(n)d shift a day", "At most %(n)d shifts a day", n)


def _lessons_a_day(n: int) -> str:
    return ngettext("At most %(n)d lesson a day", "At most %(n)d lessons a day", n)


_NO_GAPS, _NEVER = N_("No gaps"), N_("Never allowed")

_SCALES: Mapping[str, Scale] = {
    "daily_limit": Scale(None, _lessons_a_day, _periods),
    "extra_days": Scale(N_("No working days"), _days, lambda week: len(week.days)),
    "extra_shifts": Scale(None, _shifts_a_day, lambda week: max(2, len(week.shifts))),
    "meal": Scale(_NEVER, _times, lambda week: len(week.days) * (len(week.shifts) - 1)),
    "period_gaps": Scale(_NO_GAPS, _gaps, _weekly_gaps),
    "shift_gaps": Scale(_NO_GAPS, _gaps, lambda week: len(week.days) * (len(week.shifts) - 2)),
    "day_gaps": Scale(_NO_GAPS, _gaps, lambda week: len(week.days) - 2),
    "across_break": Scale(_NEVER, _times, lambda week: len(week.days)),
    "class_gaps": Scale(_NO_GAPS, _gaps, _weekly_gaps),
    "late_starts": Scale(
        _NEVER, _periods_a_week, lambda week: len(week.days) * (_periods(week) - len(week.shifts))
    ),
}


def limits(kind: str, week: Week) -> list[Limit]:
    """The limits to choose from, strictest first."""
    scale = _SCALES[kind]
    first: list[Limit] = [FEWEST] if kind == "extra_days" else [0] if scale.zero else []
    return [*first, *range(1, scale.most(week) + 1), None]


def limit_name(kind: str, limit: Limit) -> str:
    scale = _SCALES[kind]
    if isinstance(limit, str):
        return gettext("The fewest days that hold the load")
    if limit:
        return scale.words(limit) % {"n": limit}
    return gettext(scale.zero) if limit == 0 and scale.zero else gettext("No limit")


def importances() -> dict[str, str]:
    levels = {key: gettext(level.name) for key, level in reversed(list(LEVELS.items()))}
    return {REQUIRED: gettext("Required rule"), **levels, OFF: gettext("Switched off")}


def importance_of(setting: Setting) -> str:
    if setting.active and setting.required:
        return REQUIRED
    if not setting.active or not setting.weight:
        return OFF
    return level_of(setting.weight)


def level_of(weight: Decimal | int) -> str:
    return next(key for key, level in LEVELS.items() if weight <= level.up_to)


def weight_for(kind: str, level: str) -> Decimal:
    """A rule keeps its built-in weight at the level where that lies."""
    built_in = KINDS[kind].weight
    return Decimal(built_in if built_in and level_of(built_in) == level else LEVELS[level].weight)


def custom_weight(setting: Setting) -> str:
    """The weight of a preference, if it is not the one that its level gives."""
    level = importance_of(setting)
    if setting.weight and level in LEVELS and setting.weight != weight_for(setting.kind, level):
        return number_format(setting.weight)
    return ""


def importance_name(setting: Setting) -> str:
    name, weight = importances()[importance_of(setting)], custom_weight(setting)
    return f"{name} ({weight})" if weight else name


def exception_name(setting: Setting, overrides: Overrides) -> str:
    """What an exception changes, given the setting that results from it."""
    # An inherited limit is worth saying only when its absence leaves the rule without effect.
    unlimited = KINDS[setting.kind].has_limit and setting.limit is None
    parts = [limit_name(setting.kind, setting.limit)] if unlimited or "limit" in overrides else []
    if overrides.keys() - {"limit"} or importance_of(setting) == OFF:
        parts.append(importance_name(setting))
    return " · ".join(parts) or gettext("As for the school")
