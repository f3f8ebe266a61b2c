"""Every predicted change is held against `evaluate`."""

from collections import Counter
from random import Random

import pytest

from solver.clash_free import clash_free
from solver.evaluate import evaluate
from solver.hints import fixes as fixing
from solver.hints import marks as marking
from solver.hints.marks import marks
from solver.hints.outcome import Move, judge
from solver.hints.position import Position
from tests.hints.schools import assert_as_predicted, roughly_solved
from tests.solver.random_schools import random_school, random_timetable


def picks(position, draw, count):
    """Lessons, blocks and lessons in the tray."""
    for task in draw.choices(range(len(position.placed)), k=count):
        contract, placed = position.school.tasks[task], position.placed[task]
        if placed.bit_count() < contract.lessons:
            yield contract.key, ()
        else:
            block = position.week.slots(draw.choice(list(position.week.blocks(placed))))
            yield contract.key, draw.choice((block, block[:1]))


def check_marks(school, timetable, draw, count, each):
    held = {key: slots for key, slots in timetable.items() if draw.random() < 0.05}
    position, before = Position(school, timetable, held), evaluate(school, timetable)
    seen = Counter()
    for key, slots in picks(position, draw, count):
        found = marks(position, key, slots)
        possible = [(slot, mark) for slot, mark in found.items() if not mark.obstacle]
        for slot, mark in draw.sample(possible, min(each, len(possible))):
            assert_as_predicted(school, timetable, before, mark)
            assert mark.moves[0] == (key, slots[0] if slots else None, slot)
            assert all(lessons <= mark.timetable[other] for other, lessons in held.items())
            assert judge(position, mark.moves).verdict == mark.verdict
            seen[mark.chain] += 1
    return seen


def check_fixes(school, timetable, before, line):
    position = Position(school, timetable)
    found = fixing.fixes(position, line)

    def count(evaluation):
        same = (v for v in evaluation.violations if (v.rule, v.who[0]) == (line.rule, line.who[0]))
        return sum(violation.count for violation in same)

    for outcome in found:
        after = assert_as_predicted(school, timetable, before, outcome)
        assert not judge(position, outcome.moves).obstacle
        assert count(after) < count(before)
    return found


@pytest.mark.parametrize("key", ["every-rule", "maneco"])
def test_marks_on_whole_schools(key):
    seen = check_marks(*roughly_solved(key), Random(1), count=8, each=4)
    assert seen[True] > 5


@pytest.mark.parametrize("key", ["every-rule", "maneco"])
def test_each_broken_rule_of_a_rough_timetable_has_a_fix_that_helps(key, monkeypatch):
    monkeypatch.setattr(fixing, "_EFFORT", 30_000)
    school, timetable = roughly_solved(key)
    before = evaluate(school, timetable)
    assert len(before.counts) >= {"every-rule": 10, "maneco": 2}[key]
    for rule in before.counts:
        lines = (v for v in before.violations if v.rule == rule)
        found = (check_fixes(school, timetable, before, line) for line in lines)
        assert any(each and each[0].verdict == "better" for each in found), rule


def test_random_schools_with_groups_bells_and_rules_already_broken(monkeypatch):
    monkeypatch.setattr(fixing, "_EFFORT", 3_000)
    seen = Counter()
    for seed in range(16):
        school, draw = random_school(seed), Random(seed)
        timetable = clash_free(school, random_timetable(seed, school))
        seen += check_marks(school, timetable, draw, count=2, each=4)
        before = evaluate(school, timetable)
        for line in draw.sample(before.violations, min(3, len(before.violations))):
            seen["fixes"] += len(check_fixes(school, timetable, before, line))
    assert min(seen[True], seen[False], seen["fixes"]) > 10


def test_any_moves_at_all_are_judged_as_evaluate_would():
    verdicts = Counter()
    for seed in range(40):
        school, draw = random_school(seed), Random(seed)
        timetable = {key: slots for key, slots in random_timetable(seed, school).items() if slots}
        position, before = Position(school, timetable), evaluate(school, timetable)
        lessons = [(key, slot) for key, slots in timetable.items() for slot in sorted(slots)]
        targets = [None, *school.week.slots()]
        for _ in range(8):
            chosen = draw.sample(lessons, min(len(lessons), draw.randint(1, 2)))
            moves = [Move(key, slot, draw.choice(targets)) for key, slot in chosen]
            outcome = judge(position, moves)
            if not outcome.obstacle or outcome.obstacle.kind == "rule":
                assert_as_predicted(school, timetable, before, outcome)
                verdicts[outcome.verdict] += 1
    assert len(verdicts) == 4


def test_asking_about_one_slot_finds_chains_that_the_marks_had_no_time_for(monkeypatch):
    monkeypatch.setattr(marking, "_EFFORT", 500)
    school, timetable = roughly_solved("maneco")
    position, key = Position(school, timetable), school.contracts[0].key
    slots = sorted(timetable[key])[:1]
    given_up = [
        s for s, m in marks(position, key, slots).items() if m.obstacle and m.obstacle.searched
    ]
    deeper = (marks(position, key, slots, only=slot)[slot] for slot in given_up)
    found = next(mark for mark in deeper if mark.chain)
    assert_as_predicted(school, timetable, evaluate(school, timetable), found)
