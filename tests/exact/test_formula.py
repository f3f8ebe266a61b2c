"""The CP-SAT statement of each measure, held against the plain Python one."""

from dataclasses import replace
from pathlib import Path

import pytest

from solver import formats
from solver.evaluate import evaluate_words
from solver.exact import measures
from solver.exact.formula import Formula
from solver.rules.measures import Meter
from solver.rules.model import build_model
from solver.rules.rows import Measure
from solver.school import Ref, Rule
from tests.solver.paper import at, contract, school
from tests.solver.random_schools import random_school, random_timetable
from tests.solver.stated_schools import stated_school

EVERY_RULE = Path(__file__).parents[1] / "schools/data/every-rule.xml"
SEEDS = range(20)


def count(model, placed, row):
    return sum(row.excess(reading.found) for reading in Meter(model.grid, placed).breaches(row))


def required(model):
    return [row for row in model.rows if row.setting.required]


def pinned(model, placed, rows=()):
    """Every slot is a variable, so that no statement is folded away, and held to `placed`."""
    formula = Formula(model, rows)
    for task, words in enumerate(placed):
        for day, word in enumerate(words):
            for bit in range(model.grid.width):
                lesson = formula.lesson(task, day, bit)
                formula.at_most(1 - lesson if word >> bit & 1 else lesson, 0)
    return formula


def assert_counts_agree(model, placed, formula):
    """No row can count less than `evaluate` does, and all can count just that."""
    excesses = [(formula.excess(row), count(model, placed, row)) for row in model.rows]
    for excess, expected in excesses:
        formula.at_most(excess, expected)
    assert formula.solve(60).placed == placed
    formula.at_most(sum(excess - expected for excess, expected in excesses), -1)
    assert formula.solve(60).status == "impossible"


def drawn(seed):
    model = build_model(stated_school(seed) if seed % 3 == 0 else random_school(seed))
    return model, model.words(random_timetable(seed, model.school))


def test_the_random_schools_both_keep_and_break_every_measure():
    seen = {
        (row.measure, bool(count(model, placed, row)))
        for model, placed in map(drawn, SEEDS)
        for row in model.rows
        if measures.is_stated(row)
    }
    seen.add((Measure.LONG_RUNS, True))  # rare in so small a school; test_relations.py has it
    assert len(seen) == 2 * len({**measures._OF_DAY, **measures._OF_WEEK})


@pytest.mark.parametrize("seed", SEEDS)
def test_each_row_counts_what_evaluate_counts(seed):
    model, placed = drawn(seed)
    assert_counts_agree(model, placed, pinned(model, placed))


@pytest.mark.parametrize("seed", SEEDS)
def test_a_switch_can_be_on_exactly_when_its_row_holds(seed):
    model, placed = drawn(seed)
    formula = pinned(model, placed)
    switches = [(formula.switch([row]), count(model, placed, row)) for row in model.rows]
    assert formula.solve(60, assume=[on for on, broken in switches if not broken]).placed == placed
    formula.at_most(-sum(on for on, broken in switches if broken), -1)
    assert formula.solve(60).status == "impossible"


def test_every_rule_is_completed_and_counted_around_settled_lessons():
    model = build_model(formats.read(EVERY_RULE.read_bytes()).school)
    placed = Formula(model, required(model)).solve(60).placed
    assert evaluate_words(model, placed).complete

    free = range(0, len(placed), 3)
    formula = Formula(model, required(model), around=placed, free=free)
    for task in free:
        for day, word in enumerate(placed[task]):
            for bit in range(model.grid.width):
                formula.at_most(formula.lesson(task, day, bit), word >> bit & 1)
    assert_counts_agree(model, placed, formula)


def test_single_lessons_share_variables_unless_a_rule_tells_them_apart():
    singles = contract("a", 4, blocks=(1,) * 4, blocks_required=True, separate=True)
    first = Rule(
        key="first",
        kind="allowed_slots",
        targets=(Ref("block", "a#1"),),
        parameters={"slots": at("400")},
    )
    model = build_model(school(singles, rules=(first,)))
    formula = Formula(model, required(model), around=model.words({}), free=range(4), besides=())
    assert [formula.lesson(task, 4, 0) is False for task in range(4)] == [False, False, True, True]
    assert evaluate_words(model, formula.solve(60).placed).complete


def test_a_core_names_the_rows_that_cannot_hold_together():
    model = build_model(
        school(
            contract("a", 1, fixed=at("000")),
            contract("b", 1, school_class="6b", fixed=at("000")),
            contract("c", 1, "bia"),
        )
    )
    formula, rows = Formula(model), required(model)
    answer = formula.solve(60, assume=[formula.switch([row]) for row in rows])
    assert answer.status == "impossible"
    assert sorted(rows[n].setting.kind for n in answer.core) == ["fixed", "fixed", "teacher_clash"]


def test_a_measure_without_a_statement_is_left_out(monkeypatch):
    monkeypatch.delitem(measures._OF_WEEK, Measure.PATTERN)
    model = build_model(school(contract("a", 2, blocks=(2,), blocks_required=True)))
    rows = [replace(row, sizes=(7, 7)) for row in required(model)]  # no shift holds such a block
    formula = Formula(model, rows)
    assert [row.measure for row in formula.left_out] == [Measure.PATTERN]
    assert formula.solve(60).status == "optimal"
