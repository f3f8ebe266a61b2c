from random import Random

import pytest
from django.utils import translation

from solver.evaluate import evaluate
from solver.rules.statements import STATEMENTS
from tests.solver.stated_schools import stated_school
from tests.solver.test_stated_rules import (
    A2,
    ANA,
    ART,
    BIA,
    CLASS,
    HARD,
    LAB,
    WEEK,
    A,
    B,
    C,
    at,
    broken,
    rule,
    school,
)
from timetabling.wording.rules import describe, rule_description, rule_name
from timetabling.wording.statements import (
    choice_label,
    field_label,
    section_name,
    slots_summary,
    statement,
)


@pytest.mark.parametrize(
    ("stated", "sentence"),
    [
        (rule("max_daily", ANA, BIA, limit=4), "ana and bia: at most 4 lessons a day"),
        (
            rule("max_run", HARD, limit=1, every="class"),
            "Each class, in lessons of “hard”: at most 1 lesson in a row",
        ),
        (rule("min_daily", CLASS, limit=2), "6a: at least 2 lessons a day (or none at all)"),
        (rule("min_days_between", ART, limit=1), "Each contract of art: on different days"),
        (rule("same_time", A2, B), "maths (6a, ana) #2 and art (6b, bia): at the same time"),
        (
            rule("breaks", slots="02 12"),
            "The whole school: no lessons on Monday and Tuesday, period 3",
        ),
        (rule("room", LAB, ART), "art: in lab"),
    ],
)
def test_a_rule_reads_back_as_a_sentence(stated, sentence):
    assert statement(school(stated), stated) == sentence


def test_a_violation_names_the_lessons_and_what_they_miss():
    def sentences(stated, lessons):
        made = school(stated)
        return [describe(made, violation) for violation in broken(made, lessons)]

    assert sentences(rule("ends_day", C), "c: 02, x: 04") == [
        "art (6a) should end the day of 6a on Monday."
    ]
    assert sentences(rule("min_days_between", A, limit=2), "a2: 00, a3: 13") == [
        "maths (6a, ana): lessons should be at least 2 days apart, "
        "and fall on Monday, period 1; Tuesday, period 4."
    ]


def test_days_that_are_alike_are_named_together():
    mornings = at("00 01 02 10 11 12 20 21 22 40 41 42 43 44 45")
    assert slots_summary(WEEK, mornings) == "Monday to Wednesday, periods 1 to 3; Friday"
    assert slots_summary(WEEK, at("05 15 25 35 45")) == "every day, period 6"


@pytest.mark.parametrize("language", ["en", "pt-br"])
def test_every_kind_has_its_words(language):
    seen, sentences, translate = set(), [], translation.gettext
    with translation.override(language):
        for seed in range(12):
            made, draw = stated_school(seed), Random(seed)
            slots = list(made.week.slots())
            lessons = {t.key: frozenset(draw.choices(slots, k=t.lessons)) for t in made.tasks}
            for violation in evaluate(made, lessons).violations:
                seen.add(violation.rule)
                sentences.append(describe(made, violation, translate))
            sentences += [statement(made, r, translate) for r in made.rules if r.kind in STATEMENTS]
        for key, kind in STATEMENTS.items():
            sentences += [rule_description(key, translate), section_name(kind.section, translate)]
            for field in kind.fields:
                sentences.append(field_label(key, field.name, translate))
                sentences += [choice_label(field.name, each, translate) for each in field.choices]
        assert len({rule_name(key, translate) for key in STATEMENTS}) == len(STATEMENTS)
    assert seen >= set(STATEMENTS)
    assert not [
        s for s in sentences if s[0] in " :" or any(h in s for h in ("%", "()", " .", "  "))
    ]
