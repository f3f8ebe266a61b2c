"""The fewest days that can hold a teacher's load. It is a lower bound: others may need more."""

from functools import reduce
from itertools import accumulate
from operator import or_
from typing import NamedTuple

from solver.rules.context import Context, limit_of
from solver.rules.contracts import daily_limit
from solver.rules.grid import Words
from solver.school import Contract, Ref, Teacher


class _Load(NamedTuple):
    lessons: int
    blocks: int
    most_a_day: int
    open: Words  # where the teacher and the classes are all at school


def fewest_days(context: Context, teacher: Teacher) -> int:
    ref, shifts = Ref("teacher", teacher.key), context.grid.shifts
    contracts = (context.school.tasks[task] for task in context.owner(ref).tasks)
    loads = [_load(context, teacher, contract) for contract in contracts if contract.lessons]
    setting = context.setting("extra_shifts", ref)
    shifts_a_day = limit_of(setting) if setting and setting.limit else len(shifts)
    # Lessons that only one shift can hold bring the teacher in for that shift on so many days.
    visits = [
        _days(context, [load for load in loads if not reduce(or_, load.open) & ~shift], 1)
        for shift in shifts
    ]
    return max(1, _days(context, loads, shifts_a_day), *visits, -(-sum(visits) // shifts_a_day))


def _load(context: Context, teacher: Teacher, contract: Contract) -> _Load:
    return _Load(
        contract.lessons,
        len(contract.blocks),
        daily_limit(context, contract) or contract.lessons,
        context.open_to(teacher, *context.school.classes_of(contract)),
    )


def _days(context: Context, loads: list[_Load], shifts_a_day: int) -> int:
    if not loads:
        return 0
    room = []
    for day in range(context.grid.days):
        possible = reduce(or_, (load.open[day] for load in loads))
        shifts = sorted((possible & shift).bit_count() for shift in context.grid.shifts)
        room.append(min(sum(shifts[-shifts_a_day:]), sum(load.most_a_day for load in loads)))
    lessons = sum(load.lessons for load in loads)
    for_all = 1 + sum(held < lessons for held in accumulate(sorted(room, reverse=True)))
    return max(for_all, *(max(load.blocks, -(-load.lessons // load.most_a_day)) for load in loads))
