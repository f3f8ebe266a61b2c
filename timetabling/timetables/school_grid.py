"""The whole school on one sheet: a row for each class or teacher, and a table for each shift."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from html import escape
from itertools import groupby

from django.utils.safestring import SafeString
from django.utils.translation import gettext

from solver.school import Ref, RefKind, Slot
from timetabling.timetables.lessons import Lesson, Lessons, owners, slot_id
from timetabling.timetables.week_grid import slot_states
from timetabling.wording.week import day_name, shift_name


@dataclass(frozen=True)
class Line:
    owner: Ref
    name: str
    cells: SafeString


@dataclass(frozen=True)
class Sheet:
    name: str  # empty where the school has one shift
    days: list[str]
    periods: list[str]
    lines: list[Line] = field(default_factory=list)
    signs: set[str] = field(default_factory=set)  # what the legend has to explain


def school_grid(
    lessons: Lessons,
    kind: RefKind,
    marked: Mapping[Ref, Collection[Slot]],
    *,
    editable: bool = False,
) -> list[Sheet]:
    """In an editable one, an owner with lessons left out has a row wherever they could go."""
    school, week = lessons.school, lessons.school.week
    days = [day_name(week, day, gettext) for day in range(len(week.days))]
    sheets = [
        Sheet(
            shift_name(week, number, gettext) if len(week.shifts) > 1 else "",
            days,
            [str(period + 1) for period in range(shift.periods)],
        )
        for number, shift in enumerate(week.shifts)
    ]
    slots = [[s for s in week.slots() if s.shift == shift] for shift in range(len(week.shifts))]
    for key, bookable in owners(school, kind).items():
        owner = Ref(kind, key)
        placed, states = lessons.of(owner), slot_states(school, bookable)
        wanted = set(placed)
        if editable and lessons.missing(owner) > 0:
            wanted |= lessons.within_reach(owner)
        for shift in {slot.shift for slot in wanted}:
            cells = _cells(slots[shift], placed, states, marked.get(owner, ()), sheets[shift].signs)
            sheets[shift].lines.append(Line(owner, bookable.name, cells))
    return [sheet for sheet in sheets if sheet.lines]


def _cells(
    slots: list[Slot],
    placed: Mapping[Slot, list[Lesson]],
    states: Mapping[Slot, str],
    marked: Collection[Slot],
    legend: set[str],
) -> SafeString:
    """Written here because a template takes several times as long over thousands of cells."""
    cells = []
    # Equal neighbours in a day become one wide cell, which gives a double room for its names.
    runs = groupby(slots, lambda s: (s.day, placed.get(s, []), states.get(s, ""), s in marked))
    for (_, lessons, state, mark), run in runs:
        first, *rest = run
        signs = (state, "marked" if mark else "", "" if first.period else "day-start")
        legend.update(signs, *(lesson.signs for lesson in lessons))
        css, content = " ".join(filter(None, signs)), "".join(map(_lesson, lessons))
        cells.append(
            f'<td colspan="{1 + len(rest)}" class="{css}" data-slot="{slot_id(first)}">'
            f"{content}</td>"
        )
    return SafeString("".join(cells))


def _lesson(lesson: Lesson) -> str:
    return (
        f'<div class="lesson {" ".join((lesson.colour, *lesson.signs))}"'
        f' data-contract="{escape(lesson.contract)}" title="{escape(lesson.title)}">'
        f"<b>{escape(lesson.short_subject)}</b> <span>{escape(lesson.short_line)}</span></div>"
    )
