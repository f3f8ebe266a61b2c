"""What a new week would cost, in words."""

from collections.abc import Iterator, Sequence

from django.utils.formats import date_format
from django.utils.translation import ngettext

from timetabling.entry.consequences import Consequence
from timetabling.entry.week.reshaping import Losses


def warnings_of(losses: Losses, draft: Sequence[tuple[str, int]]) -> Iterator[Consequence]:
    """`draft` names each contract that loses lessons of the draft timetable, with how many."""
    if count := _total(losses.fixed):
        text = ngettext(
            "%(count)d fixed lesson is no longer fixed",
            "%(count)d fixed lessons are no longer fixed",
            count,
        )
        yield Consequence(text % {"count": count}, _counted(losses.fixed))
    if count := _total(draft):
        text = ngettext(
            "%(count)d lesson of the draft timetable loses its place",
            "%(count)d lessons of the draft timetable lose their place",
            count,
        )
        yield Consequence(text % {"count": count}, _counted(draft))
    if count := _total(losses.marks):
        text = ngettext(
            "%(count)d availability mark is removed",
            "%(count)d availability marks are removed",
            count,
        )
        yield Consequence(text % {"count": count}, _counted(losses.marks))
    if count := len(losses.rules):
        text = ngettext(
            "%(count)d rule loses all its periods, and is deleted",
            "%(count)d rules lose all their periods, and are deleted",
            count,
        )
        yield Consequence(text % {"count": count}, losses.rules)
    if count := len(losses.rule_periods):
        text = ngettext(
            "%(count)d rule loses some of its periods",
            "%(count)d rules lose some of their periods",
            count,
        )
        yield Consequence(text % {"count": count}, _counted(losses.rule_periods))
    if count := len(losses.lose_a_shift):
        text = ngettext("%(count)d class loses a shift", "%(count)d classes lose a shift", count)
        yield Consequence(text % {"count": count}, losses.lose_a_shift)
    if count := len(losses.lose_every_shift):
        text = ngettext(
            "%(count)d class is left without a shift, and will attend all of them",
            "%(count)d classes are left without a shift, and will attend all of them",
            count,
        )
        yield Consequence(text % {"count": count}, losses.lose_every_shift)
    if count := len(losses.too_spread):
        text = ngettext(
            "%(count)d contract is spread over more days than the week will have",
            "%(count)d contracts are spread over more days than the week will have",
            count,
        )
        yield Consequence(text % {"count": count}, losses.too_spread)
    if count := len(losses.dates):
        text = ngettext(
            "%(count)d date that follows a removed day leaves the calendar",
            "%(count)d dates that follow a removed day leave the calendar",
            count,
        )
        dates = [f"{date_format(day.date, 'SHORT_DATE_FORMAT')} {day.name}" for day in losses.dates]
        yield Consequence(text % {"count": count}, dates)
    if count := len(losses.bells_delayed):
        text = ngettext(
            "On %(count)d bell, a later shift is delayed to make room",
            "On %(count)d bells, a later shift is delayed to make room",
            count,
        )
        yield Consequence(text % {"count": count}, losses.bells_delayed)


def _total(losses: Sequence[tuple[str, int]]) -> int:
    return sum(count for _, count in losses)


def _counted(losses: Sequence[tuple[str, int]]) -> list[str]:
    return [f"{name} ({count})" for name, count in losses]
