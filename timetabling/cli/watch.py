"""Looks for a proof that there is no timetable, before and beside a search."""

import threading
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

from solver.diagnose.counting import count_causes
from solver.school import School

_HEAD_START = 1.0  # most searches are complete by then, and never load OR-Tools
_MOST_SECONDS = 30.0


class Watch:
    def __init__(self, school: School) -> None:
        self._school = school
        self._needless = threading.Event()
        self.findings = count_causes(school)

    def look(self, seconds: float) -> None:
        if not self.findings:
            from solver.diagnose.deep import diagnose  # imports OR-Tools

            self.findings = diagnose(self._school, seconds, self._needless.is_set).findings

    def note(self, broken: int) -> None:
        """A timetable that breaks no required rule ends the doubt."""
        if not broken:
            self._needless.set()

    @contextmanager
    def beside_search(self) -> Iterator[None]:
        with ThreadPoolExecutor(1, "watch") as pool:
            looking = pool.submit(self._look_later)
            try:
                yield
            finally:
                self._needless.set()
            looking.result()

    def _look_later(self) -> None:
        if not self._needless.wait(_HEAD_START):
            self.look(_MOST_SECONDS)
