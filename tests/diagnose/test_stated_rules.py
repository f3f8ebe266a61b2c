"""Contradictions among stated rules, and the fixes that ease them."""

import json
from dataclasses import replace
from random import Random

import pytest

from solver import formats
from solver.diagnose.counting import count_causes
from solver.diagnose.deep import diagnose
from solver.diagnose.findings import finding_from_json, to_json
from solver.evaluate import evaluate
from solver.rules.statements import STATEMENTS
from solver.school import Day, Ref, Rule, Shift, Teacher, Week
from solver.validate import validate
from tests.solver.paper import ANA, at, contract, school
from tests.solver.stated_schools import random_rule
from timetabling.wording.findings import describe, details
from timetabling.wording.fixes import describe_fix

from .known import known_school

WEEK = Week(days=tuple(Day(weekday=day) for day in range(3)), shifts=(Shift(periods=4),))
A, B, C = (Ref("contract", key) for key in "abc")
MONDAY = "000 001 002 003"


def rule(kind, *targets, required=True, **parameters):
    key = "-".join((kind, *(target.key for target in targets)))
    return Rule(key=key, kind=kind, targets=targets, parameters=parameters, required=required)


def blocks(key, *sizes):
    return contract(key, sum(sizes), blocks=sizes, blocks_required=True, separate=True)


def art(key="b", lessons=1, teacher="bia", **more):
    return contract(key, lessons, teacher, "6b", subject="art", **more)


def stated(contracts, *rules, **away):
    teachers = [Teacher(key=key, name=key, unavailable=at(slots)) for key, slots in away.items()]
    return school(*contracts, week=WEEK, rules=rules, teachers=teachers)


# Each school, words of its explanation, and the actions of its fixes.
CONTRADICTIONS = {
    "two a day": (
        stated(
            [blocks("a", 1, 1, 1, 1, 1)],
            rule("min_days_between", A, required=False, limit=1, two_a_day=1),
            ana=MONDAY,
        ),
        "has 5 lessons, at most 2 a day, and only 2 days",
        {"free", "untick"},
    ),
    "a day each": (
        stated([blocks("a", 2, 2, 1)], rule("min_days_between", A, limit=1), ana=MONDAY),
        "3 blocks of maths (6a, ana), at most 1 a day, have only 2 days",
        {"free", "soften"},
    ),
    "a teacher's day": (
        stated([contract("a", 4), art(lessons=3, teacher="ana")], rule("max_daily", ANA, limit=2)),
        "ana has 7 lessons, at most 2 a day",
        {"raise", "soften"},
    ),
    "too few for the least": (
        stated([contract("a", 2)], rule("min_daily", ANA, limit=3)),
        "asks for 3 lessons, and there can be only 2",
        {"lower", "soften"},
    ),
    "too few days": (
        stated([contract("a", 4)], rule("min_days", ANA, limit=3), ana=MONDAY),
        "ana must have lessons on 3 days, and can have them on only 2 days",
        {"free", "lower", "soften"},
    ),
    "one teacher for both": (
        stated([contract("a", 1), art(teacher="ana")], rule("same_time", A, B)),
        "must be at the same time, but share ana",
        {"soften"},
    ),
    "nothing in common": (
        stated(
            [contract("a", 1), art()],
            rule("same_time", A, B),
            rule("allowed_slots", B, slots=at("000")),
            ana=MONDAY,
        ),
        "have no period in common",
        {"free", "soften"},
    ),
    "one start for two": (
        stated([blocks("a", 2, 2)], rule("allowed_starts", A, slots=at("000"))),
        "4 lessons and only 2 periods",
        {"allow", "soften"},
    ),
    "pinned out of order": (
        stated([contract("a", 1, fixed=at("100")), art(fixed=at("001"))], rule("in_order", A, B)),
        "Fixed lessons",
        {"unpin", "soften"},
    ),
    "apart but never overlapping": (
        stated([contract("a", 7), art(lessons=6)], rule("no_overlap", A, B)),
        "13 lessons must share 12 periods",
        {"soften"},
    ),
    "a circle": (
        stated(
            [contract("a", 1), art(), art("c")],
            rule("in_order", A, B, C),
            rule("consecutive", C, A),
        ),
        "leave no way to place 3 lessons",
        {"soften"},
    ),
    "a week too short": (
        stated([blocks("a", 2, 1)], rule("min_days_between", A, limit=3)),
        "leave no way to place 3 lessons: maths (6a, ana).",
        {"lower", "soften"},
    ),
    "more blocks than periods": (
        stated([blocks("a", 4, 4, 4, 1)]),
        "13 lessons",
        {"skip"},
    ),
}


def told(data, finding):
    fixes = (describe_fix(data, fix) for fix in finding.fixes)
    return "\n".join([describe(data, finding), *details(data, finding), *fixes])


@pytest.mark.parametrize("name", CONTRADICTIONS)
def test_a_contradiction_is_explained_and_each_fix_gives_a_timetable(name):
    data, words, actions = CONTRADICTIONS[name]
    finding = diagnose(data, 60).findings[0]
    assert words in told(data, finding)
    assert {each.statement for each in finding.conditions} - {""} == set(data.rule)
    assert finding_from_json(json.loads(json.dumps(to_json(finding)))) == finding
    assert {edit.action for fix in finding.fixes for edit in fix.edits} == actions
    for fix in finding.fixes:
        validate(fixed := fix.apply(data))
        assert diagnose(fixed, 60).verdict == "possible"


def kept_by_a_timetable(seed):
    """A school with separate blocks and those of many random rules that its timetable keeps."""
    draw, (data, timetable) = Random(seed), known_school(seed, classes=3, strict=False)
    contracts = []
    for whole in data.contracts:
        if not whole.fixed and draw.random() < 0.6:
            lessons = sorted(timetable.pop(whole.key))
            sizes = whole.blocks or (1,) * whole.lessons
            whole = replace(whole, separate=True, blocks=sizes, blocks_required=True)
            for block in whole.split():
                timetable[block.key] = frozenset(lessons.pop(0) for _ in range(block.lessons))
        contracts.append(replace(whole, tags=(draw.choice(("lab", "sport", "hard")),)))
    data = replace(data, contracts=tuple(contracts))
    kinds = [kind for kind in STATEMENTS.values() if not kind.needs] * 4
    drawn = filter(None, (random_rule(draw, data, kind, required=1) for kind in kinds))
    rules = [replace(each, key=f"r{number}") for number, each in enumerate(drawn)]
    data = replace(data, rules=(*data.rules, *rules))
    # Taking a break away can leave a gap, and so break another rule.
    while broken := {v.rule_key for v in evaluate(data, timetable).violations if v.rule_key}:
        data = replace(data, rules=tuple(each for each in data.rules if each.key not in broken))
    assert evaluate(data, timetable).complete
    return data


def test_rules_that_a_timetable_keeps_raise_no_alarm():
    for seed in range(5):
        assert count_causes(kept_by_a_timetable(seed)) == (), seed
    assert diagnose(kept_by_a_timetable(0), 60).verdict == "possible"


def test_of_the_fet_schools_only_achiles_has_a_cause(shared):
    schools = {p.stem: formats.read(p.read_bytes()).school for p in (shared / "fet").glob("*.fet")}
    causes = {name: found for name, data in schools.items() if (found := count_causes(data))}
    assert list(causes) == ["brazil-achiles"]
    data, (finding,) = schools["brazil-achiles"], causes["brazil-achiles"]
    assert "Jacilene) has 6 lessons, at most 2 a day, and only 2 days" in told(data, finding)
    assert [fix.edits[0].action for fix in finding.fixes] == ["free", "untick"]
