import json
from itertools import combinations, product
from random import Random

import pytest

from solver.diagnose.counting import count_causes
from solver.diagnose.deep import diagnose
from solver.diagnose.findings import finding_from_json, to_json
from solver.diagnose.matching import Claim, Matching
from solver.diagnose.supply import slot_supply
from solver.diagnose.warnings import unmet_preferences
from solver.evaluate import evaluate
from solver.exact.formula import Formula
from solver.rules.model import build_model
from solver.validate import validate
from tests.solver.random_schools import random_school
from timetabling.wording.findings import describe, details
from timetabling.wording.fixes import describe_fix

from .known import known_school
from .planting import COUNTED, ring


def test_a_school_built_around_a_timetable_raises_no_alarm():
    for seed in range(30):
        school, timetable = known_school(seed)
        assert evaluate(school, timetable).complete
        assert count_causes(school) == (), seed
        assert not any(supply.short for supply in slot_supply(school).values()), seed


def test_the_deep_check_finds_such_a_school_possible():
    assert {diagnose(known_school(seed)[0], 60).verdict for seed in range(4)} == {"possible"}


@pytest.mark.parametrize("plant", COUNTED)
def test_a_planted_cause_is_named_and_each_fix_removes_it(plant):
    for seed in range(3):
        school, who = plant(*known_school(seed), Random(seed))
        (finding,) = count_causes(school)
        assert set(finding.who) == who
        assert finding.need > finding.have
        assert finding.fixes
        for fix in finding.fixes:
            validate(fixed := fix.apply(school))
            assert count_causes(fixed, fixes=False) == ()


def test_independent_causes_come_all_at_once():
    for seed in range(10):
        school, timetable = known_school(seed)
        planted = []
        for plant in COUNTED:
            school, who = plant(school, timetable, Random(seed))
            planted.append(who)
        found = [set(finding.who) for finding in count_causes(school, fixes=False)]
        assert [who for who in planted if who not in found] == [], seed


def test_a_ring_that_no_count_shows_is_narrowed_to_its_own_lessons():
    school, who = ring(5)(*known_school(2), Random(2))
    assert count_causes(school) == ()
    (finding,) = diagnose(school, 60).findings
    assert set(finding.who) == who
    assert {ref.key for ref in finding.places} == {ref.key for ref in who}
    assert finding.fixes
    assert {diagnose(fix.apply(school), 60).verdict for fix in finding.fixes} == {"possible"}


def test_cp_sat_agrees_with_every_finding_and_warning_on_wild_schools():
    causes, warned = set(), 0
    for seed in range(25):
        school = random_school(seed)
        model = build_model(school)
        required = [row for row in model.rows if row.setting.required]
        if findings := count_causes(school):
            assert Formula(model, required).solve(60, threads=2).status == "impossible", seed
        for finding in findings:
            causes.add(finding.cause)
            assert finding_from_json(json.loads(json.dumps(to_json(finding)))) == finding
            fixes = [describe_fix(school, fix) for fix in finding.fixes]
            assert all([describe(school, finding), *details(school, finding), *fixes])
        for warning in () if findings else unmet_preferences(school):
            warned += 1
            rows = [
                r for r in model.rows if r.setting.kind == warning.rule and warning.who[0] in r.who
            ]
            assert Formula(model, required + rows).solve(60, threads=2).status == "impossible", seed
    assert len(causes) >= 10
    assert warned


def test_the_matching_places_as_much_as_trying_everything_does():
    def choices(claim):
        places = [(g, bit) for g in range(2) for bit in range(3) if claim.options[g] >> bit & 1]
        subsets = (s for count in range(claim.need + 1) for s in combinations(places, count))
        return [
            s for s in subsets if all(sum(g == d for g, _ in s) <= claim.most[d] for d in (0, 1))
        ]

    for seed in range(150):
        draw = Random(seed)
        claims = [
            Claim(
                draw.randint(1, 3),
                (draw.randrange(8), draw.randrange(8)),
                (draw.randint(1, 2),) * 2,
            )
            for _ in range(3)
        ]
        capacity = draw.choice((1, 1, 2))
        takings = (sum(each, ()) for each in product(*map(choices, claims)))
        best = max(len(t) for t in takings if all(t.count(place) <= capacity for place in t))
        matching = Matching(claims, capacity)
        assert sum(claim.need for claim in claims) - sum(matching.missing) == best
        for members, missing, _ in matching.shortfalls():
            assert sum(Matching([claims[m] for m in members], capacity).missing) == missing
