"""Teachers available against classes to be taught, laid out as a week."""

from typing import NamedTuple

from django.utils.translation import gettext

from solver.diagnose.supply import Supply, slot_supply
from solver.school import School, Slot
from timetabling.wording.week import day_name, shift_name

LITTLE_TO_SPARE = 2  # teachers


class Cell(NamedTuple):
    supply: Supply
    heat: str


class Shift(NamedTuple):
    name: str
    periods: list[list[Cell | None]]  # None where no class can have a lesson


class HeatMap(NamedTuple):
    days: list[tuple[str, str]]  # the name and the short name
    shifts: list[Shift]


def heat_map(school: School) -> HeatMap:
    week, days = school.week, range(len(school.week.days))
    cells = {
        slot: Cell(each, _heat(each)) for slot, each in slot_supply(school).items() if each.classes
    }
    return HeatMap(
        [(day_name(week, d, gettext), day_name(week, d, gettext, short=True)) for d in days],
        [
            Shift(
                shift_name(week, number, gettext),
                [[cells.get(Slot(d, number, p)) for d in days] for p in range(shift.periods)],
            )
            for number, shift in enumerate(week.shifts)
            if any(slot.shift == number for slot in cells)
        ],
    )


def _heat(supply: Supply) -> str:
    if supply.short:
        return "short"
    spare = supply.teachers - supply.classes
    if spare <= 0:
        return "none"
    return "little" if spare <= LITTLE_TO_SPARE else "ample"
