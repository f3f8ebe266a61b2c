"""Seeded random schools built around a timetable, with every rule as tight as that allows."""

from dataclasses import replace
from decimal import Decimal
from random import Random

from solver.evaluate import evaluate
from solver.rules.catalog import KINDS
from solver.school import (
    Contract,
    Day,
    Group,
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


def known_school(seed, classes=None, strict=True):
    """A school and a complete timetable. With `strict`, preferences that it meets are required."""
    draw = Random(seed)
    shifts = tuple(Shift(periods=draw.randint(3, 5)) for _ in range(draw.choice((1, 1, 2))))
    week = Week(days=(Day(),) * draw.randint(4, 5), shifts=shifts)
    slots = list(week.slots())
    count = classes or draw.randint(3, 6)
    attended = {f"c{n}": draw.randrange(len(shifts)) for n in range(count)}
    teachers = [f"t{n}" for n in range(2 * count)]
    contracts, timetable, busy = [], {}, {}

    def book(wanted, lessons, takers, **who):
        free = [s for s in wanted if not any(s in busy.setdefault(t, set()) for t in takers)]
        start = draw.randrange(len(free) or 1)
        taken = (
            (free[start:] + free)[:lessons]
            if draw.random() < 0.4
            else draw.sample(free, min(lessons, len(free)))
        )
        if taken := frozenset(taken):
            key = f"k{len(contracts)}"
            subject = f"s{draw.randrange(6)}"
            contracts.append(Contract(key=key, subject=subject, lessons=len(taken), **who))
            timetable[key] = taken
            for taker in takers:
                busy[taker] |= taken

    groups = []
    for number, (key, shift) in enumerate(attended.items()):
        own = [slot for slot in slots if slot.shift == shift]
        near = (teachers * 2)[2 * number : 2 * number + 12]
        halves = [f"{key}-0", f"{key}-1"]
        groups += (
            Group(key=h, name=h, school_class=key, parts=frozenset({n}))
            for n, h in enumerate(halves)
        )
        for _ in range(draw.choice((6, 30, 30))):
            staff = tuple(dict.fromkeys(draw.sample(near, draw.choice((1, 1, 1, 1, 1, 2, 0)))))
            pupils, who = halves, {"classes": (key,)}
            other = f"c{(number + 1) % count}"
            if (kind := draw.random()) < 0.06:
                pupils = [draw.choice(halves)]
                who = {"groups": tuple(pupils)}
            elif kind < 0.14 and attended[other] == shift:
                pupils, who = [*halves, f"{other}-0", f"{other}-1"], {"classes": (key, other)}
            if draw.random() < 0.15:
                who["resources"] = {f"r{number // 3}": draw.choice((1, 1, 2))}
            book(own, draw.randint(1, 4), [*staff, *pupils], teachers=staff, **who)

    def away(used):
        share = draw.choice((0, 0.2, 0.6, 1))
        return frozenset(slot for slot in slots if slot not in used and draw.random() < share)

    def resource(key):
        users = [c for c in contracts if key in c.resources]
        loads = {s: sum(c.resources[key] for c in users if s in timetable[c.key]) for s in slots}
        used = {slot for slot in slots if loads[slot]}
        return Resource(key=key, name=key, quantity=max(1, *loads.values()), unavailable=away(used))

    rules = []
    for at, contract in enumerate(contracts):
        held = sorted(timetable[contract.key])
        days = [[s.period for s in held if s.day == day] for day in sorted({s.day for s in held})]
        if all(day[-1] - day[0] + 1 == len(day) for day in days) and draw.random() < 0.5:
            contract = replace(contract, blocks=tuple(map(len, days)), blocks_required=True)
        contracts[at] = replace(contract, fixed=frozenset(s for s in held if draw.random() < 0.05))
        if draw.random() < 0.6:
            rules.append(exception("daily_limit", "contract", contract.key, max(map(len, days))))
    school = School(
        week=week,
        teachers=tuple(Teacher(key=t, name=t, unavailable=away(busy.get(t, ()))) for t in teachers),
        classes=tuple(
            SchoolClass(key=key, name=key, parts=2, shifts=frozenset({shift}))
            for key, shift in attended.items()
        ),
        groups=tuple(groups),
        subjects=tuple(Subject(key=f"s{n}", name=f"s{n}") for n in range(6)),
        resources=tuple(resource(f"r{n}") for n in range(count // 3 + 1)),
        contracts=tuple(contracts),
        rules=tuple(rules),
    )
    return (_with_required_preferences(draw, school, timetable) if strict else school), timetable


def exception(kind, target_kind, key, limit, **more):
    targets = (Ref(target_kind, key),)
    return Rule(
        key=f"{kind}-{key}", kind=kind, targets=targets, parameters={"limit": limit}, **more
    )


def _with_required_preferences(draw, school, timetable):
    rules = [
        exception(kind, "teacher", teacher.key, limit, required=True, weight=Decimal(1))
        for teacher in school.teachers
        for kind, rule in KINDS.items()
        if rule.targets == ("teacher",) and rule.has_limit and draw.random() < 0.5
        for limit in [draw.randint(2, 4) if kind == "extra_days" else draw.randint(0, 1)]
    ]
    tried = evaluate(replace(school, rules=(*school.rules, *rules)), timetable)
    broken = {f"{violation.rule}-{violation.who[0].key}" for violation in tried.violations}
    return replace(school, rules=(*school.rules, *(r for r in rules if r.key not in broken)))
