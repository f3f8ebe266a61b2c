"""Each stated rule on a case that can be checked on paper.

The week has five days of six periods. A slot is two digits: "12" is Tuesday's third period.
"""

from dataclasses import replace
from decimal import Decimal

import pytest

from solver.evaluate import evaluate
from solver.rules.catalog import NEW_SCHOOL_RULES
from solver.rules.model import build_model
from solver.rules.rooms import rooms_given
from solver.rules.statements import STATEMENTS
from solver.school import Day, Group, Ref, Resource, Rule, SchoolClass, Shift, Slot, Teacher, Week
from solver.validate import validate
from tests.solver import paper
from tests.solver.paper import ANA, contract

WEEK = Week(days=(Day(),) * 5, shifts=(Shift(periods=6),))
A, B, C, X = (Ref("contract", key) for key in "abcx")
BIA, CLASS, ART = Ref("teacher", "bia"), Ref("class", "6a"), Ref("subject", "art")
HARD, SPORT, LAB = Ref("tag", "hard"), Ref("tag", "sport"), Ref("resource", "lab")
FRENCH = Ref("group", "french")


def at(text):
    return frozenset(Slot(int(day), 0, int(period)) for day, period in text.split())


def separate(key, *blocks, **more):
    return contract(key, sum(blocks), blocks=blocks, blocks_required=True, separate=True, **more)


# The blocks of a, b and c are rigid. Ana teaches a and x to 6a; Bia b to 6b; nobody c to 6a.
CONTRACTS = (
    separate("a", 2, 1, 1, tags=("hard",)),
    separate("b", 2, teacher="bia", school_class="6b", subject="art", tags=("sport",)),
    separate("c", 1, teachers=(), subject="art", tags=("sport",)),
    contract("x", 3),
)
A1, A2, A3 = (Ref("block", f"a#{number}") for number in (1, 2, 3))


def rule(kind, *targets, weight=None, key="r", **parameters):
    if "slots" in parameters:
        parameters["slots"] = at(parameters["slots"])
    soft = {} if weight is None else {"required": False, "weight": Decimal(weight)}
    return Rule(key=key, kind=kind, targets=targets, parameters=parameters, **soft)


def school(*rules, contracts=CONTRACTS, **more):
    more = {"week": WEEK, "resources": (Resource(key="lab", name="lab"),), **more}
    made = paper.school(*contracts, rules=rules, **more)
    validate(made)
    return made


def timetable(text):
    """Such as "a1: 00 01, x: 12": a number after a contract is one of its blocks."""
    places = (part.split(":") for part in text.replace(", ", ",").split(",") if part)
    keys = {"b": "b#1", "c": "c#1"}
    return {keys.get(key, "#".join(key)): at(slots) for key, slots in places}


def broken(school, text):
    return [v for v in evaluate(school, timetable(text)).violations if v.rule_key]


def count(school, text):
    return sum(violation.count for violation in broken(school, text))


