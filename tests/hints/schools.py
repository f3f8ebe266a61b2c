"""Schools with full classes, and the check that every prediction must pass."""

from collections import Counter
from decimal import Decimal
from functools import cache

from solver.evaluate import evaluate
from solver.rules.catalog import KINDS, with_weights
from solver.school import Contract, Day, School, SchoolClass, Shift, Slot, Subject, Teacher, Week
from solver.search.options import Options
from solver.search.solve import solve
from tests.schools.factories import school_from_file


def drawn(*classes, away=None, **changed):
    """A school and its timetable, from a row of teachers' letters for each class.

    A space ends a day, and a dot is a free period. The contract "a0" is teacher a in class 0.
    `away` gives the places at which teachers are unavailable.
    """
    days = classes[0].split()
    timetable = {}
    for number, row in enumerate(classes):
        for day, letters in enumerate(row.split()):
            for period, letter in enumerate(letters):
                if letter != ".":
                    timetable.setdefault(f"{letter}{number}", set()).add(Slot(day, 0, period))
    school = School(
        week=Week(days=(Day(),) * len(days), shifts=(Shift(periods=len(days[0])),)),
        teachers=tuple(
            Teacher(key=key, name=key.upper(), unavailable=places((away or {}).get(key, "")))
            for key in sorted({key[0] for key in timetable})
        ),
        classes=tuple(SchoolClass(key=str(n), name=str(n)) for n in range(len(classes))),
        subjects=(Subject(key="s", name="Art"),),
        contracts=tuple(
            Contract(key=key, subject="s", lessons=len(at), teachers=(key[0],), classes=(key[1],))
            for key, at in timetable.items()
        ),
        **changed,
    )
    return school, {key: frozenset(slots) for key, slots in timetable.items()}


def place(text):
    """Such as "12", the second day's third period."""
    return Slot(int(text[0]), 0, int(text[1]))


def places(text):
    return frozenset(map(place, text.split()))


@cache
def roughly_solved(key):
    """A complete timetable of one of the real or generated schools, with room to improve."""
    school = school_from_file(key)
    lax = with_weights(school, {k: Decimal(0) for k, kind in KINDS.items() if kind.weight})
    result = solve(lax, {}, Options(seed=1, iterations=20_000))
    assert evaluate(school, result.timetable).complete
    return school, result.timetable


def moved(timetable, moves):
    """The slow, obvious way."""
    result = {key: set(slots) for key, slots in timetable.items()}
    for key, origin, _ in moves:
        if origin:
            result[key].remove(origin)
    for key, _, target in moves:
        if target:
            assert target not in result.setdefault(key, set())
            result[key].add(target)
    return {key: frozenset(slots) for key, slots in result.items() if slots}


def required(evaluation):
    counts = Counter()
    for violation in evaluation.violations:
        counts[violation.rule, violation.who[0]] += violation.count * violation.required
    return counts


def assert_as_predicted(school, timetable, before, outcome):
    assert outcome.timetable == moved(timetable, outcome.moves)
    after = evaluate(school, outcome.timetable)
    assert (outcome.hard, outcome.cost) == (after.hard - before.hard, after.cost - before.cost)
    assert set(outcome.added) <= set(after.violations)
    assert set(outcome.removed) <= set(before.violations)
    counts = Counter(before.counts)
    for stake in outcome.stakes:
        counts[stake.rule] += stake.after - stake.before
    assert +counts == after.counts
    if outcome.obstacle:
        assert outcome.obstacle.violations
        assert all(v.required and v in after.violations for v in outcome.obstacle.violations)
    else:
        assert not required(after) - required(before)
    return after
