from dataclasses import replace
from itertools import permutations, product
from random import Random

import pytest

from solver.hints.marks import marks
from solver.hints.outcome import Move, judge
from solver.hints.position import Position
from solver.school import Ref, Resource, Shift, Slot
from tests.hints.schools import drawn, place, places
from tests.solver.paper import limit
from timetabling.wording.hints import move_lines, reason, stake_lines

NO_GAPS = (limit("period_gaps", 0),)


def changed(school, key, **fields):
    contracts = (replace(c, **fields) if c.key == key else c for c in school.contracts)
    return replace(school, contracts=tuple(contracts))


def marks_of(school, timetable, key, slots, held=None):
    return marks(Position(school, timetable, held), key, places(slots))


def test_each_slot_is_better_the_same_worse_or_impossible_with_the_reason():
    school, timetable = drawn("a.a.. .....", away={"a": "14"}, rules=NO_GAPS)
    found = marks_of(school, timetable, "a0", "02")
    said = {
        at: (found[place(at)].verdict, reason(school, found[place(at)]))
        for at in ("00", "01", "03", "14")
    }
    assert said == {
        "00": ("impossible", "Art (0, A) already has a lesson on Monday, period 1."),
        "01": (
            "better",
            "Gains: A, teacher gaps from 1 to 0; Art (0, A), split lessons from 1 to 0.",
        ),
        "03": ("worse", "Loses: A, teacher gaps from 1 to 2."),
        "14": ("impossible", "A is unavailable on Tuesday, period 5."),
    }
    assert found.keys() == set(school.week.slots()) - places("02")
    elsewhere = marks_of(*drawn("a. .."), "a0", "00")[place("11")]
    assert (elsewhere.verdict, reason(school, elsewhere)) == ("same", "Nobody gains or loses.")


def test_a_full_class_gets_a_plain_swap_where_that_works():
    mark = marks_of(*drawn("ab", "cd"), "a0", "00")[place("01")]
    assert not mark.chain
    assert mark.moves == (
        Move("a0", place("00"), place("01")),
        Move("b0", place("01"), place("00")),
    )


def test_a_swap_that_would_clash_becomes_a_chain():
    school, timetable = drawn("ab", "ca")
    mark = marks_of(school, timetable, "a0", "00")[place("01")]
    assert mark.chain
    assert mark.timetable == drawn("ba", "ac")[1]
    assert move_lines(school, mark)[0] == "Art (0, A): Monday, period 1 → Monday, period 2"


def test_where_no_chain_exists_the_swap_says_what_is_in_the_way():
    school, timetable = drawn("ab", away={"b": "00"})
    assert reason(school, marks_of(school, timetable, "a0", "00")[place("01")]) == (
        "It cannot swap with Art (0, B). B is unavailable on Monday, period 1."
        " No short chain of swaps was found to get round that."
    )


@pytest.mark.parametrize("seed", range(8))
def test_no_timetable_with_the_lesson_there_moves_fewer_lessons_than_the_chain(seed):
    draw = Random(seed)
    columns = [draw.sample("abcde", 3) for _ in range(4)]
    rows = ["".join(column[n] for column in columns) for n in range(3)]
    away = {t: f"0{p}" for t in "abcde" if t not in columns[p := draw.randrange(4)]}
    school, timetable = drawn(*rows, away=away)
    everything = [
        other
        for other in product(*(set(permutations(row)) for row in rows))
        if all(len(set(column)) == 3 for column in zip(*other, strict=True))
        and not any(row[int(at[1])] == t for row in other for t, at in away.items())
    ]
    teacher = rows[0][0]
    for slot, mark in marks_of(school, timetable, f"{teacher}0", "00").items():
        if rows[0][slot.period] != teacher:
            distances = [
                sum(a != b for a, b in zip("".join(rows), sum(other, ()), strict=True))
                for other in everything
                if other[0][slot.period] == teacher != other[0][0]
            ]
            assert len(mark.moves) == min(distances, default=0)


def test_a_block_moves_whole_and_slides_past_its_neighbour():
    school, timetable = drawn("aabc")
    found = marks_of(school, timetable, "a0", "00 01")
    assert found[place("01")].timetable == drawn("baac")[1]
    assert found[place("02")].timetable == drawn("bcaa")[1]
    assert reason(school, found[place("03")]) == "The lessons do not fit in the shift from there."


