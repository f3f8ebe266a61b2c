"""Repairs of tiny schools, against brute force where they are small enough."""

from dataclasses import replace
from decimal import Decimal
from itertools import combinations, product
from random import Random

import pytest

from benchmarks.large_school import large_school
from solver.evaluate import evaluate
from solver.exact import measures
from solver.repair import steps
from solver.repair.moves import Move, lessons_moved, moves_between, teachers_affected
from solver.repair.repair import repair
from solver.rules.rows import Measure
from solver.school import Day, Piece, Ref, Rule, Shift, Slot, Teacher, Week
from solver.search.options import Options
from tests.solver.paper import at, contract, limit, school

OPTIONS = Options(seed=1)
ONE_DAY = Week(days=(Day(),), shifts=(Shift(periods=3),))
BEFORE = {"a": at("000"), "b": at("001"), "c": at("002")}


def teacher(key, unavailable="", undesired=""):
    return Teacher(key=key, name=key, unavailable=at(unavailable), undesired=at(undesired))


def full_day(*teachers):
    """One class with a full day, taught by Ana, Bia and Cris in turn."""
    lessons = contract("a", 1), contract("b", 1, "bia"), contract("c", 1, "cris")
    return school(*lessons, week=ONE_DAY, teachers=(teacher("cris"), *teachers))


def tiny(seed):
    draw = Random(seed)
    week = Week(days=(Day(),) * 2, shifts=(Shift(periods=2),))
    slots = list(week.slots())
    contracts = (
        contract("a", 2, blocks=(2,), blocks_required=draw.random() < 0.5),
        contract("b", draw.randint(1, 2), "bia"),
        contract("c", 1, draw.choice(("ana", "bia")), "6b"),
    )
    teachers = [
        Teacher(
            key=key,
            name=key,
            unavailable=frozenset(draw.sample(slots, draw.randint(0, 2))),
            undesired=frozenset(draw.sample(slots, 1)),
        )
        for key in ("ana", "bia")
    ]
    before = {key: frozenset(draw.sample(slots, draw.randint(0, 3))) for key in ("a", "b", "gone")}
    before["c"] = frozenset(draw.sample(slots, 1))
    return school(*contracts, week=week, teachers=teachers, rules=(limit("extra_days", 1),)), before


def every_repair(changed, before):
    choices = (combinations(changed.week.slots(), c.lessons) for c in changed.contracts)
    for chosen in product(*choices):
        after = dict(zip(changed.contract, map(frozenset, chosen), strict=True))
        if (evaluation := evaluate(changed, after)).complete:
            yield lessons_moved(changed, before, after), evaluation.cost


@pytest.mark.parametrize("knows_patterns", [True, False])
@pytest.mark.parametrize("seed", range(14))
def test_a_repair_is_the_best_that_brute_force_finds(seed, knows_patterns, monkeypatch):
    if not knows_patterns:
        monkeypatch.delitem(measures._OF_WEEK, Measure.PATTERN)
    changed, before = tiny(seed)
    repairs = list(every_repair(changed, before))
    result = repair(changed, before, Options(seed=1, iterations=5))
    assert result.impossible == (not repairs)
    assert result.evaluation == evaluate(changed, result.timetable)
    assert result.moved == lessons_moved(changed, before, result.timetable)
    if repairs:
        fewest, cost = min(repairs)
        assert result.evaluation.complete and result.fewest_proved and result.moved == fewest
        assert result.cheapest_proved or not knows_patterns
        assert result.evaluation.cost == cost or not result.cheapest_proved
    if repairs and knows_patterns:
        wider = repair(changed, before, OPTIONS, extra_moves=2)
        assert wider.fewest == fewest <= wider.moved <= fewest + 2
        assert wider.evaluation.cost == min(cost for moved, cost in repairs if moved <= fewest + 2)


def test_a_complete_timetable_stays_unless_extra_moves_buy_a_lower_cost():
    changed = full_day(teacher("ana", undesired="000"))
    assert repair(changed, BEFORE, OPTIONS).timetable == BEFORE
    assert repair(changed, BEFORE, OPTIONS, extra_moves=1).timetable == BEFORE
    better = repair(changed, BEFORE, OPTIONS, extra_moves=3)
    assert (better.moved, better.fewest, better.evaluation.cost) == (2, 0, 0)


@pytest.mark.parametrize(("held", "partner"), [("b", "c"), ("c", "b")])
def test_held_lessons_stay(held, partner):
    result = repair(full_day(teacher("ana", "000")), BEFORE, OPTIONS, held={held: BEFORE[held]})
    assert result.timetable == {**BEFORE, "a": BEFORE[partner], partner: BEFORE["a"]}


def test_only_the_held_lessons_that_must_give_way():
    held = {key: BEFORE[key] for key in "bc"}
    result = repair(full_day(teacher("ana", "000")), BEFORE, OPTIONS, held=held)
    assert result.evaluation.complete and not result.impossible
    assert (result.moved, len(held.items() & result.timetable.items())) == (2, 1)


def test_the_other_held_lessons_stay_when_one_cannot():
    changed = full_day(teacher("ana", "000"))
    for other in "bc":
        held = {key: BEFORE[key] for key in ("a", other)}
        result = repair(changed, BEFORE, OPTIONS, held=held)
        assert result.evaluation.complete and result.timetable[other] == BEFORE[other]