# A rule, a timetable that keeps it, one that breaks it, and by how much.
CASES = [
    (rule("allowed_slots", A, slots="00 01 10"), "a1: 00 01, a2: 10", "a1: 02 03, a2: 11", 3),
    (rule("allowed_slots", ANA, HARD, slots="00"), "x: 11, b: 21 22", "a2: 01, x: 11", 1),
    (rule("allowed_slots", slots="00 01", length=2), "a1: 00 01, a2: 20", "b: 01 02, x: 30", 1),
    (rule("allowed_starts", A, slots="00"), "a1: 00 01", "a1: 01 02, a2: 10", 2),
    (rule("allowed_starts", A, slots="00", position=2), "a1: 10 11, a2: 00", "a2: 01, a3: 02", 1),
    (rule("allowed_starts", X, slots="00 03"), "x: 00 01 03", "x: 00 02 03", 1),
    (rule("breaks", slots="02 12"), "a1: 00 01", "a1: 01 02, b: 02 03, x: 12", 3),
    (rule("away", BIA, CLASS, slots="00"), "b: 01 02", "b: 00 01, c: 00", 2),
    (rule("ends_day", C), "c: 02, x: 00 15, b: 03 04", "c: 02, x: 04 05", 1),
    (rule("ends_day", A2, whose="teacher"), "a2: 02, c: 03", "a2: 02, x: 04", 1),
    (rule("begins_day", ART), "c: 02, x: 03, b: 00 01", "c: 02, x: 00", 1),
    (
        rule("max_in_slots", A, B, limit=2, slots="00 01 10"),
        "a1: 00 01, b: 00 01",
        "a2: 10, b: 00 01",
        1,
    ),
    (
        rule("max_in_slots", limit=1, slots="04 05 15", counted="class"),
        "x: 15, b: 03 04",
        "x: 05 15, b: 04 05",
        2,
    ),
    (rule("min_in_slots", X, limit=2, slots="00 10 20"), "x: 00 20", "x: 01 11", 2),
    (
        rule("max_blocks_in_slots", A, limit=1, slots="00 01 10"),
        "a1: 00 01",
        "a1: 01 02, a2: 10",
        1,
    ),
    (rule("max_at_once", ART, limit=1), "b: 00 01, c: 02, x: 00", "b: 00 01, c: 01", 1),
    (rule("max_at_once", limit=1, slots="00"), "a1: 01 02, b: 01 02", "a1: 00 01, b: 00 01", 1),
    (rule("min_at_once", limit=2, slots="00 10"), "b: 00 01, c: 00, a2: 10, x: 10", "c: 00", 3),
    (rule("min_at_once", limit=2, slots="00 10", or_none=1), "b: 00 01, c: 00", "c: 00", 1),
    (rule("min_days_between", A, limit=1), "a1: 00 01, a2: 10, a3: 20", "a1: 00 01, a2: 05", 1),
    (
        rule("min_days_between", A, limit=2),
        "a1: 00 01, a2: 20, a3: 40",
        "a1: 00 01, a2: 05, a3: 10",
        4,
    ),
    (rule("min_days_between", X, limit=2), "x: 00 20 40", "x: 00 01 10", 2),
    (
        rule("min_days_between", CLASS, limit=1),
        "a2: 00, x: 01, c: 02",
        "a2: 00, a3: 01, x: 10 11",
        2,
    ),
    (rule("min_days_between", A2, B, limit=1), "a2: 00, b: 10 11", "a2: 00, b: 00 01", 1),
    (rule("max_days_between", A, limit=1), "a1: 00 01, a2: 10", "a1: 00 01, a2: 10, a3: 30", 3),
    (rule("max_days_between", X, limit=1), "x: 00 01 10", "x: 00 40", 3),
    (rule("together_in_day", A), "a1: 00 01, a2: 02, a3: 15", "a1: 00 01, a2: 03, a3: 05", 2),
    (rule("together_in_day", B, C), "b: 00 01, c: 02", "b: 00 01, c: 01", 1),
    (rule("max_blocks_daily", A, limit=2), "a1: 00 01, a2: 03", "a1: 00 01, a2: 03, a3: 04", 1),
    (
        rule("min_periods_between", A, limit=2),
        "a1: 00 01, a2: 04, a3: 10",
        "a1: 02 03, a2: 00, a3: 04",
        3,
    ),
    (rule("min_periods_between", X, limit=1), "x: 00 02 10", "x: 00 01", 1),
    (rule("max_periods_between", A, limit=1), "a1: 00 01, a2: 03, a3: 15", "a1: 00 01, a2: 05", 2),
    (rule("max_periods_between", X, limit=1), "x: 00 02 15", "x: 00 04", 2),
    (rule("same_time", A2, B, C), "a2: 01, b: 01 02, c: 01", "a2: 01, b: 01 02, c: 02", 2),
    (rule("same_time", X, B), "x: 00 01 30, b: 00 01", "x: 01 02 30, b: 00 01", 1),
    (rule("same_day", B, C), "b: 00 01, c: 05", "b: 00 01, c: 10", 1),
    (rule("same_hour", A), "a1: 01 02, a2: 11, a3: 41", "a1: 01 02, a2: 12, a3: 41", 2),
    (rule("same_hour", X), "x: 01 02 11", "x: 01 11 22", 2),
    (rule("consecutive", B, C), "b: 00 01, c: 02", "b: 01 02, c: 00", 1),
    (rule("consecutive", B, C, A2), "b: 00 01, c: 02, a2: 03", "b: 04 05, c: 10, a2: 12", 2),
    (rule("grouped", B, C), "b: 01 02, c: 00", "b: 01 02, c: 02", 1),
    (rule("grouped", B, C, A2), "b: 01 02, c: 00, a2: 03", "b: 01 02, c: 00, a2: 04", 1),
    (rule("in_order", B, C), "b: 04 05, c: 10", "b: 00 01, c: 01", 1),
    (rule("in_order", B, C, same_day_only=1), "b: 10 11, c: 00", "b: 01 02, c: 00", 1),
    (
        rule("in_order", A2, A3, B, C, first=2),
        "a3: 00, a2: 01, c: 02, b: 03 04",
        "c: 00, a2: 01, a3: 02, b: 10 11",
        2,
    ),
    (rule("no_overlap", A, B), "a1: 00 01, b: 02 03", "a1: 00 01, b: 00 01", 2),
    (rule("no_overlap", HARD, SPORT), "b: 00 01, c: 00, a2: 02", "b: 00 01, a2: 01", 1),
    (rule("max_daily", limit=2), "x: 00 01, c: 02", "x: 00 01 02, a2: 03", 2),
    (rule("max_daily", limit=2, every="class"), "x: 00 01, b: 00 01", "x: 00 01, c: 02", 1),
    (rule("max_daily", CLASS, HARD, limit=2), "a1: 00 01, x: 02", "a1: 00 01, a2: 05", 1),
    (rule("max_daily", ANA, limit=1, slots="04 05"), "x: 02 03 04", "x: 04 05", 1),
    (rule("min_daily", ANA, limit=3), "x: 00 01 05", "x: 00 01 15", 3),
    (rule("min_daily", ANA, limit=1, or_none=0), "x: 00 10 20, a2: 30, a3: 40", "x: 00 10 20", 2),
    (rule("max_days", ANA, limit=1), "x: 00 01, b: 10 11", "x: 00 10 20", 2),
    (rule("max_days", CLASS, limit=1, slots="05 15 25"), "x: 05 14 24", "x: 05 15 24", 1),
    (rule("min_days", ANA, limit=3), "x: 00 10 20", "x: 00 01 02", 2),
    (rule("max_run", ANA, limit=2), "x: 00 01 03, c: 02", "x: 00 01 02, a2: 03, a3: 05", 1),
    (rule("max_run", CLASS, HARD, limit=2), "a1: 00 01, x: 02", "a1: 00 01, a2: 02", 1),
    (rule("max_span", ANA, limit=3), "x: 01 03", "x: 00 04", 2),
    (rule("max_span", ANA, limit=3, one_longer_day=1), "x: 00 03", "x: 00 03 10, a2: 13", 1),
    (rule("max_gaps", ANA, limit=1), "x: 00 02 10, a2: 12", "x: 00 04", 2),
    (rule("max_gaps", ANA, limit=1, per="week"), "x: 00 02", "x: 00 02 10, a2: 12", 1),
    (rule("max_late_days", limit=2), "x: 01 11 20", "x: 01 11 21", 1),
    (rule("max_late_days", CLASS, limit=2), "x: 01, b: 04 05", "x: 02", 1),
    (rule("min_rest", ANA, limit=3), "x: 04 12 45, a2: 00", "x: 05 11", 2),
    (rule("min_rest", ANA, limit=3, circular=1), "x: 01 43", "x: 00 45", 3),
    (
        rule("min_periods_between_tags", CLASS, SPORT, HARD, limit=2),
        "a2: 00, c: 01, a3: 04",
        "c: 01, a3: 03",
        1,
    ),
    (
        rule("min_periods_between_tags", ANA, HARD, limit=1),
        "a1: 00 01, x: 02, a2: 03",
        "a1: 00 01, a2: 02",
        1,
    ),
    (rule("room", LAB, ART, weight=1), "b: 00 01, c: 02, x: 00", "b: 00 01, c: 01", 1),
    (rule("home_room", LAB, ANA, BIA, weight=1), "b: 00 01, c: 01", "b: 00 01, x: 01", 1),
]


