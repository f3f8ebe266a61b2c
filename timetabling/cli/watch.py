"""Looks for a proof that there is no timetable, before and beside a search."""

import threading
from collections.abc import Callable, Iterator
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
        self._proof = threading.Event()
        self.findings = count_causes(school)

    @property
    def proved(self) -> bool:
        """True a little before the causes are known."""
        return bool(self.findings) or self._proof.is_set()

    def look(self, seconds: float, interrupted: Callable[[], bool] = lambda: False) -> None:
        """Adds to what counting has found."""
        from solver.diagnose.deep import diagnose  # imports OR-Tools

        def should_stop() -> bool:
            return interrupted() if self.proved else self._needless.is_set()

        self.findings = diagnose(
            self._school, seconds, should_stop, counted=self.findings, on_proof=self._proof.set
        ).findings

    def note(self, broken: int) -> None:
        """A timetable that breaks no required rule ends the doubt."""
        if not broken:
            self._needless.set()

    @contextmanager
    def beside_search(self, interrupted: Callable[[], bool]) -> Iterator[None]:
        """After a proof, leaving waits for its causes."""
        with ThreadPoolExecutor(1, "watch") as pool:
            looking = pool.submit(self._look_later, interrupted)
            try:
                yield
            finally:
                self._needless.set()
            looking.result()

    def _look_later(self, interrupted: Callable[[], bool]) -> None:
        if not (self.findings or self._needless.wait(_HEAD_START)):
            self.look(_MOST_SECONDS, interrupted)
