"""Each choice on the pages, sent as a browser sends it, changes how a timetable is judged."""

from decimal import Decimal

import pytest

from solver import school as plain
from solver.evaluate import evaluate
from solver.rules.catalog import KINDS
from solver.school import Slot
from tests.entry.rules.steps import submit, url
from tests.schools.factories import make_term
from timetabling.entry.rules.sections import ADJUSTABLE, ALWAYS_REQUIRED, SOURCES
from timetabling.schools.store import load_school

# Ana and 6º A break every rule that can be adjusted, and Bruno and 6º B do the same.
LESSONS = {
    "maths": {(0, 0, 1), (0, 0, 3), (0, 1, 0), (2, 0, 0), (2, 0, 1), (2, 2, 0)},
    "physics": {(0, 2, 0)},
}
PAIRS = (("ana", "6a"), ("bruno", "6b"))
TIMETABLE = {
    f"{subject}-{key}": frozenset(map(Slot._make, slots))
    for subject, slots in LESSONS.items()
    for _, key in PAIRS
}
SCHOOL = plain.School(
    week=plain.Week(
        days=tuple(plain.Day(weekday=day) for day in range(5)),
        shifts=(plain.Shift(periods=4),) * 3,
    ),
    bells=(plain.Bell(key="bell", breaks=frozenset({plain.Break(0, 0)})),),
    teachers=tuple(
        plain.Teacher(key=key, name=key, undesired=frozenset({Slot(0, 0, 1)})) for key, _ in PAIRS
    ),
    classes=tuple(plain.SchoolClass(key=key, name=key) for _, key in PAIRS),
    subjects=tuple(plain.Subject(key=key, name=key, group=1) for key in LESSONS),
    contracts=tuple(
        plain.Contract(
            key=f"{subject}-{key}",
            subject=subject,
            lessons=len(slots),
            teachers=(teacher,),
            classes=(key,),
            blocks=(2, 2, 2) if subject == "maths" else (),
        )
        for subject, slots in LESSONS.items()
        for teacher, key in PAIRS
    ),
)
# A limit that the timetable passes, and the least that it keeps.
LIMITS = {
    "daily_limit": ("2", "3"),
    "extra_days": ("1", "2"),
    "extra_shifts": ("2", "3"),
    **dict.fromkeys(
        ("meal", "period_gaps", "shift_gaps", "day_gaps", "across_break", "class_gaps"), ("0", "1")
    ),
    "late_starts": ("0", "1"),
}
FIRST = {"teacher": "ana", "class": "6a", "contract": "maths-6a"}


def broken(term, kind):
    """For each who breaks the rule, what one violation costs, or "required"."""
    return {
        violation.who[0].key: "required" if violation.required else violation.cost / violation.count
        for violation in evaluate(load_school(term), TIMETABLE).violations
        if violation.rule == kind
    }


def test_every_rule_is_either_adjustable_or_explained():
    assert sorted(ADJUSTABLE + ALWAYS_REQUIRED) == sorted(KINDS)
    assert all(KINDS[kind].weight is None and kind in SOURCES for kind in ALWAYS_REQUIRED)


@pytest.mark.parametrize("kind", ADJUSTABLE)
def test_a_default_and_an_exception_reach_the_evaluation(school, editor, client_of, kind):
    term, client = make_term(school, SCHOOL), client_of(editor)
    page = url("rule", term, kind)
    if KINDS[kind].has_limit:
        strict, loose = LIMITS[kind]
        submit(client, page, limit=loose)
        assert not broken(term, kind)
        submit(client, page, limit=strict)
    assert list(broken(term, kind).values()) == [KINDS[kind].weight or "required"] * 2

    for choice, outcome in (
        ({"importance": "highest"}, [30, 30]),
        ({"importance": "required"}, ["required"] * 2),
        ({"importance": "off"}, []),
        ({"importance": "low", "weight": "4.5"}, [Decimal("4.5")] * 2),
    ):
        submit(client, page, **choice)
        assert list(broken(term, kind).values()) == outcome

    who = KINDS[kind].targets[0]
    items = {"teacher": term.teachers, "class": term.classes, "contract": term.contracts}[who]
    pk = items.get(key=FIRST[who]).pk
    submit(client, url("rule_exception", term, kind), importance="required", targets=f"{who}:{pk}")
    found = broken(term, kind)
    assert (found.pop(FIRST[who]), *found.values()) == ("required", Decimal("4.5"))

    relief = {"limit": loose} if KINDS[kind].has_limit else {"importance": "off"}
    own = {f"{kind}-{name}": value for name, value in relief.items()}
    submit(client, url(f"{who}_rules", term, pk), **own)
    found = broken(term, kind)
    assert FIRST[who] not in found and len(found) == 1


def test_the_fewest_days_are_those_that_hold_the_load(school, editor, client_of):
    term = make_term(school, SCHOOL)
    term.contracts.update(blocks=[])
    submit(client_of(editor), url("rule", term, "extra_days"), limit="fewest")
    violations = evaluate(load_school(term), TIMETABLE).violations
    assert [(v.found, v.limit) for v in violations if v.rule == "extra_days"] == [(2, 1)] * 2
