"""What a run does about hand edits and locks."""

import threading
from dataclasses import replace

import pytest
from django.urls import reverse

from solver.school import Rule
from tests.schools.factories import make_term, small_school
from tests.solving.steps import COMPLETE, fresh, running
from tests.timetables.factories import (
    WITH_GAPS,
    at,
    make_draft,
    parsed,
    school_that_minds_gaps,
    text_of,
)
from timetabling.solving import runs
from timetabling.solving.execution import execute
from timetabling.solving.models import State
from timetabling.solving.queue import claim_next
from timetabling.timetables import store
from timetabling.timetables.locks import Lock, lesson_lock, locks_to_data

EDITED = WITH_GAPS | {"history-6a": at((0, 1), (1, 1), (4, 0))}


def panel(client, term):
    page = parsed(client.get(reverse("timetable", args=[term.pk])))
    return " ".join(map(text_of, page.xpath("//*[@id='run-panel']")))


@pytest.fixture
def overtaken(term):
    """A finished run, during which the draft was edited."""
    draft = make_draft(term)
    run = running(term)
    store.save_edit(draft, small_school(), EDITED)
    runs.end_run(run, State.FINISHED, COMPLETE)
    return fresh(run)


@pytest.mark.parametrize(("choice", "expected"), [("accept", COMPLETE), ("decline", EDITED)])
def test_a_result_waits_beside_edits_made_meanwhile(
    term, overtaken, client_of, editor, choice, expected
):
    client = client_of(editor)
    assert store.placements_of(store.current_draft(term)) == EDITED
    assert "your edits were kept" in panel(client, term)

    client.post(reverse(f"{choice}_run", args=[term.pk, overtaken.pk]))
    assert store.placements_of(store.current_draft(term)) == expected
    assert "your edits were kept" not in panel(client, term)
    assert list(map(store.placements_of, term.timetables.all())) == [COMPLETE, EDITED]


def test_a_result_does_not_displace_a_draft_chosen_meanwhile(term):
    chosen, _ = make_draft(term), make_draft(term)
    run = running(term)
    store.switch_to(chosen)
    runs.end_run(run, State.FINISHED, COMPLETE)
    assert store.current_draft(term) == chosen
    assert fresh(run).offers_result


def test_a_deleted_result_cannot_be_accepted(term, overtaken, client_of, editor):
    store.delete(overtaken.timetable)
    url = reverse("accept_run", args=[term.pk, overtaken.pk])
    assert "That result was discarded" in client_of(editor).post(url, follow=True).text
    assert store.placements_of(store.current_draft(term)) == EDITED


def test_a_runs_outcome_is_old_news_after_a_hand_edit(term, client_of, editor):
    runs.end_run(running(term), State.FINISHED, COMPLETE)
    assert "Finished generating" in panel(client_of(editor), term)
    store.save_edit(store.current_draft(term), small_school(), EDITED)
    assert not panel(client_of(editor), term)


@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize("pins_count", [True, False])
def test_improving_the_rest_keeps_pins_and_locks(school, pins_count):
    data = school_that_minds_gaps()
    first, *rest = data.contracts
    # Ana's gaps lie between the pinned lesson and the locked one.
    data = replace(data, contracts=(replace(first, fixed=at((1, 0))), *rest))
    locks = [lesson_lock(data.week, "maths-6b", *at((1, 3))), Lock("teacher", "bruno")]
    if not pins_count:
        data = replace(data, rules=(*data.rules, Rule(key="pins", kind="fixed", active=False)))
    term = make_term(school, data)
    store.save_edit(make_draft(term), data, WITH_GAPS, locks=locks_to_data(locks))

    runs.start_run(term, None, seconds=20, seed=1)
    execute(claim_next(), threading.Event())

    result = store.current_draft(term)
    placed = store.placements_of(result)
    assert (result.hard, result.cost, result.locks) == (0, 0, locks_to_data(locks))
    assert at((1, 3)) <= placed["maths-6b"]
    assert at((1, 0)) <= placed["maths-6a"] or not pins_count
    assert all(placed[key] == WITH_GAPS[key] for key in ("history-6a", "history-6b"))
    assert not store.school_of(result).contract["maths-6b"].fixed