def test_a_required_block_that_is_in_the_way_is_not_torn():
    school, timetable = drawn("acd bbe")
    school = changed(school, "b0", blocks=(2,), blocks_required=True)
    assert marks_of(school, timetable, "a0", "00")[place("10")].timetable["b0"] == places("11 12")
    torn = marks_of(school, timetable, "b0", "10")[place("00")]
    assert reason(school, torn) == (
        "That would break a required rule: Art (0, B) must be taught as 2, one block a day."
    )


def test_a_full_lab_makes_one_of_its_users_move():
    school, timetable = drawn(
        "a.", ".b", ".c", resources=(Resource(key="r", name="Lab", quantity=2),)
    )
    for key in timetable:
        school = changed(school, key, resources={"r": 1})
    mark = marks_of(school, timetable, "a0", "00", held={"b1": places("01")})[place("01")]
    assert mark.timetable == drawn(".a", ".b", "c.")[1]


def test_pinned_and_locked_lessons_stay_and_say_so():
    school, timetable = drawn("ab", "ca")
    pinned = changed(school, "b0", fixed=places("01"))
    mark = marks_of(pinned, timetable, "a0", "00")[place("01")]
    assert reason(school, mark) == "Art (0, B) is pinned on Monday, period 2."
    mark = marks_of(school, timetable, "a0", "00", held={"a0": places("00")})[place("01")]
    assert reason(school, mark) == "Art (0, A) is locked on Monday, period 1."
    mark = marks_of(school, timetable, "a0", "00", held={"c1": places("00")})[place("01")]
    assert mark.verdict == "impossible"


def test_a_lesson_from_the_tray_pushes_others_to_the_free_period():
    school, timetable = drawn("abc", away={"a": "02", "b": "00"})
    waiting = {"b0": places("01"), "c0": places("00")}
    found = marks_of(school, waiting, "a0", "")
    assert found[place("00")].timetable == timetable
    assert (found[place("00")].hard, found[place("00")].verdict) == (-1, "better")
    assert found[place("02")].verdict == "impossible"


@pytest.mark.parametrize(
    ("key", "slots"), [("z0", "00"), ("a0", "01"), ("a0", "00 02"), ("a0", "09"), ("a0", "")]
)
def test_only_a_lesson_or_block_that_is_there_can_be_picked_up(key, slots):
    with pytest.raises(ValueError, match=r"contract|tray"):
        marks_of(*drawn("aba"), key, slots)


def test_a_block_does_not_cross_from_one_shift_to_the_next():
    school, timetable = drawn("aa")
    school = replace(school, week=replace(school.week, shifts=(Shift(periods=2),) * 2))
    found = marks_of(school, timetable, "a0", "00 01")
    assert [found[Slot(0, *at)].verdict for at in ((0, 1), (1, 0))] == ["impossible", "same"]


@pytest.mark.parametrize(
    ("moves", "why"),
    [
        ([("z0", "00", "02")], "That lesson is no longer there."),
        ([("a0", "01", "02")], "That lesson is no longer there."),
        ([("a0", "00", "02"), ("a0", "00", "03")], "That lesson is no longer there."),
        ([("a0", None, "02")], "That lesson is no longer there."),
        ([("a0", "00", "09")], "The lessons do not fit in the shift from there."),
        (
            [("a0", "00", None)],
            "That would break a required rule: Art (0, A) has 1 lesson left out.",
        ),
        (
            [("a0", "00", "01")],
            "0 would have two lessons at once on Monday, period 2: Art (0, A) and Art (0, B).",
        ),
    ],
)
def test_moves_that_cannot_be_made_are_refused_with_the_reason(moves, why):
    school, timetable = drawn("ab..")
    moves = [Move(key, a and place(a), b and place(b)) for key, a, b in moves]
    assert reason(school, judge(Position(school, timetable), moves)) == why


def test_leaving_one_unavailable_period_does_not_excuse_entering_another():
    position = Position(*drawn("a..", away={"a": "00 01"}))
    verdicts = [
        judge(position, [Move("a0", place("00"), place(at))]).verdict for at in ("01", "02")
    ]
    assert verdicts == ["impossible", "better"]


def test_a_judgement_says_who_gains_and_who_loses():
    school, timetable = drawn("ab.", "..a", "..b", rules=NO_GAPS)
    swap = [Move("a0", place("00"), place("01")), Move("b0", place("01"), place("00"))]
    outcome = judge(Position(school, timetable), swap)
    assert outcome.verdict == "same"
    assert [v.who for v in (*outcome.removed, *outcome.added)] == [
        (Ref("teacher", "a"),),
        (Ref("teacher", "b"),),
    ]
    assert stake_lines(school, outcome) == (
        ["Teacher gaps: A 1\xa0→\xa00"],
        ["Teacher gaps: B 0\xa0→\xa01"],
    )
