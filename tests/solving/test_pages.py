from dataclasses import replace

import pytest
from django.core.cache import caches
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import timezone
from lxml import html

from solver.formats.json_format import timetable_to_data
from tests.schools.factories import make_term, small_school
from tests.solving.steps import (
    COMPLETE,
    PARTIAL,
    add_worker,
    fresh,
    go_silent,
    queued,
    running,
    standing_at,
)
from timetabling.solving import runs
from timetabling.solving.live import Publisher, best_so_far
from timetabling.solving.models import SILENCE, Run, State
from timetabling.timetables.store import save_draft

HTMX = {"HX-Request": "true"}


@pytest.fixture
def client(client_of, editor):
    return client_of(editor)


def generate(client, term, **fields):
    return client.post(reverse("generate", args=[term.pk]), fields, follow=True)


def open_page(client, term):
    return client.get(reverse("timetable", args=[term.pk]))


def poll(client, run, after):
    """Ask as the page does, with the hidden fields of the last answer."""
    fields = html.fromstring(after.text).xpath("//*[@id='run-seen']/input")
    seen = {field.name: field.value for field in fields}
    return client.get(reverse("run_panel", args=[run.term_id, run.pk]), seen, headers=HTMX)


def publish(run, seconds, *timetables):
    Publisher(run).publish(standing_at(seconds, *timetables), timetable_to_data(timetables[-1]))


@pytest.mark.parametrize(("effort", "seconds"), [("quick", 10), ("normal", 60), ("thorough", 600)])
def test_generate_queues_a_run_of_the_chosen_length(client, term, editor, effort, seconds):
    response = generate(client, term, effort=effort, seed="7")
    run = Run.objects.get()
    assert (run.seconds, run.seed, run.author) == (seconds, 7, editor)
    assert "Place in the queue: 1." in response.text


@pytest.mark.parametrize(("start", "continues"), [("current", True), ("empty", False)])
def test_generate_starts_from_the_current_timetable_or_from_nothing(client, term, start, continues):
    save_draft(term, small_school(), COMPLETE, revision=term.revision)
    generate(client, term, effort="quick", start=start)
    assert Run.objects.get().start == (timetable_to_data(COMPLETE) if continues else None)


@pytest.mark.parametrize("seed", ["-1", "abc", str(2**63)])
def test_a_bad_seed_is_named_and_the_form_stays_filled(client, term, seed):
    page = html.fromstring(generate(client, term, effort="thorough", seed=seed).text)
    assert page.xpath("//details[@open]//input[@aria-invalid='true']/@value") == [seed]
    assert page.xpath("//input[@checked]/@value") == ["thorough"]
    assert not Run.objects.exists()


def test_a_term_without_contracts_gets_a_plain_message(client, school):
    term = make_term(school, replace(small_school(), contracts=()))
    assert "There are no lessons to place yet" in generate(client, term, effort="quick").text
    assert not Run.objects.exists()


def test_a_second_press_joins_the_first_run(client, term):
    generate(client, term, effort="quick")
    assert "already being generated" in generate(client, term, effort="quick").text
    assert Run.objects.count() == 1


def test_a_waiting_run_says_what_it_waits_for(client, term, other_school):
    ahead = queued(make_term(other_school))
    queued(term)
    add_worker("short")
    add_worker(seen=timezone.now() - SILENCE * 2)
    assert "is not running" in open_page(client, term).text

    worker = add_worker(compiling=True)
    assert "preparing itself for this computer" in open_page(client, term).text

    worker.compiling = False
    worker.save()
    assert "Waiting for its turn" in open_page(client, term).text
    assert "Place in the queue: 2." in open_page(client, term).text

    runs.stop_run(ahead)
    assert "About to start" in open_page(client, term).text