@pytest.mark.parametrize(
    ("stated", "kept", "breaking", "by"), CASES, ids=[c[0].kind for c in CASES]
)
def test_a_rule_counts_as_on_paper(stated, kept, breaking, by):
    assert count(school(stated), kept) == 0
    assert count(school(stated), breaking) == by
    assert count(school(replace(stated, active=False)), breaking) == 0


def test_every_kind_has_a_case():
    assert {case[0].kind for case in CASES} == set(STATEMENTS)


def test_a_lesson_without_a_slot_breaks_no_link():
    for kind in (key for key, each in STATEMENTS.items() if each.section == "links"):
        assert count(school(rule(kind, B, C)), "b: 00 01") == 0


def test_a_block_that_is_switched_off_leaves_the_rule_to_the_others():
    contracts = tuple(replace(c, active=c.key != "c") for c in CONTRACTS)
    linked = school(rule("same_time", A2, C, B), contracts=contracts)
    assert count(linked, "a2: 00, b: 10 11") == 1


def test_rules_of_one_kind_add_up():
    both = school(rule("max_daily", limit=2), rule("max_daily", ANA, limit=1, weight=3, key="s"))
    found = broken(both, "x: 00 01 02")
    assert [(v.rule_key, v.required, v.cost) for v in found] == [("r", True, 0), ("s", False, 3)]


