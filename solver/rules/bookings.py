"""Rules on who and what is booked when: clashes and availability."""

from collections.abc import Iterator

from solver.rules.context import Context
from solver.rules.rows import Measure, Owner, Row, each_day
from solver.school import Bookable, Ref


def booking_rows(context: Context) -> Iterator[Row]:
    school = context.school
    for teacher in school.teachers:
        ref = Ref("teacher", teacher.key)
        yield from _clashes(context, "teacher_clash", ref, context.owner(ref))
        yield from _availability(context, teacher, (ref,), context.owner(ref))
    for school_class in school.classes:
        ref = Ref("class", school_class.key)
        for part in context.parts(school_class):
            yield from _clashes(context, "class_clash", ref, part)
        yield from _availability(context, school_class, (ref,), context.owner(ref))
    for resource in school.resources:
        ref = Ref("resource", resource.key)
        yield from _clashes(context, "resource_clash", ref, context.owner(ref), resource.quantity)
        yield from _availability(context, resource, (ref,), context.owner(ref))
    # A subject is taught in many places at once, and each of its lessons counts.
    for task, contract in enumerate(school.tasks):
        who = (Ref("subject", contract.subject), Ref("contract", contract.key))
        yield from _availability(context, school.subject[contract.subject], who, Owner((task,)))


def _clashes(
    context: Context, kind: str, ref: Ref, owner: Owner, capacity: int = 1
) -> Iterator[Row]:
    setting = context.setting(kind, ref)
    if setting and sum(amount for _, amount in owner.uses()) > capacity:
        yield Row(
            setting=setting,
            who=(ref,),
            measure=Measure.OVERLOAD,
            owners=(owner,),
            windows=context.whole_days,
            capacity=capacity,
            per_day=True,
        )


def _availability(
    context: Context, bookable: Bookable, who: tuple[Ref, ...], owner: Owner
) -> Iterator[Row]:
    blocked = context.blocked(bookable)
    marked = context.grid.words(bookable.undesired)
    undesired = tuple(word & ~worse for word, worse in zip(marked, blocked, strict=True))
    for kind, words in (("unavailable", blocked), ("undesired", undesired)):
        if any(words) and owner.tasks and (setting := context.setting(kind, who[0])):
            yield Row(
                setting=setting,
                who=who,
                measure=Measure.BUSY,
                owners=(owner,),
                windows=each_day(words),
            )
