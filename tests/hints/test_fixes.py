from dataclasses import replace

from solver.evaluate import evaluate
from solver.hints.fixes import fixes
from solver.hints.position import Position
from solver.school import Ref
from tests.hints.schools import drawn, places
from tests.solver.paper import limit

NO_GAPS = (limit("period_gaps", 0),)


def fixed(school, timetable, rule, held=None):
    line = next(v for v in evaluate(school, timetable).violations if v.rule == rule)
    return fixes(Position(school, timetable, held), line)


def test_a_gap_gets_a_few_distinct_fixes_with_the_shortest_first():
    school, timetable = drawn("abc", "dea", rules=NO_GAPS)
    found = fixed(school, timetable, "period_gaps")
    assert len(found) in (2, 3)
    assert len({frozenset(outcome.moves) for outcome in found}) == len(found)
    assert len(found[0].moves) == 2
    assert all(evaluate(school, outcome.timetable).cost == 0 for outcome in found)


def test_freeing_a_day_moves_every_lesson_of_it():
    one_day = limit("extra_days", 1, Ref("teacher", "a"))
    school, timetable = drawn("abcd efgh", "iajk lmno", "pqrs tuav", "wxyz BCDa", rules=(one_day,))
    best = fixed(school, timetable, "extra_days")[0]
    assert (best.cost, len(best.moves)) == (-9, 4)


def test_a_lesson_left_out_is_placed_by_moving_others():
    school, timetable = drawn("abc", away={"a": "01 02", "b": "02"})
    (only,) = fixed(school, {"b0": places("00"), "c0": places("01")}, "unplaced")
    assert only.timetable == timetable


def test_lessons_left_out_are_placed_in_their_required_blocks():
    school, _ = drawn("aa. aa.")
    contract = replace(school.contracts[0], blocks=(2, 2), blocks_required=True)
    school = replace(school, contracts=(contract,))
    assert evaluate(school, fixed(school, {}, "unplaced")[0].timetable).complete


def test_when_a_fix_only_passes_the_trouble_on_it_is_not_called_better():
    school, timetable = drawn("ab.", "..a", "..b", rules=NO_GAPS)
    school = replace(
        school, classes=(replace(school.classes[0], unavailable=places("02")), *school.classes[1:])
    )
    held = {"a1": places("02"), "b2": places("02")}
    (only,) = fixed(school, timetable, "period_gaps", held)
    assert only.verdict == "same"
    assert fixed(school, timetable, "period_gaps", held | {"b0": places("01")}) == []


def test_a_line_that_the_timetable_does_not_have_has_no_fix():
    school, timetable = drawn("a.a", rules=NO_GAPS)
    line = evaluate(school, timetable).violations[0]
    assert fixes(Position(school, drawn("aa.")[1]), line) == []