def test_a_preferred_daily_maximum_costs_once_a_day_however_far_over():
    [violation] = broken(school(rule("max_daily", ANA, limit=1, weight="0.95")), "x: 00 01 02")
    assert (violation.found, violation.limit, violation.cost) == (3, 1, Decimal("0.95"))


@pytest.mark.parametrize("weight", ["0.95", "0"])
def test_preferred_days_between_bring_two_required_rules_at_any_weight(weight):
    spread = school(rule("min_days_between", A, limit=1, together=1, two_a_day=1, weight=weight))

    def judged(text):
        found = broken(spread, text)
        return [v.rule for v in found if v.required], sum(v.cost for v in found)

    assert judged("a1: 00 01, a2: 02, a3: 10") == ([], Decimal(weight))
    assert judged("a1: 00 01, a2: 03, a3: 10") == (["together_in_day"], Decimal(weight))
    assert judged("a1: 00 01, a2: 02, a3: 03")[0] == ["max_blocks_daily"]


def test_whole_contracts_are_linked_block_by_block():
    contracts = (separate("a", 2, 1), separate("d", 1, 2, teacher="bia", school_class="6b"))
    linked = school(rule("same_time", A, Ref("contract", "d")), contracts=contracts)
    assert count(linked, "a1: 00 01, d2: 00 01, a2: 10, d1: 10") == 0
    assert count(linked, "a1: 00 01, d1: 00, a2: 10, d2: 10 11") == 2


def test_breaks_and_unavailable_periods_are_neither_gaps_nor_late_starts():
    rules = (rule("max_gaps", ANA, limit=0), rule("max_late_days", limit=0, key="late"))
    lessons = "x: 01 03 05"
    assert count(school(*rules), lessons) == 3
    excuses = (rule("breaks", slots="00", key="b"), rule("away", ANA, slots="02", key="away"))
    away = [Teacher(key="ana", name="ana", unavailable=at("04"))]
    assert count(school(*rules, *excuses, teachers=away), lessons) == 0
    preferred = [replace(each, required=False) for each in excuses]
    assert count(school(*rules, *preferred, teachers=away), lessons) == 2
    usual = evaluate(school(*NEW_SCHOOL_RULES, *excuses, teachers=away), timetable(lessons))
    assert not {"period_gaps", "late_starts"} & set(usual.counts)


def test_a_break_may_lie_between_consecutive_lessons_but_not_inside_a_double():
    closed = replace(WEEK, closed=at("02"))
    for kind, by in (("consecutive", 0), ("grouped", 0), ("together_in_day", 1)):
        assert count(school(rule(kind, A2, A3), week=closed), "a2: 01, a3: 03") == by


def test_a_day_on_which_one_cannot_come_asks_for_no_lessons():
    away = [Teacher(key="ana", name="ana", unavailable=at("40 41 42 43 44 45"))]
    daily = school(rule("min_daily", ANA, limit=1, or_none=0), teachers=away)
    assert count(daily, "x: 00 10 20, a2: 30") == 0


def divided(*rules):
    return school(
        *rules,
        contracts=(contract("x", 3), contract("f", 1, "bia", classes=(), groups=("french",))),
        classes=[SchoolClass(key="6a", name="6a", parts=3)],
        groups=(Group(key="french", name="fr", school_class="6a", parts=frozenset({0, 1})),),
    )


def test_a_preference_on_pupils_costs_once_for_each_part():
    def cost(text, *targets):
        daily = divided(rule("max_daily", *targets, limit=2, weight=1))
        return sum(violation.cost for violation in broken(daily, text))

    assert cost("x: 00 01, f: 02", CLASS) == 2
    assert cost("x: 00 01 02", CLASS) == cost("x: 00 01 02", FRENCH, CLASS) == 3
    assert cost("x: 00 01 02", FRENCH) == 2


