"""The week that a spreadsheet does not give: five days, and periods enough for everyone."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from math import ceil

from solver.formats.spreadsheet.entries import Name
from solver.formats.spreadsheet.names import fold, natural_order
from solver.formats.spreadsheet.vocabulary import SHIFTS, shifts_in
from solver.school import Contract, Day, Shift, Week

DAYS = 5
_LEAST_PERIODS = 4  # leaves a small school room for doubles


def shift_keys(name: Name | None) -> tuple[str, ...]:
    """Those of `SHIFTS`, or else the name itself."""
    return (shifts_in(name.text, alone=True) or (fold(name.text),)) if name else ()


def shifts_of(names: Iterable[Name]) -> dict[str, str]:
    """Names by key, in the order of the day. The host names the usual ones by their position."""
    typed: dict[str, str] = {}
    for name in names:
        for key in (keys := shift_keys(name)):
            whole = len(keys) == 1 and (len(name.text) > 4 or key not in SHIFTS)
            typed[key] = typed.get(key) or (name.text if whole else "")
    order = [key for key in SHIFTS if key in typed]
    order += sorted(typed.keys() - set(SHIFTS), key=natural_order)
    usual = tuple(order) == SHIFTS[: len(order)]
    return {key: "" if usual else typed[key] or key.title() for key in order}


def week_for(
    shifts: Mapping[str, str],
    attended: Mapping[str, frozenset[int] | None],
    contracts: Sequence[Contract],
) -> Week:
    everywhere = frozenset(range(len(shifts) or 1))
    loads: dict[tuple[str, str], Counter[frozenset[int]]] = {}
    for contract in contracts:
        where = everywhere.intersection(*(attended[key] or everywhere for key in contract.classes))
        for kind, keys in (("class", contract.classes), ("teacher", contract.teachers)):
            for key in keys:
                loads.setdefault((kind, key), Counter())[where or everywhere] += contract.lessons
    periods = [_LEAST_PERIODS] * len(everywhere)
    needs = {
        (where, sum(lessons for inner, lessons in load.items() if inner <= where))
        for load in loads.values()
        for where in (*load, everywhere)
    }
    for where, lessons in sorted(needs, key=lambda need: (len(need[0]), sorted(need[0]), need[1])):
        for _ in range(ceil(lessons / DAYS) - sum(periods[shift] for shift in where)):
            periods[min(sorted(where), key=periods.__getitem__)] += 1
    return Week(
        days=tuple(Day(weekday=day) for day in range(DAYS)),
        shifts=tuple(
            Shift(key=key if key in SHIFTS else "", name=name, periods=count)
            for (key, name), count in zip(shifts.items() or [("", "")], periods, strict=True)
        ),
    )
