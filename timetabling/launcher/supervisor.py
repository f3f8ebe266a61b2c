"""Child processes that are restarted when they die and stopped together."""

import os
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from contextlib import suppress

from timetabling.launcher.errors import LaunchError

# Under the ten seconds that Docker allows before it kills a container.
GRACE_SECONDS = 8
# A child that keeps dying this young is broken, and restarting it would only hide that.
YOUNG_SECONDS = 10
MOST_YOUNG_DEATHS = 5


class Child:
    def __init__(self, name: str, command: Sequence[str], descriptors: Sequence[int] = ()) -> None:
        self.name = name
        self._command = command
        self._descriptors = descriptors
        self._young_deaths = 0
        self._start()

    def _start(self) -> None:
        self._started = time.monotonic()
        # Its own session keeps the terminal's Ctrl-C from it, and makes a group to kill as one.
        self._process = subprocess.Popen(
            self._command,
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,  # only banners go there; logs go to standard error
            pass_fds=self._descriptors,
            start_new_session=True,
        )

    def restart_if_dead(self) -> None:
        status = self._process.poll()
        if status is None:
            return
        self.kill()
        young = time.monotonic() - self._started < YOUNG_SECONDS
        self._young_deaths = self._young_deaths + 1 if young else 0
        if self._young_deaths == MOST_YOUNG_DEATHS:
            raise LaunchError(
                f"the {self.name} failed {MOST_YOUNG_DEATHS} times in a row; see above for why.",
                status=1,
            )
        cause = f"signal {-status}" if status < 0 else f"status {status}"
        print(f"The {self.name} ended ({cause}). Starting it again.", file=sys.stderr)
        self._start()

    def ask_to_stop(self) -> None:
        self._process.terminate()

    def wait(self, deadline: float) -> None:
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(max(0, deadline - time.monotonic()))

    def kill(self) -> None:
        """End the process and whatever it has forked."""
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(self._process.pid, signal.SIGKILL)
        self._process.communicate()


def supervise(children: Sequence[Child], until: Callable[[], bool] = lambda: False) -> None:
    """Keep the children alive until the condition holds, or an exception such as Ctrl-C."""
    while not until():
        time.sleep(0.2)
        for child in children:
            child.restart_if_dead()


def stop(children: Sequence[Child]) -> None:
    """Give the children time to save their work. A second Ctrl-C ends them at once."""
    deadline = time.monotonic() + GRACE_SECONDS
    try:
        for child in children:
            child.ask_to_stop()
        for child in children:
            child.wait(deadline)
    finally:
        for child in children:
            child.kill()
