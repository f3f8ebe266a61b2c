from dataclasses import replace
from decimal import Decimal

import pytest

from solver.clash_free import clash_free, left_out
from solver.evaluate import evaluate
from solver.rules.catalog import FEWEST, NEW_SCHOOL_RULES
from solver.rules.model import recent_model
from solver.school import (
    Bell,
    Break,
    Group,
    PeriodTime,
    Ref,
    Resource,
    Rule,
    SchoolClass,
    Slot,
    Subject,
    Teacher,
)
from tests.schools.factories import small_school
from tests.solver.paper import ANA, WEEK, at, contract, limit, school

X = Ref("contract", "x")


def judged(school, **slots):
    return evaluate(school, {key: at(text) for key, text in slots.items()})


def counts(school, **slots):
    return judged(school, **slots).counts


def test_a_lesson_without_a_slot_or_one_too_many_is_unplaced():
    assert counts(school(contract("x", 3)), x="000") == {"unplaced": 2}
    assert counts(school(contract("x", 1)), x="000 100") == {"unplaced": 1}


def test_each_lesson_beyond_the_first_in_a_slot_is_a_clash():
    together = contract("x", 1, teachers=("ana", "bia"), classes=("6a", "6b"))
    three = school(together, contract("y", 1), contract("z", 1, "ana", "6b"))
    assert counts(three, x="000", y="000", z="000") == {"teacher_clash": 2, "class_clash": 2}


def test_a_clash_names_the_teacher_the_contracts_and_the_slot():
    two = school(contract("x", 2), contract("y", 1, "ana", "6b"))
    (violation,) = judged(two, x="000 112", y="112").violations
    assert violation.who == (ANA, X, Ref("contract", "y"))
    assert violation.slots == (Slot(1, 1, 2),)


def test_each_unit_beyond_a_resources_quantity_is_a_clash():
    labs = school(
        contract("x", 1, resources={"lab": 2}),
        contract("y", 1, "bia", "6b", resources={"lab": 3}),
        resources=(Resource(key="lab", name="lab", quantity=3),),
    )
    assert counts(labs, x="000", y="000") == {"resource_clash": 2}
    assert counts(labs, x="000", y="001") == {}


@pytest.mark.parametrize("mark", ["unavailable", "undesired"])
def test_each_of_teacher_class_resource_and_subject_counts_in_a_marked_slot(mark):
    marked = {"name": "n", mark: at("000")}
    four = school(
        contract("x", 2, resources={"lab": 1}),
        teachers=[Teacher(key="ana", **marked)],
        classes=[SchoolClass(key="6a", **marked)],
        subjects=[Subject(key="maths", **marked)],
        resources=(Resource(key="lab", **marked),),
    )
    assert counts(four, x="000 001") == {mark: 4}


def test_a_class_is_unavailable_outside_its_shifts():
    morning = [SchoolClass(key="6a", name="6a", shifts=frozenset({0}))]
    assert counts(school(contract("x", 2), classes=morning), x="000 110") == {"unavailable": 1}


def test_a_fixed_lesson_that_moved_is_named_by_its_slot():
    (violation,) = judged(school(contract("x", 2, fixed=at("000 100"))), x="000 200").violations
    assert (violation.rule, violation.count, violation.slots) == ("fixed", 1, (Slot(1, 0, 0),))


def test_each_lesson_beyond_the_daily_limit_counts():
    limited = school(contract("x", 5), rules=(limit("daily_limit", 1, X),))
    assert counts(limited, x="000 001 002 100 101") == {"daily_limit": 3}


def test_the_schools_daily_limit_gives_way_to_a_contracts_own_blocks_and_to_meetings():
    rules = (limit("daily_limit", 2),)
    for exempt in (contract("x", 3, blocks=(3,)), contract("x", 3, classes=())):
        assert counts(school(exempt, rules=rules), x="000 001 002") == {}
    assert counts(school(contract("x", 3), rules=rules), x="000 001 002") == {"daily_limit": 1}


