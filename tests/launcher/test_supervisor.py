import sys

import pytest

from tests.launcher.processes import survivors
from tests.support.waiting import wait_until
from timetabling.launcher import supervisor
from timetabling.launcher.errors import LaunchError

STUBBORN = """
import os, pathlib, signal, sys
signal.signal(signal.SIGTERM, signal.SIG_IGN)
if forked := os.fork():
    pathlib.Path(sys.argv[1]).write_text(f"{os.getpid()} {forked}")
signal.pause()
"""


def test_a_child_that_cannot_start_is_given_up_on(capsys):
    child = supervisor.Child("web server", [sys.executable, "-c", "raise SystemExit(3)"])

    with pytest.raises(LaunchError, match="the web server failed 5 times in a row") as caught:
        supervisor.supervise([child])

    assert caught.value.status == 1
    assert capsys.readouterr().err.count("The web server ended (status 3)") == 4


def test_a_child_that_will_not_stop_is_killed_with_what_it_forked(tmp_path, monkeypatch):
    monkeypatch.setattr(supervisor, "GRACE_SECONDS", 0.1)
    report = tmp_path / "pids"
    report.touch()
    child = supervisor.Child("worker", [sys.executable, "-c", STUBBORN, str(report)])
    pids = set(map(int, wait_until(report.read_text, "the child to start").split()))
    assert len(survivors(pids)) == 2

    supervisor.stop([child])

    wait_until(lambda: not survivors(pids), "both processes to end")
