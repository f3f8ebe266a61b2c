import json
from dataclasses import replace

import pytest
from django.urls import reverse

from solver.evaluate import evaluate
from solver.school import Ref
from tests.hints.schools import drawn, places
from tests.schools.factories import make_term
from tests.solver.paper import limit
from tests.timetables.factories import make_draft, parsed, text_of
from timetabling.schools.store import load_school
from timetabling.timetables.store import current_draft, placements_of

NO_GAPS = (limit("period_gaps", 0),)


@pytest.fixture
def client(client_of, editor):
    return client_of(editor)


def draft_of(school, data, timetable):
    return make_draft(make_term(school, data), timetable)


def fix_this(client, draft, rule):
    """The address behind the first button of that rule."""
    page = parsed(client.get(reverse("timetable", args=[draft.term_id]), {"rule": rule}))
    button = page.find_class("fix-this")[0]
    if "data-again" in button.attrib:
        button = parsed(client.get(button.get("hx-get"))).get_element_by_id(button.get("id"))
    return button.get("hx-get")


def apply_first(client, draft, answer):
    (steps, *_) = answer.xpath("//button/@data-steps")
    assert json.loads(steps)
    url = reverse("polish-move", args=[draft.term_id, draft.pk])
    assert client.post(url, {"stamp": draft.stamp, "steps": steps}).status_code == 200
    return evaluate(load_school(draft.term), placements_of(current_draft(draft.term)))


def test_fix_this_says_who_gains_and_its_button_makes_the_moves(school, client):
    draft = draft_of(school, *drawn("abc", "dea", rules=NO_GAPS))
    url = fix_this(client, draft, "period_gaps")
    answer = parsed(client.get(url))
    assert text_of(answer.find_class("fix")[0]).startswith(
        "Better Moves 2 lessons Apply Teacher gaps: A 1 → 0 Nobody loses."
    )
    assert apply_first(client, draft, answer).cost == 0

    again = client.get(url)
    assert again.status_code == 409
    assert "The timetable has changed" in again.text


@pytest.mark.parametrize("rule", ["unplaced", "teacher_clash"])
def test_a_lesson_that_is_left_out_or_clashes_is_given_a_place(school, client, rule):
    data, _ = drawn("ab", "ca")
    broken = drawn("ab", "ac")[1] if rule == "teacher_clash" else drawn("ab", ".c")[1]
    draft = draft_of(school, data, broken)
    answer = parsed(client.get(fix_this(client, draft, rule)))
    assert apply_first(client, draft, answer).complete


def test_fix_this_is_honest_when_nothing_helps(school, client):
    data, timetable = drawn("aba", rules=NO_GAPS)
    pinned = replace(data.contracts[1], fixed=places("01"))
    draft = draft_of(school, replace(data, contracts=(data.contracts[0], pinned)), timetable)
    answer = parsed(client.get(fix_this(client, draft, "period_gaps")))
    assert not answer.find_class("fix")
    assert text_of(answer).startswith("No short chain of moves was found")


@pytest.mark.parametrize("line", ["", "7", "-1", "x"])
def test_a_line_that_is_not_in_the_evaluation_is_refused(school, client, line):
    draft = draft_of(school, *drawn("aba", rules=NO_GAPS))
    url = fix_this(client, draft, "period_gaps").replace("line=0", f"line={line}")
    assert client.get(url).status_code == 409


def test_an_earlier_draft_offers_no_fixes(school, client):
    data, timetable = drawn("aba", rules=NO_GAPS)
    earlier = draft_of(school, data, timetable)
    make_draft(earlier.term, timetable)
    page = parsed(client.get(earlier.get_absolute_url() + "&rule=period_gaps"))
    assert page.find_class("findings")
    assert not page.find_class("fix-this")


def fairness(client, draft, order=""):
    page = parsed(client.get(reverse("timetable", args=[draft.term_id])))
    return parsed(client.get(page.get_element_by_id("fairness").get("href"), {"order": order}))


def table_of(page):
    return [[text_of(cell) for cell in row] for row in page.xpath("//*[@id='burdens']/tbody/tr")]


def test_fairness_counts_days_gaps_and_undesired_periods_with_or_without_a_rule(school, client):
    only_b = limit("period_gaps", 1, Ref("teacher", "b"))
    data, timetable = drawn("acca b..b", "b... ....", rules=(only_b,))
    a, b, c = data.teachers
    data = replace(data, teachers=(a, b, replace(c, undesired=places("01 02 03"))))
    draft = draft_of(school, data, timetable | {"b1": places("01")})
    page = fairness(client, draft)
    assert table_of(page) == [
        ["C", "2", "1", "0", "2!", "6"],
        ["B", "3", "2", "2!", "0", "3"],
        ["A", "2", "1", "2", "0", "0"],
    ]
    gaps = page.find_class("spread")[1]
    bars = [(text_of(bar[0]), text_of(bar.find(".//span"))) for bar in gaps]
    assert bars == [("0", "1"), ("1", "0"), ("2", "2"), ("3", "0")]
    assert [row[0] for row in table_of(fairness(client, draft, "days"))] == ["B", "A", "C"]
    assert [row[0] for row in table_of(fairness(client, draft, "name"))] == ["A", "B", "C"]


def test_fairness_without_teachers_says_what_belongs_there(school, client):
    data, timetable = drawn("a.")
    data = replace(data, contracts=(replace(data.contracts[0], teachers=()),))
    page = fairness(client, draft_of(school, data, timetable))
    assert "No teacher has lessons" in text_of(page.find_class("empty")[0])
