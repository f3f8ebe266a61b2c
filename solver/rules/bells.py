"""`bell_clash`: exact where bells have clock times, and cautious by sync group elsewhere."""

from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from typing import TypeAlias

from solver.rules.catalog import Setting
from solver.rules.context import Context
from solver.rules.rows import Measure, Owner, Row
from solver.school import PeriodTime, Ref

_Clock: TypeAlias = tuple[PeriodTime, ...]


def bell_rows(context: Context) -> Iterator[Row]:
    school = context.school
    # Joined classes follow the first one's bell, and meetings the school's first.
    bells = [school.bell_of(next(iter(school.classes_of(c)), None)) for c in school.tasks]
    clocks = [bell.times if bell else () for bell in bells]
    has_sync_groups = any(school_class.sync_groups for school_class in school.classes)
    for teacher in school.teachers:
        ref = Ref("teacher", teacher.key)
        if setting := context.setting("bell_clash", ref):
            yield from _by_clock(context, setting, ref, clocks, capacity=1)
            if has_sync_groups and not all(clocks[task] for task in context.owner(ref).tasks):
                yield from _by_sync_group(context, setting, ref)
    for resource in school.resources:
        ref = Ref("resource", resource.key)
        if setting := context.setting("bell_clash", ref):
            yield from _by_clock(context, setting, ref, clocks, resource.quantity)


def _by_sync_group(context: Context, setting: Setting, ref: Ref) -> Iterator[Row]:
    school, grid = context.school, context.grid
    days_by_division: dict[tuple[Owner, ...], set[int]] = defaultdict(set)
    for day in range(grid.days):
        groups: dict[int, list[int]] = defaultdict(list)
        for task in context.owner(ref).tasks:
            classes = school.classes_of(school.tasks[task])
            for group in {school_class.sync_groups.get(day, 0) for school_class in classes}:
                groups[group].append(task)
        if len(groups) > 1:
            days_by_division[tuple(sorted(Owner(tuple(t)) for t in groups.values()))].add(day)
    for owners, days in days_by_division.items():
        yield Row(
            setting=setting,
            who=(ref,),
            measure=Measure.SWITCHES,
            owners=owners,
            windows=tuple((grid.joins,) if day in days else () for day in range(grid.days)),
            per_day=True,
        )


def _by_clock(
    context: Context, setting: Setting, ref: Ref, clocks: list[_Clock], capacity: int
) -> Iterator[Row]:
    uses: dict[_Clock, list[tuple[int, int]]] = defaultdict(list)
    for task, amount in context.owner(ref).uses():
        if clocks[task]:
            uses[clocks[task]].append((task, amount))
    if len(uses) < 2:
        return
    owners = {clock: Owner(*zip(*used, strict=True)) for clock, used in uses.items()}
    row = partial(Row, setting=setting, who=(ref,), measure=Measure.OVERLOAD, per_day=True)
    for shape, window in _overlaps(context, list(uses)).items():
        yield row(
            owners=tuple(owners[clock] for clock, _ in shape),
            offsets=tuple(offset for _, offset in shape),
            windows=((window,),) * context.grid.days,
            capacity=capacity,
        )


def _overlaps(context: Context, clocks: list[_Clock]) -> dict[tuple[tuple[_Clock, int], ...], int]:
    """The periods that run at the same moment without being the same period.

    Each key gives the clocks involved and how many periods each is ahead of the earliest;
    its value holds the earliest's periods.
    """
    overlaps: dict[tuple[tuple[_Clock, int], ...], int] = defaultdict(int)
    for moment in sorted({time.start for clock in clocks for time in clock}):
        running = [
            (clock, bit)
            for clock in clocks
            for time in clock
            if time.start <= moment < time.end
            and (bit := context.grid.bit(time.shift, time.period)) is not None
        ]
        if len({bit for _, bit in running}) > 1:
            earliest = min(bit for _, bit in running)
            overlaps[tuple((clock, bit - earliest) for clock, bit in running)] |= 1 << earliest
    return overlaps
