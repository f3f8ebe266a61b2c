"""How much a statement matters. Switching it off is apart, so that it keeps its weight."""

from decimal import Decimal

from django.utils.formats import number_format
from django.utils.translation import gettext

from solver.rules.catalog import stated
from solver.school import Rule
from timetabling.entry.rules.choices import LEVELS, OFF, REQUIRED, importances, level_of


def choices() -> dict[str, str]:
    return {key: name for key, name in importances().items() if key != OFF}


def of(rule: Rule) -> str:
    weight = stated(rule).weight
    return REQUIRED if weight is None else level_of(weight)


def name(rule: Rule) -> str:
    level, weight = of(rule), stated(rule).weight
    if weight is None:
        return gettext("Required rule")
    words = gettext(LEVELS[level].name)
    return words if weight == LEVELS[level].weight else f"{words} ({number_format(weight)})"


def weight_of(level: str) -> Decimal | None:
    return None if level == REQUIRED else Decimal(LEVELS[level].weight)
