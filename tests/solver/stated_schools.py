"""Seeded random schools with separate blocks, tags and every kind of stated rule."""

from dataclasses import replace
from decimal import Decimal
from random import Random

from solver.rules.statements import STATEMENTS
from solver.school import Ref, Rule
from tests.solver.random_schools import random_school, some

TAGS = ("lab", "sport", "hard")


def stated_school(seed, kinds=STATEMENTS, required=0.5):
    """One rule of each of these kinds, required with that chance."""
    draw, school = Random(seed), random_school(seed)
    school = replace(school, contracts=tuple(_varied(draw, c, school) for c in school.contracts))
    rules = (random_rule(draw, school, STATEMENTS[kind], required) for kind in kinds)
    return replace(school, rules=(*school.rules, *filter(None, rules)))


def _varied(draw, contract, school):
    contract = replace(contract, tags=tuple(some(draw, TAGS, 0.4)))
    if draw.random() < 0.4:
        return contract
    longest, blocks = max(shift.periods for shift in school.week.shifts), []
    while left := contract.lessons - sum(blocks):
        blocks.append(min(left, longest, draw.choice((1, 1, 2, 3))))
    return replace(
        contract, separate=True, blocks=tuple(blocks), blocks_required=True, fixed=frozenset()
    )


def random_rule(draw, school, statement, required):
    keys = {
        "teacher": list(school.teacher),
        "class": list(school.school_class),
        "group": list(school.group),
        "subject": list(school.subject),
        "contract": [contract.key for contract in school.contracts],
        "block": [task.key for task in school.tasks if task.separate],
        "tag": TAGS,
    }
    targets = []
    if statement.needs:
        if not school.resources:
            return None
        targets.append(Ref("resource", draw.choice(school.resources).key))
    kinds = [kind for kind in statement.targets if keys.get(kind)]
    if statement.key == "min_periods_between_tags":
        kinds = ["tag"]
    if kinds:
        kind = draw.choice(kinds)
        wanted = max(statement.least - len(targets), draw.choice((0, 1, 2, 2, 3)))
        wanted = min(wanted, statement.most or wanted, len(keys[kind]))
        targets += [Ref(kind, key) for key in draw.sample(keys[kind], wanted)]
    if len(targets) < statement.least:
        return None
    hard = draw.random() < required
    return Rule(
        key=f"stated-{statement.key}",
        kind=statement.key,
        targets=tuple(targets),
        parameters={field.name: _value(draw, school, field) for field in statement.fields},
        required=hard,
        weight=None if hard else Decimal(draw.choice(("0.95", "1", "4"))),
    )


def _value(draw, school, field):
    if field.type == "choice":
        return draw.choice(field.choices)
    if field.type == "flag":
        return draw.randint(0, 1)
    if field.default is not None and draw.random() < 0.6:
        return field.default
    if field.type == "slots":
        slots = list(school.week.slots())
        return frozenset((*some(draw, slots, draw.choice((0.1, 0.6))), draw.choice(slots)))
    return field.low + draw.randint(0, 2)
