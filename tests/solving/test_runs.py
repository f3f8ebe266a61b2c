from dataclasses import replace
from datetime import date

import pytest

from solver.formats.json_format import school_from_data, timetable_from_data
from tests.schools.edits import make_change, rename
from tests.schools.factories import small_school
from tests.solving.steps import COMPLETE, PARTIAL, fresh, go_silent, queued, running
from timetabling.schools.store import save_school
from timetabling.solving import runs
from timetabling.solving.models import State
from timetabling.solving.panel import panel_of
from timetabling.solving.queue import claim_next
from timetabling.timetables.staleness import out_of_date
from timetabling.timetables.store import current_draft, placements_of, save_draft, school_of


def without_history():
    return replace(small_school(), contracts=small_school().contracts[:2])


def test_edits_during_a_run_change_neither_its_school_nor_its_draft(term):
    run = running(term)
    save_school(term, without_history())
    assert len(school_from_data(fresh(run).school_data).contracts) == 4

    runs.end_run(run, State.FINISHED, COMPLETE)

    term.refresh_from_db()
    assert len(school_of(current_draft(term)).contracts) == 4
    assert current_draft(term).revision < term.revision


def test_a_run_continues_from_the_lessons_that_still_exist(term):
    save_draft(term, small_school(), COMPLETE, revision=term.revision)
    save_school(term, without_history())
    assert set(timetable_from_data(queued(term).start)) == {"maths-6a", "maths-6b"}


def test_a_term_has_one_active_run_at_a_time(term):
    run = queued(term)
    with pytest.raises(runs.AlreadyActiveError):
        queued(term)
    runs.stop_run(run)
    assert queued(term).active


def test_a_cancelled_run_is_never_claimed_and_leaves_no_draft(term):
    run = queued(term)
    runs.stop_run(run)
    assert fresh(run).state == State.CANCELLED
    assert claim_next() is None
    assert current_draft(term) is None


def test_stopping_leaves_a_living_run_to_its_worker(term):
    run = running(term, PARTIAL)
    runs.stop_run(run)
    assert (fresh(run).state, fresh(run).stop_requested) == (State.RUNNING, True)


def test_stopping_a_run_whose_worker_died_keeps_its_checkpoint(term, editor):
    run = running(term, COMPLETE, editor)
    go_silent(run)
    runs.stop_run(run)
    assert fresh(run).state == State.STOPPED
    assert placements_of(fresh(run).timetable) == COMPLETE
    assert fresh(run).timetable.author == editor


def test_stopping_a_finished_run_changes_nothing(term):
    run = running(term)
    runs.end_run(run, State.FINISHED, COMPLETE)
    runs.stop_run(run)
    assert (fresh(run).state, fresh(run).stop_requested) == (State.FINISHED, False)
    assert term.timetables.count() == 1


def test_only_a_silent_run_is_requeued_and_it_keeps_its_checkpoint(term):
    run = running(term, PARTIAL)
    runs.recover_stale_runs()
    assert fresh(run).state == State.RUNNING

    go_silent(run)
    runs.recover_stale_runs()
    assert runs.checkpoint_of(claim_next()) == PARTIAL


def test_a_worker_that_was_given_up_cannot_end_the_run(term):
    first = running(term)
    go_silent(first)
    runs.recover_stale_runs()
    second = claim_next()

    runs.end_run(first, State.FINISHED, PARTIAL)
    assert current_draft(term) is None
    runs.end_run(second, State.FINISHED, COMPLETE)
    assert placements_of(current_draft(term)) == COMPLETE


def test_a_silent_run_that_was_asked_to_stop_is_not_started_again(term):
    run = running(term, PARTIAL)
    runs.stop_run(run)
    go_silent(run)
    runs.recover_stale_runs()
    assert fresh(run).state == State.STOPPED


def test_a_run_that_keeps_killing_its_worker_fails_and_keeps_its_checkpoint(term):
    run = running(term, PARTIAL)
    for _ in range(runs.MAX_CRASHES):
        assert fresh(run).state == State.RUNNING
        go_silent(run)
        runs.recover_stale_runs()
        claim_next()
    assert (fresh(run).state, fresh(run).failure) == (State.FAILED, runs.WORKER_LOST)
    assert placements_of(current_draft(term)) == PARTIAL


def test_a_run_outlives_its_authors_account(term, editor):
    run = running(term, author=editor)
    editor.delete()
    runs.end_run(run, State.FINISHED, COMPLETE)
    assert current_draft(term).author is None


def test_generating_ends_the_wizard(term):
    term.wizard_step = "contracts"
    term.save()
    queued(term)
    term.refresh_from_db()
    assert term.wizard_step == ""


def test_a_holiday_outdates_neither_a_run_nor_its_draft(term, editor):
    run = running(term)
    runs.end_run(run, State.FINISHED, COMPLETE)

    def outdated():
        return panel_of(fresh(run)).outdated, out_of_date([current_draft(term)])

    make_change(term, editor, lambda t: t.calendar_days.create(date=date(2027, 4, 21)))
    assert outdated() == (False, set())
    make_change(term, editor, rename("ana", "Anna"))
    assert outdated() == (True, {term.pk})