def test_the_schools_daily_limit_rises_no_further_than_a_teachers_few_days_need():
    def judged(lessons, free, placed):
        ana = Teacher(key="ana", name="Ana", unavailable=frozenset(WEEK.slots()) - at(free))
        rules = (limit("daily_limit", 2),)
        return counts(school(contract("x", lessons), teachers=(ana,), rules=rules), x=placed)

    assert judged(3, free="000 001 002", placed="000 001 002") == {}
    assert judged(4, free="000 001 002 100", placed="000 001 002 100") == {}
    assert judged(3, free="000 001 002 100", placed="000 001 002") == {"daily_limit": 1}


@pytest.mark.parametrize("rule", ["required_blocks", "suggested_blocks"])
def test_blocks_must_have_the_given_sizes_one_a_day(rule):
    blocks = school(contract("x", 3, blocks=(2, 1), blocks_required=rule == "required_blocks"))
    assert counts(blocks, x="000 101 102") == {}
    assert counts(blocks, x="000 100 200") == {rule: 1}
    assert counts(blocks, x="000 001 010") == {rule: 1, "split": 1}


def test_a_block_ends_with_its_shift():
    assert counts(school(contract("x", 4)), x="000 002 010 011") == {"split": 2}


def test_consecutive_lessons_in_different_sync_groups_clash():
    two = school(
        contract("x", 2),
        contract("y", 2, "ana", "6b"),
        classes=[SchoolClass(key="6b", name="6b", sync_groups={0: 1})],
    )
    assert counts(two, x="000 100", y="001 101") == {"bell_clash": 1}
    assert counts(two, x="002 100", y="010 101") == {}


def test_with_clock_times_only_lessons_that_overlap_clash():
    def bell(key, first):
        starts = (first, first + 50, first + 100)
        return Bell(key=key, times=tuple(PeriodTime(0, p, t, t + 50) for p, t in enumerate(starts)))

    staggered = school(
        contract("x", 1, resources={"lab": 1}),
        contract("y", 1, "ana", "6b", resources={"lab": 1}),
        bells=(bell("early", 420), bell("late", 440)),
        classes=[SchoolClass(key="6b", name="6b", bell="late", sync_groups={0: 1})],
        resources=(Resource(key="lab", name="lab"),),
    )
    assert counts(staggered, x="000", y="001") == {}  # 7:00-7:50, then 8:10-9:00
    assert counts(staggered, x="001", y="000") == {"bell_clash": 2}  # 7:50 is before 8:10


@pytest.mark.parametrize(
    ("rule", "most", "slots", "count", "cost"),
    [
        ("extra_days", 2, "000 100 200 400", 2, 18),
        ("extra_shifts", 1, "000 010 020 100", 2, 18),
        ("meal", 0, "002 010 112 121", 1, 6),
        ("period_gaps", 0, "000 002 102 111", 1, 3),
        ("period_gaps", 1, "000 002 100 102", 1, 3),
        ("shift_gaps", 0, "000 020 100 110", 1, 3),
        ("day_gaps", 1, "000 001 400 401", 2, 6),
    ],
)
def test_a_teachers_week_is_counted_beyond_its_limit(rule, most, slots, count, cost):
    lessons = {f"x{number}": slot for number, slot in enumerate(slots.split())}
    week = school(*(contract(key, 1) for key in lessons), rules=(limit(rule, most, ANA),))
    evaluation = judged(week, **lessons)
    assert (evaluation.counts, evaluation.cost, evaluation.hard) == ({rule: count}, cost, 0)


def test_an_unavailable_period_is_no_gap():
    away = school(
        contract("x", 1),
        contract("y", 1),
        teachers=[Teacher(key="ana", name="ana", unavailable=at("001"))],
        rules=(limit("period_gaps", 0),),
    )
    assert counts(away, x="000", y="002") == {}
    assert judged(away, x="100", y="102").violations[0].slots == (Slot(1, 0, 1),)


def test_the_fewest_days_allow_for_the_shifts_that_the_classes_attend():
    mornings = school(
        contract("x", 4),
        classes=[SchoolClass(key="6a", name="6a", shifts=frozenset({0}))],
        rules=(limit("extra_days", FEWEST),),
    )
    assert counts(mornings, x="000 001 100 101") == {}
    assert counts(mornings, x="000 001 100 200") == {"extra_days": 1}


