"""FET's days and hours as a week of one shift, with what their names tell."""

import re
import unicodedata
from collections.abc import Iterable
from itertools import pairwise

from solver.formats.fet.file import FetFile
from solver.formats.fet.names import shown
from solver.school import Bell, Day, PeriodTime, Shift, Slot, Week

# How the weekdays start, from Monday: English, Portuguese, Spanish and Romanian, French, Italian.
_WEEKDAYS = (
    "mon tue wed thu fri sat sun",
    "seg ter qua qui sex sab dom",
    "lun mar mie jue vie sab dom",
    "lun mar mie joi vin sam dum",
    "lun mar mer jeu ven sam dim",
    "lun mar mer gio ven sab dom",
)
_CLOCK = r"([01]?\d|2[0-3])[:.h]([0-5]\d)"
_FROM_TO = re.compile(rf"(?<!\d){_CLOCK}\s*(?:[-\u2013]|a|às|to)\s*{_CLOCK}(?!\d)")


def week_of(file: FetFile, closed: Iterable[Slot]) -> Week:
    names = list(shown(file.days).values())
    days = (Day(name=name, weekday=n) for name, n in zip(names, _weekdays(names), strict=True))
    return Week(
        days=tuple(days), shifts=(Shift(periods=len(file.hours)),), closed=frozenset(closed)
    )


def _weekdays(names: list[str]) -> list[int | None]:
    starts = [unicodedata.normalize("NFKD", n).encode("ascii", "ignore").decode() for n in names]
    starts = [name[:3].lower() for name in starts]
    for language in map(str.split, _WEEKDAYS):
        if len(set(starts) & set(language)) == len(names):
            return [language.index(start) for start in starts]
    return [None] * len(names)


def bells_of(file: FetFile) -> tuple[Bell, ...]:
    """A bell, if every hour is named like `07:30-08:20`."""
    times = []
    for name, period in file.hours.items():
        if not (match := _FROM_TO.search(name)):
            return ()
        hour, minute, last_hour, last_minute = map(int, match.groups())
        times.append(PeriodTime(0, period, hour * 60 + minute, last_hour * 60 + last_minute))
    if any(t.start >= t.end for t in times) or any(a.end > b.start for a, b in pairwise(times)):
        return ()
    return (Bell(key="bell", times=tuple(times)),)
