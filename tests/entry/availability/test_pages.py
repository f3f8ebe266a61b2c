import json
from dataclasses import replace

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from lxml import html

from solver.evaluate import evaluate
from solver.school import Slot
from tests.schools.factories import full_school, make_term, small_school
from timetabling.entry.availability.room import Room, rooms
from timetabling.schools.store import load_school


@pytest.fixture
def term(school):
    return make_term(school, full_school())


@pytest.fixture
def client(editor, client_of):
    return client_of(editor)


def address(term, kind, key, route="availability_of"):
    items = getattr(term, "classes" if kind == "class" else f"{kind}s")
    return reverse(route, args=[term.pk, kind, items.get(key=key).pk])


def stroke(client, page, state, *slots, **more):
    return client.post(page, {"state": state, "slots": json.dumps(slots), **more})


@pytest.mark.parametrize(
    ("kind", "key"),
    [("teacher", "ana"), ("class", "6b"), ("resource", "lab"), ("subject", "maths")],
)
def test_each_state_replaces_the_last_and_reaches_the_evaluation(term, client, kind, key):
    for state, expected in (("unavailable", [1, 0]), ("undesired", [0, 1]), ("", [0, 0])):
        assert stroke(client, address(term, kind, key), state, (1, 0, 2)).status_code == 200
        counts = evaluate(load_school(term), {"joined": frozenset({Slot(1, 0, 2)})}).counts
        assert [counts.get(rule, 0) for rule in ("unavailable", "undesired")] == expected
    assert term.changes.count() == 3


@pytest.mark.parametrize(
    "slots", ["[[0, 0, 9]]", "[[0, 0]]", '[["a", 0, 0]]', "[[0.0, 0, 1]]", "7", "{", "[]", ""]
)
def test_a_stroke_outside_the_week_is_refused(term, client, slots):
    response = client.post(address(term, "teacher", "ana"), {"state": "undesired", "slots": slots})
    assert response.status_code == 422 and not term.changes.exists()


def test_only_a_colleagues_change_to_the_same_week_stops_a_stroke(
    term, client, school_admin, client_of
):
    ana, colleague = address(term, "teacher", "ana"), client_of(school_admin)
    mine = {"seen": term.revision, "page_token": "mine"}
    stroke(colleague, address(term, "teacher", "bruno"), "undesired", (0, 0, 1))
    for period in (0, 1):
        assert stroke(client, ana, "unavailable", (0, 0, period), **mine).status_code == 200
    stroke(colleague, ana, "undesired", (0, 0, 2))
    refused = stroke(client, ana, "unavailable", (0, 0, 2), **mine)
    assert refused.status_code == 409 and "Alice Alves" in refused.text
    assert term.teachers.get(key="ana").undesired == [[0, 0, 2]]


def test_a_stroke_on_a_week_that_has_changed_shape_is_refused(term, client):
    page = address(term, "teacher", "ana")
    shape = client.get(page).context["shape"]
    term.days.reverse()
    term.save()
    refused = stroke(client, page, "unavailable", (0, 0, 0), shape=shape)
    assert "days or shifts have changed" in refused.text and not term.changes.exists()


def test_the_grid_shows_clock_times_closed_periods_and_unattended_shifts(term, client):
    teacher = html.fromstring(client.get(address(term, "teacher", "bruno")).text)
    assert teacher.xpath("//*[@data-state='unavailable']/@data-slot") == ["0,0,0"]
    assert len(teacher.xpath("//td[@class='closed']")) == 2
    assert "07:30–08:20" in teacher.text_content()
    assert teacher.get_element_by_id("whose").text == 'Bruno <b> "B"'
    morning_class = html.fromstring(client.get(address(term, "class", "6a")).text)
    assert len(morning_class.xpath("//*[@data-slot]")) == 12
    assert "does not attend this shift" in morning_class.text_content()
    assert "07:30" not in morning_class.text_content()  # its own bell has no times


def test_free_periods_are_those_that_the_classes_can_use_too():
    school = full_school()
    assert rooms(school, "teacher") == {
        "bruno": Room(free=11, needed=3),
        "ana": Room(free=16, needed=4),  # her meeting can be in any open period
        "vacancy": Room(free=11, needed=2),
    }
    assert rooms(school, "class")["6a"] == Room(free=11, needed=5)
    assert rooms(school, "resource")["lab"] == Room(free=11, needed=3)
    assert rooms(small_school(), "subject")["maths"] == Room(free=20, needed=6)


def test_too_few_free_periods_bring_a_warning(school, client):
    term = make_term(school)
    page, slots = address(term, "teacher", "ana"), list(term.week.slots())
    assert "Too few" not in stroke(client, page, "unavailable", *slots[6:]).text
    assert "free 2 more periods" in stroke(client, page, "unavailable", *slots[4:]).text


def test_copying_replaces_the_weeks_of_those_ticked_only(term, client):
    stroke(client, address(term, "teacher", "ana"), "unavailable", (1, 0, 0))
    page = address(term, "teacher", "bruno", "availability_copy")
    assert client.get(page).text.count("already has marks") == 1
    client.post(page, {"targets": term.teachers.get(key="ana").pk})
    teachers = load_school(term).teacher
    assert teachers["ana"].unavailable == {Slot(0, 0, 0)}
    assert teachers["ana"].undesired == {Slot(1, 1, 1)}
    assert not teachers["vacancy"].unavailable


def test_another_terms_teacher_cannot_be_painted_or_copied_to(term, client, other_school):
    stranger = make_term(other_school).teachers.first()
    foreign = reverse("availability_of", args=[term.pk, "teacher", stranger.pk])
    assert stroke(client, foreign, "unavailable", (0, 0, 0)).status_code == 404
    page = address(term, "teacher", "bruno", "availability_copy")
    assert "no longer in the list" in client.post(page, {"targets": stranger.pk}).text
    stranger.refresh_from_db()
    assert not stranger.unavailable


def test_the_page_opens_at_the_first_teacher_or_says_what_belongs_there(school, client):
    term = make_term(school, replace(small_school(), resources=()))
    page = reverse("availability", args=[term.pk])
    assert client.get(page).url == address(term, "teacher", "ana")
    assert "Go to Resources" in client.get(page, {"kind": "resource"}).text
    assert client.get(page, {"kind": "bell"}).status_code == 404


def test_queries_do_not_grow_with_the_school(school, client):
    def count(term):
        page = address(term, "teacher", term.teachers.first().key)
        with CaptureQueriesContext(connection) as queries:
            assert client.get(page).status_code == 200
        return len(queries)

    assert count(make_term(school)) == count(make_term(school, "maneco", name="2028"))
