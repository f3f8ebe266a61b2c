import random
import subprocess
import sys
from dataclasses import replace

import pytest
from django.utils import translation

from solver.evaluate import evaluate
from solver.rules.catalog import KINDS, NEW_SCHOOL_RULES
from solver.school import Day, Rule, Shift, Slot, Week
from tests.schools.factories import school_from_file, small_school
from tests.timetables.factories import WITH_GAPS, at, school_that_minds_gaps
from timetabling.wording.rules import describe, name_of, rule_description, rule_name
from timetabling.wording.week import day_name, shift_name, slots_name


def sentences(school, timetable, rule, translate=str):
    violations = evaluate(school, timetable).violations
    return [describe(school, v, translate) for v in violations if v.rule == rule]


def test_a_violation_names_the_person_and_the_time():
    school = school_that_minds_gaps()
    assert sentences(school, WITH_GAPS, "period_gaps") == [
        "Ana has 2 gaps on Tuesday, periods 2 and 3."
    ]
    with translation.override("pt-br"):
        assert sentences(school, WITH_GAPS, "period_gaps", translation.gettext) == [
            "Ana tem 2 janelas (Terça, períodos 2 e 3)."
        ]


def test_a_sentence_gives_the_limit_where_there_is_one():
    rule = Rule(key="days", kind="extra_days", parameters={"limit": 2})
    said = sentences(replace(small_school(), rules=(rule,)), WITH_GAPS, "extra_days")
    assert said[0] == "Ana works on 3 days: Monday, Tuesday and Wednesday. The limit is 2."


def test_a_clash_names_the_lessons():
    timetable = WITH_GAPS | {"maths-6b": at((0, 0))}
    assert sentences(small_school(), timetable, "teacher_clash") == [
        "Ana has more than one lesson at once on Monday, period 1: "
        "Matemática (6º A, Ana) and Matemática (6º B, Ana)."
    ]


@pytest.mark.parametrize(
    ("lessons", "ending"),
    [(1, "2 lessons left out."), (2, "1 lesson left out."), (4, "more lessons than its 3.")],
)
def test_too_few_lessons_are_told_from_too_many(lessons, ending):
    timetable = WITH_GAPS | {"maths-6a": at(*((day, 2) for day in range(lessons)))}
    assert sentences(small_school(), timetable, "unplaced") == [
        f"Matemática (6º A, Ana) has {ending}"
    ]


@pytest.mark.parametrize("language", ["en", "pt-br"])
def test_every_rule_has_a_name_and_a_sentence_about_whoever_breaks_it(language):
    chance, seen = random.Random(1), set()
    for key in ("every-rule", "three-shifts"):
        school = school_from_file(key)
        school = replace(school, rules=NEW_SCHOOL_RULES + school.rules)
        slots = list(school.week.slots())
        timetable = {
            c.key: frozenset(chance.choices(slots, k=c.lessons + 2)) for c in school.contracts[::2]
        }
        with translation.override(language):
            for violation in evaluate(school, timetable).violations:
                seen.add(violation.rule)
                sentence = describe(school, violation, translation.gettext)
                assert name_of(school, violation.who[0]) in sentence
                assert not any(hole in sentence for hole in ("%", "()", " ."))
    assert seen == set(KINDS)
    assert len({rule_name(kind) for kind in KINDS}) == len(KINDS)
    assert len({rule_description(kind) for kind in KINDS}) == len(KINDS)


def test_days_and_shifts_are_named_by_the_school_or_else_by_position():
    week = Week(
        days=(Day(), Day(weekday=5), Day(name="B")),
        shifts=(Shift(periods=2), Shift(periods=2, name="EJA")),
    )
    slots = [Slot(2, 1, 0), Slot(0, 0, 1), Slot(1, 0, 0)]
    assert slots_name(week, slots) == (
        "Monday, Morning, period 2; Saturday, Morning, period 1; B, EJA, period 1"
    )
    fortnight = Week(days=(Day(),) * 10, shifts=(Shift(periods=1),) * 4)
    assert (day_name(fortnight, 8), shift_name(fortnight, 3)) == ("Day 9", "Shift 4")


def test_the_words_need_no_django():
    code = "import sys, timetabling.wording.rules; sys.exit('django' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
