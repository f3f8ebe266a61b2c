"""The search against its targets, through the `sineta` command, scored by the independent judge.

SINETA_SHARED=../shared python -m benchmarks.search [--seeds N] [SCHOOL...]
"""

import argparse
import json
import math
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple

THREADS = 2
MOST_MEGABYTES = 500
MOST_SECONDS_TO_COMPILE = 60
MOST_SECONDS_TO_START = 2


class Target(NamedTuple):
    seconds: float
    cost: int
    seconds_to_complete: float = math.inf


TARGETS = {
    "ctism": Target(1, 0),
    "maneco": Target(10, 9, seconds_to_complete=1),
    "bilac": Target(30, 77),
    "every-rule": Target(5, 0),
    "three-shifts": Target(5, 0),
}


class Run(NamedTuple):
    report: dict[str, Any]
    seconds_outside_search: float
    megabytes: float


def solve(school: Path, out: Path, seconds: float, seed: int, **environment: str) -> Run:
    command = [sys.executable, "-m", "timetabling.cli", "solve", str(school), "-o", str(out)]
    options = ["-T", str(seconds), "-s", str(seed), "--threads", str(THREADS), "--json"]
    started = time.monotonic()
    with subprocess.Popen(
        command + options, stdout=subprocess.PIPE, env=os.environ | environment
    ) as process:
        assert process.stdout
        report = json.load(process.stdout)
        usage = os.wait4(process.pid, 0)[2]
    return Run(report, time.monotonic() - started - report["seconds"], usage.ru_maxrss / 1024)


def judge(shared: Path, school: Path, solved: Path) -> tuple[int, int]:
    command = [Path(sys.executable), shared / "judges" / "hop_judge.py", school, solved]
    verdict = json.loads(subprocess.run(command, capture_output=True, check=False).stdout)
    return verdict["hard"], verdict["cost"]


def measure(shared: Path, name: str, seeds: int, folder: Path) -> bool:
    target, school, out = TARGETS[name], shared / "schools" / f"{name}.xml", folder / "solved.xml"
    runs, scores = [], []
    for seed in range(1, seeds + 1):
        runs.append(solve(school, out, target.seconds, seed, NUMBA_CACHE_DIR=str(folder)))
        scores.append(judge(shared, school, out))
    costs = [cost for _, cost in scores]
    broken = sum(hard for hard, _ in scores)
    completions = (run.report["seconds_to_complete"] for run in runs)
    complete = median(math.inf if seconds is None else seconds for seconds in completions)
    outside = median(run.seconds_outside_search for run in runs)
    megabytes = max(run.megabytes for run in runs)
    met = (
        not broken
        and median(costs) <= target.cost
        and complete <= target.seconds_to_complete
        and outside <= MOST_SECONDS_TO_START
        and megabytes < MOST_MEGABYTES
    )
    print(
        f"{name:13} {'met' if met else 'MISSED':7}cost {median(costs)} {costs}, "
        f"{broken} required broken, complete in {complete:.2f} s, "
        f"ended at {median(run.report['seconds'] for run in runs):.2f} s, "
        f"{outside:.2f} s to start and finish, {megabytes:.0f} MB",
        flush=True,
    )
    return met


def measure_compiling(shared: Path, folder: Path) -> bool:
    school = shared / "schools" / "ctism.xml"
    run = solve(school, folder / "solved.xml", 1, 1, NUMBA_CACHE_DIR=str(folder))
    met = run.seconds_outside_search < MOST_SECONDS_TO_COMPILE and run.megabytes < MOST_MEGABYTES
    print(
        f"{'first run':13} {'met' if met else 'MISSED':7}"
        f"compiled in {run.seconds_outside_search:.0f} s, {run.megabytes:.0f} MB",
        flush=True,
    )
    return met


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("schools", nargs="*", metavar="SCHOOL", help=", ".join(TARGETS))
    parser.add_argument("--seeds", type=int, default=5)
    arguments = parser.parse_args()
    if "SINETA_SHARED" not in os.environ:
        parser.error("set SINETA_SHARED to the folder that holds schools/ and judges/")
    shared = Path(os.environ["SINETA_SHARED"])
    with tempfile.TemporaryDirectory() as folder:
        met = [measure_compiling(shared, Path(folder))]
        for name in arguments.schools or TARGETS:
            met.append(measure(shared, name, arguments.seeds, Path(folder)))
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
