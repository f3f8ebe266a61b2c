"""Rules on one contract's lessons: how many, where fixed, and in what blocks."""

from collections.abc import Iterator
from functools import lru_cache, partial
from itertools import count

from solver.rules.context import Context, limit_of
from solver.rules.grid import Words
from solver.rules.rows import UNLIMITED, Measure, Owner, Row, each_day
from solver.school import Contract, Ref


def contract_rows(context: Context) -> Iterator[Row]:
    for task, contract in enumerate(context.school.tasks):
        ref, who = Ref("contract", contract.whole), (Ref("contract", contract.key),)
        row = partial(Row, who=who, owners=(Owner((task,)),), windows=context.whole_days)
        lessons = contract.lessons

        if setting := context.setting("unplaced", ref):
            yield row(setting=setting, measure=Measure.BUSY, low=lessons, high=lessons)
        if contract.fixed and (setting := context.setting("fixed", ref)):
            yield row(
                setting=setting,
                measure=Measure.BUSY,
                windows=each_day(context.grid.words(contract.fixed)),
                low=len(contract.fixed),
                high=UNLIMITED,
            )
        yield from _daily_rows(context, task, contract)
        kind = "required_blocks" if contract.blocks_required else "suggested_blocks"
        lone_lesson = contract.separate and lessons == 1
        if contract.blocks and not lone_lesson and (setting := context.setting(kind, ref)):
            yield row(setting=setting, measure=Measure.PATTERN, sizes=contract.blocks)
        if (setting := context.setting("across_break", ref)) and (
            before_breaks := _before_breaks(context, contract)
        ):
            yield row(
                setting=setting,
                measure=Measure.PAIRS,
                windows=((before_breaks,),) * context.grid.days,
                high=limit_of(setting),
            )


def _daily_rows(context: Context, task: int, contract: Contract) -> Iterator[Row]:
    """Separate blocks may share a day as they like, unless their contract has an exception."""
    ref = Ref("contract", contract.whole)
    tasks = tuple(context.school.named(ref)) if contract.separate else (task,)
    if task != tasks[0]:
        return
    row = partial(Row, who=(ref,), owners=(Owner(tasks),), windows=context.whole_days, per_day=True)
    most = daily_limit(context, contract)
    if most is not None and (setting := context.setting("daily_limit", ref)):
        yield row(setting=setting, measure=Measure.BUSY, high=most)
    if contract.separate and not context.is_exception("split", ref):
        return
    if setting := context.setting("split", ref):
        yield row(setting=setting, measure=Measure.BLOCKS, high=1)


def daily_limit(context: Context, contract: Contract) -> int | None:
    """The most lessons that the contract may have in a day, if there is a limit.

    The school's default is meant for ordinary lessons. It leaves meetings and separate blocks
    alone, and gives way where a contract's own blocks, or its lessons on the days open to it,
    could not keep it.
    """
    setting = context.setting("daily_limit", Ref("contract", contract.whole))
    if not setting or not setting.limit:
        return None
    if setting.own_limit:
        return limit_of(setting)
    if contract.separate or not (contract.classes or contract.groups):
        return None
    return max(limit_of(setting), *contract.blocks, _fullest_day(context, contract))


def _fullest_day(context: Context, contract: Contract) -> int:
    """The most lessons in a day when they are spread as evenly as availability allows."""
    school = context.school
    slots = context.open_to(
        school.subject[contract.subject],
        *(school.teacher[key] for key in contract.teachers),
        *(school.resource[key] for key in contract.resources),
        *school.classes_of(contract),
    )
    return _evenly(contract.lessons, slots)


@lru_cache(maxsize=1024)
def _evenly(lessons: int, slots: Words) -> int:
    room = [word.bit_count() for word in slots]
    lessons = min(lessons, sum(room))
    return next(most for most in count() if sum(min(most, each) for each in room) >= lessons)


def _before_breaks(context: Context, contract: Contract) -> int:
    school, grid = context.school, context.grid
    bells = (school.bell_of(school_class) for school_class in school.classes_of(contract))
    periods = {grid.bit(*pause) for bell in bells if bell for pause in bell.breaks}
    return sum(1 << bit for bit in periods if bit is not None) & grid.joins