def test_a_group_that_is_away_has_no_gap_there_and_the_rest_of_its_class_has():
    rules = (rule("max_gaps", CLASS, limit=0), rule("away", FRENCH, slots="01", key="away"))
    assert count(divided(*rules), "x: 00 02") == 1
    assert [v.rule for v in broken(divided(*rules), "x: 01")] == ["away"]


def test_a_required_room_is_a_resource_and_a_home_room_yields_to_it():
    rooms = (Resource(key="lab", name="lab"), Resource(key="gym", name="gym"))
    home = rule("home_room", LAB, ANA, BIA)
    lessons = timetable("b: 00 01, x: 01")
    assert evaluate(school(home), lessons).counts["resource_clash"] == 1
    moved = school(home, rule("room", Ref("resource", "gym"), ART, key="s"), resources=rooms)
    assert "resource_clash" not in evaluate(moved, lessons).counts


def test_a_preferred_room_goes_to_the_keenest_and_the_others_have_none():
    wishes = school(
        rule("room", LAB, A2, weight="0.8"),
        rule("room", LAB, C, weight="0.9", key="s"),
        rule("room", LAB, B, key="t"),
        resources=(Resource(key="lab", name="lab", unavailable=at("40")),),
    )
    for text, cost, given in (
        ("a2: 00, c: 01", "0", {"a#2": "lab", "c#1": "lab"}),
        ("a2: 00, c: 00", "0.8", {"c#1": "lab"}),
        ("a2: 00, c: 00, b: 00 01", "1.7", {}),
        ("a2: 40, c: 40", "1.7", {}),
    ):
        assert sum(violation.cost for violation in broken(wishes, text)) == Decimal(cost)
        assert rooms_given(wishes, timetable(text)) == given


def test_separate_blocks_share_a_day_freely_unless_their_contract_has_an_exception():
    def daily(*rules):
        counts = evaluate(school(*NEW_SCHOOL_RULES, *rules), timetable("a1: 00 01, a2: 03")).counts
        return counts.get("daily_limit"), counts.get("split")

    assert daily() == (None, None)
    assert daily(rule("daily_limit", A, limit=2), rule("split", A, weight=2, key="s")) == (1, 1)


def test_a_rule_that_is_off_or_cannot_be_broken_adds_no_row():
    idle = (
        replace(rule("same_time", A, B), active=False),
        rule("max_run", limit=6, key="s"),
        rule("max_days", limit=5, key="t"),
        rule("min_days_between", B, limit=3, key="u"),
    )
    assert build_model(school(*idle)).rows == build_model(school()).rows


TWO_ON_ONE_DAY = (rule("daily_limit", X, limit=2), rule("min_days", CLASS, X, limit=3, key="s"))


@pytest.mark.parametrize(
    ("x", "rules", "good", "bad"),
    [
        pytest.param(
            contract("x", 3),
            [rule("min_days_between", X, limit=2)],
            ["x: 00 25 41"],
            ["x: 00 10 40", "x: 00 01 40"],
            id="B",
        ),
        pytest.param(
            contract("x", 4),
            [*TWO_ON_ONE_DAY, rule("together_in_day", X, key="t")],
            ["x: 00 01 10 20", "x: 00 10 20 30"],
            ["x: 00 01 10 11", "x: 00 02 10 20"],
            id="D",
        ),
        pytest.param(
            contract("x", 4),
            [*TWO_ON_ONE_DAY, rule("min_periods_between", X, limit=1, key="t")],
            ["x: 00 02 10 20"],
            ["x: 00 02 10 12", "x: 00 01 10 20"],
            id="F",
        ),
        pytest.param(
            separate("x", 2, 1, 1),
            [rule("daily_limit", X, limit=2), rule("together_in_day", X, key="t")],
            ["x1: 00 01, x2: 10, x3: 11", "x1: 00 01, x2: 10, x3: 20"],
            ["x1: 00 01, x2: 02, x3: 10", "x1: 00 01, x2: 10, x3: 12"],
            id="M",
        ),
        pytest.param(
            contract("x", 4, blocks=(2, 2), blocks_required=True),
            [rule("min_days_between", X, limit=2)],
            ["x: 00 01 20 21"],
            ["x: 00 01 10 11"],
            id="Y",
        ),
    ],
)
def test_uranias_types_are_stated_as_the_manual_says(x, rules, good, bad):
    made = school(*rules, contracts=(x,))
    assert [text for text in good + bad if evaluate(made, timetable(text)).complete] == good
