"""The time that the server takes over a grid click, and over each page, at 60 classes.

python -m benchmarks.entry [--repeats N] [--cpu] [NAME...]
"""

import argparse
import math
import os
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stdout
from importlib import import_module
from io import StringIO
from statistics import median
from typing import Any

from django.conf import settings
from django.db import connection

MOST_MS_A_CLICK = 100
MOST_MS_A_PAGE = 300


@contextmanager
def installation() -> Iterator[None]:
    """A new data folder and a new database: on the server of DATABASE_URL, or else SQLite."""
    with tempfile.TemporaryDirectory() as folder:
        os.environ.update(SINETA_DATA=folder, DJANGO_SETTINGS_MODULE="timetabling.settings")
        for name in ("SINETA_URL", "SINETA_DEBUG", "EMAIL_URL", "REDIS_URL"):
            os.environ.pop(name, None)
        database: dict[str, Any] = settings.DATABASES["default"]
        on_sqlite = database["ENGINE"].endswith("sqlite3")
        name = f"{folder}/benchmark.sqlite3" if on_sqlite else f"sineta_benchmark_{os.getpid()}"
        database["TEST"] = {"NAME": name}
        import_module("timetabling.wsgi")  # starts Django as the web server does
        original = database["NAME"]
        with redirect_stdout(StringIO()):
            connection.creation.create_test_db(verbosity=0, serialize=False)
        try:
            yield
        finally:
            connection.creation.destroy_test_db(original, verbosity=0)


def measure(
    name: str, request: Callable[[], int], most: int, repeats: int, clock: Callable[[], float]
) -> bool:
    """`request` returns the size of its answer. The first one loads templates, and is not timed."""
    size, times = request(), []
    for _ in range(repeats):
        started = clock()
        size = max(size, request())
        times.append((clock() - started) * 1000)
    slow = sorted(times)[math.ceil(0.95 * repeats) - 1]
    print(
        f"{name:42} {'met' if slow < most else 'MISSED':7}95% in {slow:3.0f} ms of {most}, "
        f"median {median(times):3.0f} ms, {size / 1000:.1f} kB",
        flush=True,
    )
    return slow < most


def timing_arguments(
    parser: argparse.ArgumentParser, repeats: int = 40
) -> tuple[argparse.Namespace, Callable[[], float]]:
    """The command line, with the options that say how to time, and the clock that they choose."""
    parser.add_argument("--repeats", type=int, default=repeats)
    parser.add_argument("--cpu", action="store_true", help="this process's time, on a busy machine")
    arguments = parser.parse_args()
    if arguments.repeats < 1:
        parser.error("--repeats must be at least 1")
    return arguments, time.process_time if arguments.cpu else time.perf_counter


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help="only lines that start so")
    arguments, clock = timing_arguments(parser)
    with installation():
        from benchmarks.coordinator import Coordinator  # its models need Django to be set up

        coordinator = Coordinator()
        print(f"{coordinator.size()}, on {connection.display_name}")
        met = [
            measure(name, request, most, arguments.repeats, clock)
            for requests, most in (
                (coordinator.clicks(arguments.repeats + 1), MOST_MS_A_CLICK),
                (coordinator.pages(), MOST_MS_A_PAGE),
            )
            for name, request in requests
            if name.startswith(tuple(arguments.names) or "")
        ]
    if not met:
        parser.error("no line starts with that name")
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
