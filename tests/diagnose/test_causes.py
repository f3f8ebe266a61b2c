"""Cases that can be checked on paper, in the words that people read."""

from dataclasses import replace

import pytest
from django.utils import translation

from solver.diagnose.counting import count_causes
from solver.diagnose.deep import diagnose
from solver.diagnose.supply import Supply, slot_supply
from solver.diagnose.warnings import unmet_preferences
from solver.school import Ref, Resource, Rule, SchoolClass, Slot, Teacher
from tests.solver.paper import ANA, WEEK, at, contract, limit, school
from timetabling.wording.findings import describe, details
from timetabling.wording.fixes import describe_fix


def only(kind, key, slots, **more):
    return kind(key=key, name=key, unavailable=frozenset(WEEK.slots()) - at(slots), **more)


def told(impossible, translate=str):
    (finding,) = count_causes(impossible)
    for fix in finding.fixes:
        assert diagnose(fix.apply(impossible), 60).verdict == "possible"
    fixes = (describe_fix(impossible, fix, translate) for fix in finding.fixes)
    return [
        describe(impossible, finding, translate),
        *details(impossible, finding, translate),
        *fixes,
    ]


OVERLOADED = school(
    contract("a", 2),
    contract("b", 1, school_class="6b"),
    teachers=[only(Teacher, "ana", "000 001")],
)
FULL = [only(SchoolClass, key, "000 001") for key in ("6a", "6b")]
SHORT = school(
    *(
        contract(t + c, 1, t, c)
        for t, c in (("ana", "6a"), ("ana", "6b"), ("bia", "6a"), ("caio", "6b"))
    ),
    classes=FULL,
    teachers=[only(Teacher, "bia", "001"), only(Teacher, "caio", "001")],
)


def test_an_overloaded_teacher_is_asked_for_a_period_beside_her_own():
    assert told(OVERLOADED)[:2] == [
        "ana has 3 lessons and only 2 periods in which to teach.",
        "Make ana available on Monday, Morning, period 3",
    ]


def test_a_cause_and_its_fix_read_in_portuguese():
    with translation.override("pt-br"):
        assert told(OVERLOADED, translation.gettext)[:2] == [
            "ana tem 3 aulas e só 2 períodos para dar aula.",
            "Liberar a disponibilidade de ana (Segunda, Manhã, 3º período)",
        ]


def test_only_the_lessons_that_compete_are_listed():
    crowded = school(
        contract("a", 2),
        contract("b", 1, school_class="6b"),
        contract("c", 5, school_class="7a"),
        classes=[*FULL, SchoolClass(key="7a", name="7a")],
    )
    assert told(crowded)[0] == (
        "ana has 3 lessons that compete for the same periods, with room for only 2: "
        "maths (6a) and maths (6b)."
    )


def test_a_slot_can_be_short_of_teachers_although_every_load_fits():
    assert told(SHORT)[0] == (
        "On Monday, Morning, period 1, 2 classes must have a lesson, and they have only 1 teacher "
        "available."
    )
    supply = slot_supply(SHORT)
    assert supply[Slot(0, 0, 0)] == Supply(teachers=1, classes=2, required=2, short=1)
    assert supply[Slot(0, 0, 1)] == Supply(teachers=3, classes=2, required=2, short=0)


def test_classes_with_a_period_to_spare_can_still_be_short_of_teachers():
    roomy = [only(SchoolClass, key, "000 001 002 100") for key in ("6a", "6b", "7a")]
    keys = [each.key for each in roomy]
    tight = school(
        *(contract(f"ana{key}", 1, "ana", key) for key in keys),
        *(contract(f"own{key}", 2, f"t{key}", key) for key in keys),
        classes=roomy,
        teachers=[only(Teacher, f"t{key}", "000 001") for key in keys],
    )
    assert told(tight)[0].startswith("Classes 6a, 6b and 7a have 9 lessons between them")


