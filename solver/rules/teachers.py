"""Rules on the shape of a teacher's week."""

from collections.abc import Iterator
from functools import partial

from solver.rules.catalog import FEWEST
from solver.rules.context import Context, limit_of
from solver.rules.fewest_days import fewest_days
from solver.rules.rows import Measure, Row
from solver.school import Ref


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
                ignored=context.excused(teacher),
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
