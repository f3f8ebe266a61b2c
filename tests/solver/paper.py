"""Tiny schools for cases that can be checked on paper.

The week has five days and three shifts of three periods. A slot is written as three digits:
"102" is the second day, first shift, third period.
"""

from solver.school import (
    Contract,
    Day,
    Ref,
    Rule,
    School,
    SchoolClass,
    Shift,
    Slot,
    Subject,
    Teacher,
    Week,
)

WEEK = Week(days=(Day(),) * 5, shifts=(Shift(periods=3),) * 3)
ANA = Ref("teacher", "ana")


def at(text):
    return frozenset(Slot(*map(int, slot)) for slot in text.split())


def contract(key, lessons, teacher="ana", school_class="6a", **more):
    more = {"subject": "maths", "teachers": (teacher,), "classes": (school_class,), **more}
    return Contract(key=key, lessons=lessons, **more)


def limit(kind, value, *targets, **more):
    return Rule(key=kind, kind=kind, targets=targets, parameters={"limit": value}, **more)


def school(*contracts, **changed):
    """Ana and Bia, classes 6a and 6b, maths and art. Items in `changed` replace those by key."""
    usual = {
        "teachers": [Teacher(key=key, name=key) for key in ("ana", "bia")],
        "classes": [SchoolClass(key=key, name=key) for key in ("6a", "6b")],
        "subjects": [Subject(key=key, name=key) for key in ("maths", "art")],
    }
    for kind, items in usual.items():
        changed[kind] = tuple({i.key: i for i in (*items, *changed.get(kind, ()))}.values())
    return School(**{"week": WEEK, "contracts": contracts, **changed})
