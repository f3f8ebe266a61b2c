"""Marks and fixes with separate blocks, ties and the other stated rules."""

from collections import Counter
from dataclasses import replace
from random import Random

from solver.clash_free import clash_free
from solver.evaluate import evaluate
from solver.hints import fixes as fixing
from solver.hints import marks as marking
from solver.hints.marks import marks
from solver.hints.outcome import Move, judge
from solver.hints.position import Position
from solver.rules.statements import STATEMENTS
from solver.school import Ref, Rule
from tests.hints.schools import assert_as_predicted, drawn, place, places
from tests.hints.test_agreement import check_marks
from tests.solver.random_schools import random_timetable
from tests.solver.stated_schools import stated_school
from timetabling.wording.hints import reason


def linked(kind, *keys):
    return Rule(key="".join(keys), kind=kind, targets=tuple(Ref("contract", key) for key in keys))


def mark_at(school, timetable, key, origin, target, **more):
    position = Position(school, timetable, **more)
    mark = marks(position, key, sorted(places(origin)))[place(target)]
    if not mark.obstacle:
        assert_as_predicted(school, timetable, evaluate(school, timetable), mark)
    return mark


def separated(school, key, *blocks):
    """The contract in blocks, and their lessons."""
    sizes = tuple(len(places(block)) for block in blocks)
    changed = {"separate": True, "blocks": sizes, "blocks_required": True}
    contracts = tuple(replace(c, **changed) if c.key == key else c for c in school.contracts)
    lessons = {f"{key}#{n}": places(block) for n, block in enumerate(blocks, 1)}
    return replace(school, contracts=contracts), lessons


def test_an_elective_block_swaps_as_one_in_all_its_classes():
    school, timetable = drawn(
        "ax ax", "by by", "cz cz", rules=(linked("same_time", "a0", "b1", "c2"),)
    )
    mark = mark_at(school, timetable, "a0", "00", "01")
    assert not mark.chain
    assert {key: mark.timetable[key] for key in ("a0", "b1", "c2")} == dict.fromkeys(
        ("a0", "b1", "c2"), places("01 10")
    )


def test_a_displaced_lesson_takes_along_those_tied_to_it():
    rules = (linked("same_time", "a0", "b1"),)
    school, timetable = drawn("xa.", ".b.", away={"a": "00"}, rules=rules)
    mark = mark_at(school, timetable, "x0", "00", "01")
    assert mark.chain
    assert mark.timetable == {"x0": places("01"), "a0": places("02"), "b1": places("02")}


def test_what_stops_a_tied_lesson_is_given_as_the_reason():
    school, timetable = drawn(
        "a..", "b..", away={"b": "01"}, rules=(linked("same_time", "a0", "b1"),)
    )
    assert reason(school, mark_at(school, timetable, "a0", "00", "01")).startswith(
        "B is unavailable"
    )
    held = mark_at(school, timetable, "a0", "00", "02", held={"b1": places("00")})
    assert (held.obstacle.kind, held.obstacle.contract) == ("locked", "b1")


def test_tied_lessons_leave_the_tray_together():
    school, _ = drawn("a..", "b..", rules=(linked("same_time", "a0", "b1"),))
    assert mark_at(school, {}, "a0", "", "02").timetable == dict.fromkeys(
        ("a0", "b1"), places("02")
    )


def test_consecutive_lessons_keep_their_order_within_the_day():
    school, timetable = drawn("ab. ...", rules=(linked("consecutive", "a0", "b0"),))
    assert mark_at(school, timetable, "b0", "01", "12").timetable["a0"] == places("11")
    assert mark_at(school, timetable, "b0", "01", "10").obstacle.kind == "outside"


def test_a_separate_block_is_displaced_whole_and_only_to_an_allowed_start():
    starts = Rule(
        key="starts",
        kind="allowed_starts",
        targets=(Ref("contract", "a0"),),
        parameters={"slots": places("00 11")},
    )
    school, _ = drawn("aax ...", rules=(starts,))
    school, lessons = separated(school, "a0", "00 01")
    mark = mark_at(school, {"x0": places("02"), **lessons}, "x0", "02", "00")
    assert mark.timetable == {"x0": places("00"), "a0#1": places("11 12")}


def test_trading_two_like_blocks_is_not_offered():
    school, lessons = separated(drawn("a. a.")[0], "a0", "00", "10")
    assert mark_at(school, lessons, "a0#1", "00", "10").obstacle.kind == "already"


def test_a_tie_of_three_is_mended_by_the_one_that_strayed():
    school, timetable = drawn("a.", "b.", "zc", rules=(linked("same_time", "a0", "b1", "c2"),))
    line = evaluate(school, timetable).violations[0]
    best = fixing.fixes(Position(school, timetable), line)[0]
    assert evaluate(school, best.timetable).complete
    assert len(best.moves) == 2


def test_every_stated_rule_is_predicted_as_evaluate_finds_it(monkeypatch):
    monkeypatch.setattr(fixing, "_EFFORT", 1_500)
    monkeypatch.setattr(marking, "_EFFORT", 1_500)
    changed, seen = set(), Counter()
    for seed in range(14):
        school, draw = stated_school(seed, required=0.3), Random(seed)
        timetable = clash_free(school, random_timetable(seed, school))
        position, before = Position(school, timetable), evaluate(school, timetable)
        seen += check_marks(school, timetable, draw, count=1, each=2)
        for key, slots in timetable.items():
            outcome = judge(position, [Move(key, min(slots), draw.choice(position.week.slot))])
            if not outcome.obstacle or outcome.obstacle.kind == "rule":
                assert_as_predicted(school, timetable, before, outcome)
                assert reason(school, outcome)
                changed |= {stake.rule for stake in outcome.stakes}
        lines = [line for line in before.violations if line.rule_key]
        for outcome in fixing.fixes(position, draw.choice(lines)):
            assert_as_predicted(school, timetable, before, outcome)
            seen["fixes"] += 1
    assert min(seen[True], seen[False], seen["fixes"]) > 2
    assert len(changed & STATEMENTS.keys()) >= 25
