"""What connects a search to its run: progress goes out, and the stop flag comes in."""

import logging
import threading
import time
from dataclasses import replace
from typing import TYPE_CHECKING, Any, Self

from django.db import Error, connection
from django.utils import timezone

from solver.formats import json_format
from timetabling.solving.live import Publisher
from timetabling.solving.models import HEARTBEAT_SECONDS, Run
from timetabling.solving.standing import Standing

if TYPE_CHECKING:
    from solver.search.solve import Progress, Result

logger = logging.getLogger(__name__)

STOP_POLL_SECONDS = 0.1
REST_FACTOR = 4  # evaluating a large school is slow, so it gets a fifth of the time at most


class Recorder:
    """While open, a thread writes heartbeats and checkpoints, however long the search is silent."""

    def __init__(self, run: Run) -> None:
        self.stop_requested = run.stop_requested
        self.taken_away = False
        self._run = run
        self._publisher = Publisher(run)
        # One tuple, so that the thread never saves a standing with another one's timetable.
        self._latest: tuple[Standing, Any] = (Standing.from_data(run.standing), run.checkpoint)
        self.seconds_before = self.standing.seconds
        self._saved_improvements = self.standing.improvements
        self._has_news = False
        self._rest_until = 0.0
        self._closed = threading.Event()
        self._thread = threading.Thread(target=self._keep_in_touch, name=str(run), daemon=True)

    def __enter__(self) -> Self:
        self._thread.start()
        return self

    def __exit__(self, *error: object) -> None:
        self._closed.set()
        self._thread.join()
        self._publisher.withdraw()

    @property
    def standing(self) -> Standing:
        return self._latest[0]

    def on_progress(self, progress: "Progress") -> None:
        began = time.monotonic()
        standing, best = self._latest
        seconds = self.seconds_before + progress.seconds
        self._has_news |= progress.improved
        if self._has_news and began >= self._rest_until:
            standing = standing.improved(seconds, progress.evaluation)
            best = json_format.timetable_to_data(progress.timetable)
            self._has_news = False
            self._rest_until = began + (time.monotonic() - began) * (1 + REST_FACTOR)
        elif int(seconds) > int(standing.seconds):
            standing = replace(standing, seconds=seconds)
        else:
            return
        self._latest = (standing, best)
        self._publisher.publish(standing, best)

    def on_result(self, result: "Result") -> None:
        standing = self.standing.improved(self.seconds_before + result.seconds, result.evaluation)
        self._latest = (standing, json_format.timetable_to_data(result.timetable))

    def save_checkpoint(self) -> None:
        standing, best = self._latest
        self._run.checkpoint = best
        fields: dict[str, Any] = {"heartbeat": timezone.now(), "standing": standing.to_data()}
        if standing.improvements != self._saved_improvements:
            fields["checkpoint"] = best
        self._run.if_unchanged().update(**fields)
        self._saved_improvements = standing.improvements

    def _keep_in_touch(self) -> None:
        next_beat = time.monotonic() + HEARTBEAT_SECONDS
        while not self._closed.wait(STOP_POLL_SECONDS):
            try:
                flag = self._run.if_unchanged().values_list("stop_requested", flat=True).first()
                self.stop_requested, self.taken_away = bool(flag), flag is None
                if time.monotonic() >= next_beat:
                    self.save_checkpoint()
                    next_beat = time.monotonic() + HEARTBEAT_SECONDS
            except Error as error:
                logger.warning("The database did not answer %s: %s", self._run, error)
                connection.close()
                self._closed.wait(HEARTBEAT_SECONDS)
        connection.close()
