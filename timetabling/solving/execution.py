"""Carrying out one claimed run. Only a worker gets here."""

import logging
import threading

from django.conf import settings
from django.db import InterfaceError, OperationalError, connection

from solver.formats import json_format
from solver.search.options import Options
from timetabling.solving import runs
from timetabling.solving.models import Run, State
from timetabling.solving.recorder import Recorder

logger = logging.getLogger(__name__)

SHORTEST_SEARCH_SECONDS = 0.5  # for a run that was interrupted just as its time ran out


def execute(run: Run, shutting_down: threading.Event) -> None:
    try:
        _search_and_save(run, shutting_down)
    except (InterfaceError, OperationalError):
        # Not the run's fault. It goes stale, and is taken up again from its checkpoint.
        logger.exception("Lost the database during %s", run)
        connection.close()
    except Exception as error:
        logger.exception("Failure in %s", run)
        runs.fail_run(run, type(error).__name__)


def _search_and_save(run: Run, shutting_down: threading.Event) -> None:
    from solver.search.solve import solve  # brings numba, which the web process must not load

    school = json_format.school_from_data(run.school_data)
    start = runs.checkpoint_of(run)
    if start is None:
        start = {} if run.start is None else json_format.timetable_from_data(run.start)

    with Recorder(run) as recorder:
        seconds = max(run.seconds - recorder.seconds_before, SHORTEST_SEARCH_SECONDS)
        result = solve(
            school,
            start,
            Options(seconds=seconds, seed=run.seed, threads=settings.SOLVER_THREADS),
            on_progress=recorder.on_progress,
            should_stop=lambda: (
                recorder.stop_requested or recorder.taken_away or shutting_down.is_set()
            ),
        )
        # A connection that sat idle through a long search may have been dropped.
        connection.close()
        recorder.on_result(result)

        if shutting_down.is_set() and not recorder.stop_requested:
            recorder.save_checkpoint()
            runs.requeue_run(run, crashed=False)
        else:
            state = State.STOPPED if recorder.stop_requested else State.FINISHED
            standing = recorder.standing.to_data()
            runs.end_run(run, state, result.timetable, standing=standing, seed=result.seed)
