"""A run's life. Every change is a conditional update, so of two that race only one happens."""

import logging
from typing import Any

from django.db import IntegrityError, transaction
from django.db.models import F, QuerySet
from django.utils import timezone

from solver.formats import json_format
from solver.school import Timetable
from timetabling.accounts.models import User
from timetabling.entry.steps import LAST_STEP, reach
from timetabling.schools.models import Term
from timetabling.schools.store import load_school
from timetabling.solving.models import SILENCE, Run, State
from timetabling.solving.queue import wake_worker
from timetabling.timetables import store

logger = logging.getLogger(__name__)

MAX_CRASHES = 3  # a school that kills its worker must not do so for ever
WORKER_LOST = "WorkerLost"


class NoLessonsError(Exception):
    """The term has no contracts."""


class AlreadyActiveError(Exception):
    """The term has a run that is queued or running."""


def runs_of(term: Term) -> QuerySet[Run]:
    """Newest first, without the large copies."""
    return (
        Run.objects.filter(term=term)
        .select_related("author", "timetable")
        .defer("school_data", "start", "checkpoint")
        .defer("timetable__school_data", "timetable__placements")
    )


def start_run(
    term: Term, author: User | None, *, seconds: int, from_current: bool = True, seed: int = 0
) -> Run:
    school = load_school(term)
    if not any(contract.lessons for contract in school.contracts):
        raise NoLessonsError
    draft = store.current_draft(term) if from_current else None
    start = (
        store.fit(school, store.placements_of(draft), store.school_of(draft).week) if draft else {}
    )
    run = Run(
        term=term,
        author=author,
        seconds=seconds,
        seed=seed,
        school_data=json_format.school_to_data(school),
        revision=term.revision,
        start=json_format.timetable_to_data(start) if start else None,
        continues=bool(start),
    )
    try:
        with transaction.atomic():
            run.save()
    except IntegrityError as error:
        raise AlreadyActiveError from error
    reach(term, LAST_STEP)
    transaction.on_commit(wake_worker)
    return run


def stop_run(run: Run) -> None:
    """Ask the run's worker to stop and keep its best. A run without a worker ends at once."""
    Run.objects.filter(pk=run.pk, ended=None).update(stop_requested=True)
    run = Run.objects.get(pk=run.pk)
    if run.state == State.QUEUED or run.stale:
        _end_as_asked(run)


def end_run(run: Run, state: State, timetable: Timetable | None, **fields: Any) -> None:
    """End the run, and make `timetable` a new draft. Does nothing if the run was taken away."""
    school = None if timetable is None else json_format.school_from_data(run.school_data)
    with transaction.atomic():
        if not run.if_unchanged().update(
            state=state, ended=timezone.now(), checkpoint=None, **fields
        ):
            return
        if school is not None and timetable is not None:
            # Read again: the author's account may have gone while the search ran.
            author = Run.objects.only("author").get(pk=run.pk).author
            draft = store.save_draft(
                run.term, school, timetable, revision=run.revision, author=author
            )
            Run.objects.filter(pk=run.pk).update(timetable=draft)


def fail_run(run: Run, failure: str) -> None:
    """End a run that cannot go on, keeping what it had found."""
    try:
        end_run(run, State.FAILED, checkpoint_of(run), failure=failure)
    except Exception:
        logger.exception("Could not keep the checkpoint of %s", run)
        end_run(run, State.FAILED, None, failure=failure)


def requeue_run(run: Run, *, crashed: bool) -> None:
    """Hand the run back, for any worker to go on from its checkpoint."""
    run.if_unchanged().update(state=State.QUEUED, crashes=F("crashes") + int(crashed))


def recover_stale_runs() -> None:
    silent = Run.objects.filter(state=State.RUNNING, heartbeat__lt=timezone.now() - SILENCE)
    for run in silent:
        logger.warning("The worker of %s has gone silent", run)
        if run.stop_requested:
            _end_as_asked(run)
        elif run.crashes + 1 >= MAX_CRASHES:
            fail_run(run, WORKER_LOST)
        else:
            requeue_run(run, crashed=True)


def checkpoint_of(run: Run) -> Timetable | None:
    return None if run.checkpoint is None else json_format.timetable_from_data(run.checkpoint)


def _end_as_asked(run: Run) -> None:
    found = checkpoint_of(run)
    end_run(run, State.CANCELLED if found is None else State.STOPPED, found)