def test_the_fewest_days_allow_for_classes_in_different_shifts_and_a_limit_on_shifts():
    classes = [SchoolClass(key=f"c{n}", name="c", shifts=frozenset({n})) for n in range(3)]
    all_day = school(
        *(contract(f"x{n}", 1, "ana", f"c{n}") for n in range(3)),
        classes=classes,
        rules=(limit("extra_days", FEWEST), limit("extra_shifts", 2)),
    )
    assert counts(all_day, x0="000", x1="010", x2="120") == {}
    assert counts(all_day, x0="000", x1="210", x2="120") == {"extra_days": 1}


def test_each_further_subject_of_a_group_in_a_day_counts():
    subjects = [Subject(key=key, name=key, group=1) for key in ("maths", "art")]
    grouped = school(contract("x", 3), contract("y", 2, subject="art"), subjects=subjects)
    assert counts(grouped, x="000 001 100", y="002 200") == {"subject_group": 1}


def test_a_block_across_its_classs_break_counts():
    bells = (Bell(key="b", breaks=frozenset({Break(0, 1)})),)
    with_break = school(contract("x", 4), bells=bells, rules=(limit("across_break", 0, X),))
    assert counts(with_break, x="000 001 101 102") == {"across_break": 1}


def test_a_new_schools_classes_should_start_on_time_and_have_no_gaps():
    new = school(contract("x", 2), contract("y", 1, "bia"), rules=NEW_SCHOOL_RULES)
    assert counts(new, x="001 002", y="000") == {}
    assert counts(new, x="001 002", y="102") == {"late_starts": 3}
    singles = replace(new, contracts=(contract("x", 1), contract("y", 1, "bia")))
    assert counts(singles, x="000", y="002") == {"class_gaps": 1}


def test_groups_clash_only_where_they_share_pupils():
    groups = {"first": {0}, "second": {1}}
    divided = school(
        contract("x", 1, classes=(), groups=("first",)),
        contract("y", 1, "bia", classes=(), groups=("second",)),
        contract("z", 1, teachers=()),
        classes=[SchoolClass(key="6a", name="6a", parts=2)],
        groups=tuple(
            Group(key=key, name=key, school_class="6a", parts=frozenset(parts))
            for key, parts in groups.items()
        ),
    )
    assert counts(divided, x="000", y="000", z="001") == {}
    assert counts(divided, x="000", y="001", z="001") == {"class_clash": 1}


@pytest.mark.parametrize(
    ("change", "hard", "cost"),
    [
        ({"weight": Decimal("0.5")}, 0, Decimal("2.5")),
        ({"active": False}, 0, 2),
        ({"required": True}, 1, 2),
    ],
)
def test_one_contracts_preference_can_be_weighted_switched_off_or_required(change, hard, cost):
    exception = Rule(key="r", kind="split", targets=(X,), **change)
    two = school(contract("x", 2), contract("y", 2), rules=(exception,))
    evaluation = judged(two, x="000 002", y="100 102")
    assert (evaluation.hard, evaluation.cost) == (hard, cost)


def test_quality_is_100_only_when_nothing_is_broken():
    faint = (Rule(key="r", kind="split", weight=Decimal("0.001")),)
    assert judged(school(contract("x", 2)), x="000 001").quality == 100
    assert judged(school(contract("x", 2), rules=faint), x="000 002").quality == Decimal("99.9")
    assert judged(school(contract("x", 2)), x="000 002").quality == 50
    assert judged(school(contract("x", 2)), x="000").quality == 0


def test_a_closed_period_takes_no_lesson():
    short_friday = school(contract("x", 1), week=replace(WEEK, closed=at("422")))
    assert not judged(short_friday, x="422").complete


def test_removing_clashes_keeps_fixed_lessons_and_lists_what_is_left_out():
    two = school(contract("x", 2), contract("y", 2, fixed=at("000")))
    kept = clash_free(two, {"x": at("000 100"), "y": at("000 200")})
    assert kept == {"x": at("100"), "y": at("000 200")}
    assert left_out(two, kept) == {"x": 1}


def test_a_recent_model_serves_only_an_equal_school():
    model = recent_model(small_school())
    assert recent_model(small_school()) is model
    fewer = replace(small_school(), contracts=small_school().contracts[1:])
    assert recent_model(fewer).school == fewer