def test_fixed_lessons_of_others_can_squeeze_a_teacher_out():
    squeezed = school(
        contract("a", 2),
        contract("b", 1, "bia", subject="art", fixed=at("000")),
        teachers=[only(Teacher, "ana", "000 001")],
    )
    sentences = told(squeezed)
    assert "Fixed lessons take Monday, Morning, period 1: art (6a)." in sentences
    assert "Unpin art (6a) from Monday, Morning, period 1" in sentences
    assert "bia" not in " ".join(sentences)


def test_three_periods_in_a_row_hold_one_double_lesson():
    doubles = (contract(key, 2, blocks=(2,), blocks_required=True) for key in "abc")
    crowded = school(*doubles, teachers=[only(Teacher, "ana", "000 001 002 100 101 102")])
    assert told(crowded)[0] == (
        "ana needs 2 periods in a row 3 times a week, and the available periods allow only 2."
    )


@pytest.mark.parametrize(
    ("impossible", "cause", "action"),
    [
        (
            school(contract("a", 2, blocks=(2,), blocks_required=True, fixed=at("000 100"))),
            "blocks_fixed",
            "unpin",
        ),
        (school(contract("a", 3, blocks=(2,), blocks_required=True)), "blocks_total", "suggest"),
        (school(contract("a", 1, fixed=at("000 001"))), "fixed", "unpin"),
        (
            school(
                contract("a", 1, resources={"lab": 3}), resources=(Resource(key="lab", name="lab"),)
            ),
            "amount",
            "quantity",
        ),
        (
            school(contract("a", 6), rules=(limit("daily_limit", 1, Ref("contract", "a")),)),
            "daily_limit",
            "limit",
        ),
        (school(contract("a", 46)), "periods", "drop"),
    ],
)
def test_each_cause_gets_a_fix_of_its_own_kind(impossible, cause, action):
    (finding,) = count_causes(impossible)
    assert (finding.cause, [edit.action for edit in finding.fixes[0].edits]) == (cause, [action])
    assert all(told(impossible))


def test_a_rule_that_is_only_preferred_warns_and_when_required_is_a_cause():
    days = limit("extra_days", 2, ANA)
    preferred = school(contract("a", 20), rules=(days,))
    sentence = "ana has 20 lessons to give in 2 days, with room for only 18."
    assert count_causes(preferred) == ()
    assert [describe(preferred, each) for each in unmet_preferences(preferred)] == [sentence]
    assert unmet_preferences(school(contract("a", 18), rules=(days,))) == ()
    assert told(replace(preferred, rules=(replace(days, required=True),))) == [
        sentence,
        "Raise the working days of ana to 3",
        "Make “Extra working days” a preference for ana",
    ]


def test_a_clash_that_the_school_allows_is_no_cause():
    allowed = Rule(key="r", kind="teacher_clash", targets=(ANA,), active=False)
    assert count_causes(replace(OVERLOADED, rules=(allowed,))) == ()


GAPPED = school(
    contract("a", 2, fixed=at("000 002")),
    contract("b", 4, "bia", "6b"),
    rules=(limit("period_gaps", 0, ANA, required=True),),
)


def test_a_required_rule_that_no_count_covers_is_found_by_the_deep_check():
    (finding,) = diagnose(GAPPED, 60).findings
    assert finding.who == (Ref("contract", "a"),)
    assert {condition.rule for condition in finding.conditions} == {"fixed", "period_gaps"}
    assert [fix.edits[0].action for fix in finding.fixes] == ["unpin", "limit", "prefer"]
    assert {diagnose(fix.apply(GAPPED), 60).verdict for fix in finding.fixes} == {"possible"}


def test_a_lesson_that_would_fill_the_gap_is_not_overlooked():
    filled = replace(GAPPED, contracts=(*GAPPED.contracts, contract("c", 1, school_class="6b")))
    assert diagnose(filled, 60).verdict == "possible"


def test_the_deep_check_adds_its_causes_to_the_counted_ones():
    both = replace(GAPPED, contracts=(GAPPED.contracts[0], contract("b", 46, "bia", "6b")))
    assert [finding.cause for finding in diagnose(both, 60).findings] == ["periods", "core"]


def test_a_check_that_is_stopped_claims_nothing():
    assert diagnose(GAPPED, 60, should_stop=lambda: True).verdict == "undecided"
