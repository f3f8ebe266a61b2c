"""Seeded random schools and timetables that use every rule."""

from decimal import Decimal
from random import Random

from solver.rules.catalog import FEWEST, KINDS
from solver.school import (
    Bell,
    Break,
    Contract,
    Day,
    Group,
    PeriodTime,
    Ref,
    Resource,
    Rule,
    School,
    SchoolClass,
    Shift,
    Subject,
    Teacher,
    Week,
)

HOP_LIMITS = {
    "extra_days": (1, 2, 3),
    "extra_shifts": (1, 2),
    "meal": (0,),
    "period_gaps": (0, 0, 2),
    "shift_gaps": (0, 1),
    "day_gaps": (0, 1),
    "daily_limit": (1, 2, 3),
    "across_break": (0,),
}


def random_school(seed, *, hop_only=False):
    """With `hop_only`, a school that HOP XML can hold exactly."""
    draw = Random(seed)
    periods = draw.randint(2, 6)
    shifts = tuple(
        Shift(periods=periods if hop_only else draw.randint(1, 6))
        for _ in range(draw.randint(1, 3))
    )
    week = Week(days=(Day(),) * draw.randint(3, 6), shifts=shifts)
    slots = list(week.slots())
    if not hop_only:
        week = Week(days=week.days, shifts=shifts, closed=frozenset(some(draw, slots, 0.03)))

    def bookable(number):
        unavailable = frozenset(some(draw, slots, draw.choice((0, 0.15))))
        undesired = frozenset(some(draw, slots, 0.1)) - unavailable
        return {
            "key": str(number),
            "name": f"n{number}",
            "unavailable": unavailable,
            "undesired": undesired,
        }

    bells = tuple(random_bell(draw, str(n), shifts, timed=not hop_only) for n in range(3))
    classes = tuple(
        SchoolClass(
            **bookable(n),
            bell=draw.choice(bells).key,
            sync_groups={day: draw.randint(1, 2) for day in some(draw, range(len(week.days)), 0.3)},
            parts=1 if hop_only else draw.choice((1, 1, 3)),
            shifts=None if hop_only else draw.choice((None, frozenset({len(shifts) - 1}))),
        )
        for n in range(draw.randint(2, 4))
    )
    groups = tuple(
        Group(key=f"{c.key}-{n}", name="g", school_class=c.key, parts=frozenset(parts))
        for c in classes
        if c.parts > 1
        for n, parts in enumerate(({0}, {1, 2}, {0, 1}))
    )
    parts = {
        "teachers": tuple(Teacher(**bookable(n)) for n in range(draw.randint(2, 6))),
        "subjects": tuple(Subject(**bookable(n), group=draw.randint(0, 2)) for n in range(5)),
        "resources": tuple(Resource(**bookable(n), quantity=draw.randint(1, 3)) for n in range(2)),
        "classes": classes,
        "groups": groups,
    }
    contracts = tuple(
        random_contract(draw, str(n), slots, parts, hop_only) for n in range(draw.randint(4, 14))
    )
    rules = tuple(random_rules(draw, parts["teachers"], contracts, hop_only))
    return School(week=week, bells=bells, contracts=contracts, rules=rules, **parts)


def some(draw, items, share):
    return [item for item in items if draw.random() < share]


def random_bell(draw, key, shifts, timed):
    periods = [(n, period) for n, shift in enumerate(shifts) for period in range(shift.periods)]
    delay, length = draw.choice((0, 20, 50)), draw.choice((40, 50))
    starts = [(s, p, 400 + 320 * s + delay + length * p) for s, p in periods]
    times = tuple(PeriodTime(s, p, start, start + length) for s, p, start in starts)
    inner = [(s, p) for s, p in periods if p + 1 < shifts[s].periods]
    return Bell(
        key=key,
        times=times if timed and draw.random() < 0.8 else (),
        breaks=frozenset(Break(*period) for period in some(draw, inner, 0.3)),
    )


def random_contract(draw, key, slots, parts, hop_only):
    def keys(kind, *counts):
        count = min(draw.choice(counts), len(parts[kind]))
        return tuple(item.key for item in draw.sample(parts[kind], count))

    blocks = tuple(draw.randint(1, 2) for _ in range(draw.randint(1, 3)))
    groups = keys("groups", 0, 0, 1)
    return Contract(
        key=key,
        subject=draw.choice(parts["subjects"]).key,
        lessons=sum(blocks),
        teachers=keys("teachers", 1, 1, 1, 2),
        classes=() if groups else keys("classes", 1, 1, 1, 2, 1 if hop_only else 0),
        groups=groups,
        resources={key: draw.randint(1, 2) for key in keys("resources", 0, 0, 1)},
        blocks=blocks if draw.random() < 0.6 else (),
        blocks_required=draw.random() < 0.4,
        fixed=frozenset(draw.sample(slots, draw.random() < 0.15)),
    )


def random_rules(draw, teachers, contracts, hop_only):
    for kind, limits in HOP_LIMITS.items():
        target = KINDS[kind].targets[0]
        for item in some(draw, teachers if target == "teacher" else contracts, 0.7):
            yield Rule(
                key=f"{kind}-{item.key}",
                kind=kind,
                targets=(Ref(target, item.key),),
                parameters={"limit": draw.choice(limits)},
            )
    if hop_only:
        return
    defaults = {"class_gaps": 0, "late_starts": 0, "daily_limit": 2, "extra_days": FEWEST}
    for kind, limit in defaults.items():
        yield Rule(key=kind, kind=kind, parameters={"limit": limit})
    for kind in some(draw, [key for key, kind in KINDS.items() if kind.weight], 0.4):
        weight = Decimal(draw.randint(1, 9000)) / 1000
        yield Rule(key=f"own-{kind}", kind=kind, weight=weight, required=draw.random() < 0.3)


def random_timetable(seed, school):
    """Clumped into blocks, with clashes, and now and then a lesson short."""
    draw = Random(seed)
    slots = list(school.week.slots())
    timetable = {}
    for contract in school.contracts:
        held = set(contract.fixed)
        while len(held) < min(len(slots), contract.lessons - (draw.random() < 0.1)):
            first = draw.randrange(len(slots))
            held.update(
                slots[first : first + min(draw.randint(1, 2), contract.lessons - len(held))]
            )
        timetable[contract.key] = frozenset(held)
    return timetable
