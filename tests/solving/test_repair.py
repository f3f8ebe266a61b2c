"""Repair through its pages, with the worker's part done in this process."""

import threading

import pytest
from django.urls import reverse

from tests.schools.edits import make_change
from tests.schools.factories import make_term
from tests.timetables.factories import (
    WITH_GAPS,
    at,
    make_draft,
    parsed,
    school_that_minds_gaps,
    text_of,
)
from timetabling.publishing.versions import publish
from timetabling.schools.store import load_school
from timetabling.solving.execution import execute
from timetabling.solving.models import Run
from timetabling.solving.queue import claim_next
from timetabling.timetables import store
from timetabling.timetables.locks import Lock, locks_to_data

pytestmark = pytest.mark.django_db(transaction=True)


@pytest.fixture
def term(school):
    term = make_term(school, school_that_minds_gaps())
    make_draft(term)
    return term


@pytest.fixture
def client(client_of, editor):
    return client_of(editor)


def make_bruno_unavailable(term, slots):
    bruno = term.teachers.filter(key="bruno")
    make_change(term, None, lambda _: bruno.update(unavailable=sorted(slots)))
    term.refresh_from_db()


def press(client, page, button_id):
    button = page.get_element_by_id(button_id)
    form = next(button.iterancestors("form"))
    own = {button.get("name"): button.get("value")} if button.get("name") else {}
    return client.post(form.action, dict(form.form_values()) | own)


def previewed(client, asked):
    assert "Place in the queue" in client.get(asked.url).text
    execute(claim_next(), threading.Event())
    return parsed(client.get(asked.url))


def repair(client, term, button="repair", route="timetable"):
    page = parsed(client.get(reverse(route, args=[term.pk])))
    return previewed(client, press(client, page, button))


def summary(preview):
    return text_of(preview.get_element_by_id("repair-summary"))


def test_a_repair_is_previewed_and_changes_nothing_until_it_is_accepted(term, client):
    draft = store.current_draft(term)
    make_bruno_unavailable(term, at((0, 0), (0, 1)))
    preview = repair(client, term)

    assert summary(preview) == "Moves 2 lessons, affects 1 teacher"
    assert "No repair moves fewer lessons" in text_of(preview)
    assert list(map(text_of, preview.find_class("before"))) == [
        "Monday, period 2",
        "Monday, period 1",
    ]
    assert list(store.listed(term)) == [draft]
    (side_by_side,) = preview.xpath("//a[.='See side by side']/@href")
    assert "Back to the repair" in client.get(side_by_side).text
    assert "A repair is ready" in client.get(reverse("timetable", args=[term.pk])).text

    page = client.get(press(client, preview, "repair-accept").url)
    assert "out of date" not in page.text
    repaired, kept = store.listed(term)
    assert (repaired.current, repaired.complete, kept) == (True, True, draft)


def test_a_few_more_moves_give_a_better_timetable_and_both_stay_on_offer(term, client):
    make_bruno_unavailable(term, at((0, 0)))
    fewest = repair(client, term)
    better = previewed(client, press(client, fewest, "repair-more"))

    assert summary(fewest) == "Moves 1 lesson, affects 1 teacher"
    assert list(map(text_of, better.find_class("repair-choices")[0])) == [
        "Fewest moves · 66.6%",
        "Up to 10 more · 100%",
    ]
    press(client, better, "repair-accept")
    assert (store.current_draft(term).cost, term.timetables.count()) == (0, 2)


@pytest.mark.parametrize(
    ("button", "route"), [("repair-published", "timetable"), ("repair", "published")]
)
def test_the_published_version_can_be_repaired_instead(term, client, editor, button, route):
    draft = store.current_draft(term)
    publish(draft, term.revision, term.school.today(), editor)
    store.save_edit(draft, load_school(term), {})
    make_bruno_unavailable(term, at((0, 0)))
    preview = repair(client, term, button, route)
    assert summary(preview) == "Moves 1 lesson, affects 1 teacher"

    press(client, preview, "repair-discard")
    assert (store.current_draft(term), term.timetables.count()) == (draft, 2)


def test_locks_give_way_only_when_they_must_and_the_preview_says_so(term, client):
    locks = locks_to_data([Lock("class", "6b")])
    store.save_edit(store.current_draft(term), load_school(term), WITH_GAPS, locks=locks)
    make_bruno_unavailable(term, at((0, 1)))
    assert "No repair that keeps the locks" in text_of(repair(client, term))

    make_bruno_unavailable(term, at((0, 0)))
    preview = repair(client, term)
    assert "moves locked lessons" in text_of(preview)
    assert "6º B · História Was locked" in text_of(preview.get_element_by_id("differences"))


def test_a_lock_that_leaves_no_room_gives_way_too(term, client):
    locks = locks_to_data([Lock("teacher", "ana")])
    store.save_edit(store.current_draft(term), load_school(term), WITH_GAPS, locks=locks)
    # Six periods for six lessons, and in one of them Ana has a lesson with the class.
    free = at((0, 0), (0, 1), (1, 0), (1, 1), (2, 0), (1, 3))
    make_bruno_unavailable(term, frozenset(load_school(term).week.slots()) - free)
    make_change(
        term, None, lambda term: term.classes.filter(key="6a").update(unavailable=[[1, 0, 3]])
    )
    preview = repair(client, term)
    assert "Matemática Was locked" in text_of(preview.get_element_by_id("differences"))
    assert "keeps the remaining locks" in text_of(preview)


def test_a_school_that_has_become_impossible_leads_to_the_check(term, client):
    make_bruno_unavailable(term, frozenset(load_school(term).week.slots()) - at((0, 0)))
    ended = repair(client, term).get_element_by_id("repair-ended")
    assert "No repair exists" in text_of(ended)
    assert ended.find("a").get("href") == reverse("check", args=[term.pk])
    assert term.timetables.count() == 1


def test_a_preview_says_what_changed_after_it(term, client):
    make_bruno_unavailable(term, at((0, 0)))
    repair(client, term)
    url = reverse("repair_preview", args=[term.pk, Run.objects.get().pk])
    store.save_edit(store.current_draft(term), load_school(term), {})
    assert "The draft changed after" in client.get(url).text
    make_bruno_unavailable(term, at((1, 0)))
    assert "data changed after" in client.get(url).text


def test_a_draft_that_was_incomplete_from_the_start_offers_a_repair(term, client):
    make_draft(term, WITH_GAPS | {"history-6a": at((0, 1))})
    assert summary(repair(client, term)) == "Places 2 lessons, affects 1 teacher"


def test_a_request_that_makes_no_sense_starts_nothing(school, term, client):
    assert client.post(reverse("repair", args=[term.pk]), {"extra_moves": -1}).status_code == 400
    empty = reverse("repair", args=[make_term(school, name="2028").pk])
    assert "no timetable to repair" in client.post(empty, follow=True).text
    assert not Run.objects.exists()
