"""Rules on the shape of a teacher's week."""

from collections.abc import Iterator
from functools import partial
from itertools import accumulate

from solver.rules.catalog import FEWEST
from solver.rules.context import Context, limit_of
from solver.rules.contracts import daily_limit
from solver.rules.rows import Measure, Row
from solver.school import Contract, Ref, Teacher


def teacher_rows(context: Context) -> Iterator[Row]:
    grid = context.grid
    before_next_shift = grid.whole_day >> 1 & ~grid.joins
    for teacher in context.school.teachers:
        ref = Ref("teacher", teacher.key)
        owner = context.owner(ref)
        if not owner.tasks:
            continue
        row = partial(Row, who=(ref,), owners=(owner,), windows=context.shifts)

        if setting := context.setting("extra_days", ref):
            most = fewest_days(context, teacher) if setting.limit == FEWEST else limit_of(setting)
            if most < grid.days:
                yield row(
                    setting=setting, measure=Measure.USED, windows=context.whole_days, high=most
                )
        setting = context.setting("extra_shifts", ref)
        if setting and 0 < limit_of(setting) < len(grid.shifts):
            yield row(setting=setting, measure=Measure.USED, high=limit_of(setting), per_day=True)
        if before_next_shift and (setting := context.setting("meal", ref)):
            yield row(
                setting=setting,
                measure=Measure.PAIRS,
                windows=((before_next_shift,),) * grid.days,
                high=limit_of(setting),
            )
        if setting := context.setting("period_gaps", ref):
            yield row(
                setting=setting,
                measure=Measure.GAPS,
                ignored=context.blocked(teacher),
                high=limit_of(setting),
            )
        if len(grid.shifts) > 2 and (setting := context.setting("shift_gaps", ref)):
            yield row(setting=setting, measure=Measure.WINDOW_GAPS, high=limit_of(setting))
        setting = context.setting("day_gaps", ref)
        if setting and limit_of(setting) < grid.days - 2:
            yield row(
                setting=setting,
                measure=Measure.DAY_GAPS,
                windows=context.whole_days,
                high=limit_of(setting),
            )


def fewest_days(context: Context, teacher: Teacher) -> int:
    """The fewest days that can hold the load, given availability, daily limits and blocks."""
    tasks = context.owner(Ref("teacher", teacher.key)).tasks
    contracts = [context.school.contracts[task] for task in tasks]
    limits = [daily_limit(context, contract) or contract.lessons for contract in contracts]
    room = (
        min(_periods_open(context, teacher, contracts, day), sum(limits))
        for day in range(context.grid.days)
    )
    load = sum(contract.lessons for contract in contracts)
    for_load = 1 + sum(held < load for held in accumulate(sorted(room, reverse=True)))
    for_contracts = (
        max(len(contract.blocks), -(-contract.lessons // limit))
        for contract, limit in zip(contracts, limits, strict=True)
        if limit
    )
    return max([for_load, *for_contracts])


def _periods_open(context: Context, teacher: Teacher, contracts: list[Contract], day: int) -> int:
    """How many lessons the teacher could give on that day, to classes that are at school."""
    possible = 0
    for contract in contracts:
        blocked = context.blocked(teacher)[day]
        for school_class in context.school.classes_of(contract):
            blocked |= context.blocked(school_class)[day]
        possible |= ~blocked
    shifts = sorted(((possible & shift).bit_count() for shift in context.grid.shifts), reverse=True)
    setting = context.setting("extra_shifts", Ref("teacher", teacher.key))
    return sum(shifts[: limit_of(setting)] if setting and setting.limit else shifts)