def test_polling_sends_only_what_changed(client, term):
    run = running(term, PARTIAL)
    page = open_page(client, term)
    assert poll(client, run, page).status_code == 204

    publish(run, 5, PARTIAL)
    later = poll(client, run, page)
    assert "Up to 55 s to go" in later.text
    assert "Stop and keep" not in later.text
    assert "HX-Trigger" not in later

    publish(run, 6, PARTIAL, COMPLETE)
    better = poll(client, run, later)
    assert better["HX-Trigger"] == "timetable-changed"
    assert "Every rule is met." in better.text

    runs.end_run(run, State.FINISHED, COMPLETE)
    ended = poll(client, run, better)
    assert (ended.status_code, ended["HX-Trigger"]) == (286, "timetable-changed")
    assert "every preference is met" in ended.text


def test_the_panel_counts_what_is_broken_by_rule(client, term):
    running(term, PARTIAL)
    page = html.fromstring(open_page(client, term).text)
    assert page.xpath("//*[@class='run-counts']//li[@class='required']/b/text()") == ["9"]


def test_the_best_so_far_is_the_newer_of_the_cache_and_the_checkpoint(term):
    run = running(term, PARTIAL)
    publish(run, 6, PARTIAL, COMPLETE)
    assert best_so_far(term)[1] == COMPLETE

    caches["progress"].clear()
    assert best_so_far(term)[1] == PARTIAL

    runs.end_run(run, State.FINISHED, COMPLETE)
    assert best_so_far(term) is None


def test_stop_answers_without_waiting_for_the_worker(client, term):
    run = running(term, PARTIAL)
    response = client.post(reverse("stop_run", args=[term.pk, run.pk]), headers=HTMX)
    assert "Stopping and saving" in response.text
    assert fresh(run).stop_requested


def test_a_silent_run_says_so_and_can_still_be_kept(client, term):
    go_silent(running(term, PARTIAL))
    page = open_page(client, term).text
    assert "Generating was interrupted" in page
    assert "Stop and keep" in page


def test_a_failure_is_shown_until_there_is_a_newer_timetable(client, term):
    run = running(term)
    runs.fail_run(run, "MemoryError")
    assert f"run {run.pk}, MemoryError" in open_page(client, term).text

    save_draft(term, small_school(), COMPLETE, revision=term.revision)
    assert "Generating failed" not in open_page(client, term).text


def test_earlier_runs_link_to_their_timetables_in_a_fixed_number_of_queries(client, term, editor):
    def list_after(more):
        for _ in range(more):
            runs.end_run(running(term, author=editor), State.FINISHED, COMPLETE)
        with CaptureQueriesContext(connection) as queries:
            return client.get(reverse("runs", args=[term.pk])).text, len(queries)

    _, for_one = list_after(1)
    page, for_three = list_after(2)
    links = html.fromstring(page).xpath("//tbody//a/@href")
    assert links == [timetable.get_absolute_url() for timetable in term.timetables.all()]
    assert (len(links), for_three) == (3, for_one)


def test_runs_are_closed_to_viewers_and_outsiders(client_of, term, viewer, outsider, other_school):
    run = running(term, PARTIAL)

    def answers(user, term):
        client = client_of(user)
        return [
            client.get(reverse("runs", args=[term.pk])).status_code,
            client.get(reverse("run_panel", args=[term.pk, run.pk])).status_code,
            client.post(reverse("stop_run", args=[term.pk, run.pk])).status_code,
            client.post(reverse("generate", args=[term.pk])).status_code,
        ]

    assert answers(viewer, term) == [403, 403, 403, 403]
    assert answers(outsider, term) == [404, 404, 404, 404]
    assert answers(outsider, make_term(other_school)) == [200, 404, 404, 200]
    assert not fresh(run).stop_requested


def test_the_last_outcome_is_not_shown_above_an_earlier_timetable(client, term):
    earlier = save_draft(term, small_school(), PARTIAL, revision=term.revision)
    run = running(term, COMPLETE)
    go_silent(run)
    runs.stop_run(fresh(run))
    assert "run-outcome" in open_page(client, term).text
    assert "run-outcome" not in client.get(earlier.get_absolute_url()).text
