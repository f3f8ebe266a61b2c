"""A small school with separate blocks, things switched off, rooms and statements."""

from dataclasses import replace
from decimal import Decimal

from solver.school import Contract, Group, Piece, Ref, Resource, Rule, Slot
from tests.schools.factories import small_school


def at(day, *periods):
    return frozenset(Slot(day, 0, period) for period in periods)


def rule(key, kind, targets="", **parameters):
    """`targets` is such as "teacher:ana block:maths-6a#7"."""
    refs = tuple(Ref(*each.split(":")) for each in targets.split())
    return Rule(key=key, kind=kind, targets=refs, parameters=parameters)


def soft(stated, weight):
    return replace(stated, required=False, weight=Decimal(weight))


PLACED = {
    "maths-6a#7": at(0, 0, 1),
    "maths-6a#8": at(2, 0),
    "maths-6b#1": at(1, 0),
    "maths-6b#2": at(3, 0),
    "history-6a": at(1, 0, 1) | at(3, 0),
    "history-6b": at(0, 0, 1) | at(2, 0),
}


def stated_school():
    school = small_school()
    whole = school.contract
    pieces = (Piece(key="7", tags=("lab; wet",)), Piece(key="8", fixed=at(2, 0)))
    off = (Piece(key="1"), Piece(key="2"), Piece(key="3", active=False))
    chain = "block:maths-6b#2 block:maths-6b#1 block:maths-6a#8"
    return replace(
        school,
        classes=(replace(school.classes[0], parts=2), school.classes[1]),
        groups=(Group(key="girls", name="Meninas", school_class="6a", parts=frozenset({0})),),
        resources=(Resource(key="lab", name="Laboratório"), Resource(key="hall", name="Salão")),
        contracts=(
            replace(whole["maths-6a"], separate=True, blocks=(2, 1), pieces=pieces),
            replace(whole["maths-6b"], separate=True, blocks=(1, 1, 1), pieces=off),
            whole["history-6a"],
            whole["history-6b"],
            Contract(key="extra", subject="history", lessons=2, groups=("girls",), active=False),
        ),
        rules=(
            soft(
                rule("apart", "min_days_between", "contract:maths-6a", limit=2, together=1),
                "0.9975",
            ),
            rule("lab", "room", "block:maths-6a#7 block:maths-6a#8 resource:lab"),
            soft(rule("hall", "home_room", "teacher:bruno resource:hall"), "0.5"),
            rule("early", "max_daily", "teacher:ana subject:maths", limit=2, slots=at(0, 0, 1)),
            rule("gaps", "max_gaps", "group:girls", limit=0, per="week"),
            rule("friday", "breaks", slots=at(3, 3) | at(4, 3)),
            rule("unused", "allowed_slots", "tag:outdoors", slots=frozenset()),
            replace(rule("chain", "consecutive", chain), active=False),
            replace(rule("order", "in_order", chain, first=2), active=False),
        ),
    )
