"""One child of the launcher: `python -m timetabling.launcher.child web FD` or `worker QUEUE`."""

import os
import signal
import sys
import threading
import warnings


def _die_with_launcher() -> None:
    """Only the launcher holds the other end of standard input, so even SIGKILL closes it."""
    os.read(sys.stdin.fileno(), 1)
    os.killpg(os.getpid(), signal.SIGKILL)


def _serve_web(descriptor: str) -> None:
    from timetabling.launcher.web import WebServer

    WebServer(int(descriptor)).run()


def _work(queue: str) -> None:
    from timetabling.celery import app

    # Django's checks would import every view, which no worker needs.
    os.environ["CELERY_SKIP_CHECKS"] = "1"
    # The launcher says so once, in words that fit: Celery's advice names an option of its own.
    warnings.filterwarnings("ignore", "You're running the worker with superuser privileges")
    app.worker_main(
        [
            "--quiet",
            "worker",
            f"--queues={queue}",
            f"--hostname={queue}@%h",
            "--without-gossip",
            "--without-mingle",
            "--without-heartbeat",
        ]
    )


if __name__ == "__main__":
    threading.Thread(target=_die_with_launcher, daemon=True).start()
    role, argument = sys.argv[1:]
    {"web": _serve_web, "worker": _work}[role](argument)
