"""Why a setting cannot hold for a contract, in sentences."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from django.utils.translation import gettext

from solver.rules.context import Context
from solver.school import Bookable, Contract, Ref, School, Slot
from timetabling.entry.panel.words import title_of
from timetabling.wording.week import slot_name


def distribution_misfit(
    school: School, contract: Contract, blocks: Sequence[int], own_limit: int | None
) -> str | None:
    """Why these blocks and this daily limit cannot hold the contract's lessons, if they cannot."""
    days, longest = len(school.week.days), max(blocks, default=0)
    values = {
        "total": sum(blocks),
        "lessons": contract.lessons,
        "days": days,
        "size": longest,
        "limit": own_limit,
    }
    if blocks and sum(blocks) != contract.lessons:
        reason = gettext("The blocks add up to %(total)d, and the weekly lessons are %(lessons)d.")
    elif len(blocks) > days and not contract.separate:
        reason = gettext("Each block needs a day of its own, and the week has %(days)d.")
    elif longest > longest_block(school, contract):
        reason = gettext("A block of %(size)d is longer than the shift.")
    elif own_limit and longest > own_limit:
        reason = gettext("A block of %(size)d is above the daily limit of %(limit)d.")
    elif own_limit and own_limit * days < contract.lessons:
        reason = gettext("%(lessons)d lessons do not fit in %(days)d days at %(limit)d a day.")
    else:
        return None
    return reason % values


def longest_block(school: School, contract: Contract) -> int:
    classes = school.classes_of(contract)
    attended = (
        shift.periods
        for number, shift in enumerate(school.week.shifts)
        if all(each.shifts is None or number in each.shifts for each in classes)
    )
    return max(attended, default=0)


def fixing_obstacles(school: School, contract: Contract) -> dict[Slot, str]:
    """The slots in which the contract cannot have a fixed lesson, each with its reason."""
    return dict(_fixed_for_others(school, contract)) | blocked_slots(school, contract)


def blocked_slots(school: School, contract: Contract) -> dict[Slot, str]:
    """The slots in which it can have no lesson at all, each with its reason."""
    obstacles: dict[Slot, str] = {}
    for bookable in _bookables(school, contract):
        reason = gettext("%(name)s is unavailable.") % {"name": bookable.name}
        obstacles |= dict.fromkeys(school.blocked_slots(bookable), reason)
    return obstacles | dict.fromkeys(school.week.closed, gettext("The day lacks this period."))


def first_obstacle(school: School, contract: Contract, slots: Iterable[Slot]) -> str | None:
    obstacles = fixing_obstacles(school, contract)
    slot = min(obstacles.keys() & set(slots), default=None)
    if slot is None:
        return None
    values = {"slot": slot_name(school.week, slot, gettext), "reason": obstacles[slot]}
    return gettext("A lesson cannot be fixed on %(slot)s: %(reason)s") % values


def _bookables(school: School, contract: Contract) -> Iterator[Bookable]:
    yield school.subject[contract.subject]
    yield from (school.resource[key] for key in contract.resources)
    yield from (school.teacher[key] for key in contract.teachers)
    yield from school.classes_of(contract)


def _fixed_for_others(school: School, contract: Contract) -> Iterator[tuple[Slot, str]]:
    if contract.key not in school.task:  # switched off, or in separate blocks
        return
    contract = school.task[contract.key]
    context, own = Context(school), school.tasks.index(contract)
    # Who or what the contract shares with others, and how many can have it at once.
    shared = [
        *(
            (
                school.resource[key],
                context.owner(Ref("resource", key)),
                school.resource[key].quantity,
            )
            for key in contract.resources
        ),
        *(
            (school.teacher[key], context.owner(Ref("teacher", key)), 1)
            for key in contract.teachers
        ),
        *((each, part, 1) for each in school.classes_of(contract) for part in context.parts(each)),
    ]
    for bookable, owner, capacity in shared:
        uses = dict(owner.uses())
        if own not in uses:
            continue
        room, taken = capacity - uses.pop(own), Counter[Slot]()
        for task, amount in uses.items():
            other = school.tasks[task]
            for slot in other.fixed:
                taken[slot] += amount
                if taken[slot] > room:
                    values = {"name": bookable.name, "lesson": title_of(school, other)}
                    yield slot, gettext("%(name)s has %(lesson)s fixed there.") % values