def test_held_lessons_stay_in_a_school_that_is_impossible_anyway():
    held = {key: BEFORE[key] for key in "bc"}
    away = full_day(teacher("ana", "000 001 002"))
    result = repair(away, BEFORE, Options(seed=1, iterations=5), held=held)
    assert result.impossible and result.fewest is None and not result.fewest_proved
    assert held.items() <= result.timetable.items()


def test_a_new_lesson_is_placed_where_leaving_it_out_is_only_costly():
    optional = Rule(key="u", kind="unplaced", required=False, weight=Decimal(5))
    result = repair(school(contract("a", 2), rules=(optional,)), {"a": at("000")}, OPTIONS)
    assert (result.moved, result.evaluation.cost, len(result.timetable["a"])) == (0, 0, 2)


def test_a_held_contract_can_shrink():
    before = {"a": at("000 001 100")}
    result = repair(school(contract("a", 2)), before, OPTIONS, held=before)
    assert result.evaluation.complete and result.moved == 0
    assert result.timetable["a"] < before["a"]


def test_a_lesson_in_a_slot_that_the_week_lost_is_moved():
    result = repair(full_day(), {**BEFORE, "c": at("400")}, OPTIONS)
    assert (result.timetable, result.moved, result.fewest_proved) == (BEFORE, 1, True)


def test_a_stopped_repair_claims_nothing():
    result = repair(full_day(teacher("ana", "000")), BEFORE, OPTIONS, should_stop=lambda: True)
    assert result.timetable == BEFORE
    assert not (result.evaluation.complete or result.impossible or result.fewest_proved)


@pytest.fixture(scope="module")
def large():
    """A complete timetable of 5 classes, and their school once a teacher has lost a slot."""
    whole, timetable = large_school()
    part = replace(whole, contracts=whole.contracts[:45])
    assert evaluate(part, timetable).complete
    busy = part.teachers[8]
    slots = timetable[next(c.key for c in part.contracts if c.teachers == (busy.key,))]
    busy = replace(busy, unavailable=busy.unavailable | slots)
    teachers = tuple(busy if each.key == busy.key else each for each in part.teachers)
    return replace(part, teachers=teachers), timetable


def test_a_school_too_large_for_one_model_gets_the_best_found(large, monkeypatch):
    changed, before = large
    exact = repair(changed, before, Options(seed=1, iterations=1))
    monkeypatch.setattr(steps, "_LARGEST_REGION", 0)
    monkeypatch.setattr(steps, "_LARGEST_FOR_COST", 30)
    searched, reports = [], []
    result = repair(
        changed,
        before,
        Options(seed=1, iterations=6),
        before_search=lambda: searched.append(True),
        on_progress=reports.append,
    )
    assert searched and result.evaluation.complete and not result.fewest_proved
    assert exact.fewest_proved and exact.moved <= result.moved <= exact.moved + 4
    assert (reports[-1].moved, reports[-1].timetable) == (result.moved, result.timetable)


def test_moves_pair_lessons_and_leave_out_what_a_contract_gained_or_gave_up():
    changed = school(contract("a", 2), contract("b", 2, "bia"), contract("c", 1))
    before = {"a": at("000 100"), "b": at("200"), "c": at("300 301"), "gone": at("400")}
    after = {"a": at("101 400"), "b": at("200 201"), "c": at("300")}
    moves = moves_between(changed, before, after)
    assert moves == [
        Move("a", Slot(0, 0, 0), Slot(4, 0, 0)),
        Move("a", Slot(1, 0, 0), Slot(1, 0, 1)),
        Move("b", None, Slot(2, 0, 1)),
        Move("c", Slot(3, 0, 1), None),
    ]
    assert lessons_moved(changed, before, after) == 2
    assert teachers_affected(changed, moves[:2]) == ["ana"]


def in_blocks(*sizes, **more):
    return contract("a", sum(sizes), blocks=sizes, blocks_required=True, separate=True, **more)


def test_like_blocks_that_trade_places_have_not_moved():
    first = Rule(
        key="first",
        kind="allowed_slots",
        targets=(Ref("block", "a#1"),),
        parameters={"slots": at("100 101 200 201")},
    )
    changed = school(in_blocks(2, 2), rules=(first,))
    before = {"a#1": at("000 001"), "a#2": at("100 101")}
    result = repair(changed, before, OPTIONS)
    assert result.timetable == {"a#1": before["a#2"], "a#2": before["a#1"]}
    assert (result.moved, result.fewest_proved) == (0, True)
    assert lessons_moved(changed, before, result.timetable) == 0
    assert moves_between(changed, before, result.timetable) == []


def test_blocks_with_different_tags_do_move_when_they_trade_places():
    changed = school(in_blocks(1, 1, pieces=(Piece(key="1", tags=("lab",)), Piece(key="2"))))
    before, after = {"a#1": at("000"), "a#2": at("100")}, {"a#2": at("000"), "a#1": at("100")}
    assert lessons_moved(changed, before, after) == 2


def test_a_block_moves_whole_and_takes_its_tie_along():
    tie = Rule(key="tie", kind="same_time", targets=(Ref("contract", "a"), Ref("contract", "b")))
    lessons = in_blocks(2), contract("b", 2, "bia", "6b")
    changed = school(*lessons, week=ONE_DAY, teachers=(teacher("bia", "000"),), rules=(tie,))
    result = repair(changed, dict.fromkeys(("a#1", "b"), at("000 001")), OPTIONS)
    assert result.timetable == dict.fromkeys(("a#1", "b"), at("001 002"))
    assert (result.moved, result.fewest_proved) == (2, True)
