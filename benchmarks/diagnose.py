"""How soon `sineta check` and `sineta solve` explain an impossible school, and counting at scale.

SINETA_SHARED=../shared .venv/bin/python -m benchmarks.diagnose
"""

import os
import subprocess
import sys
import time
from dataclasses import replace
from pathlib import Path
from statistics import median

from solver import formats
from solver.diagnose.counting import count_causes
from solver.school import Ref, School

MOST_SECONDS = 5
COPIES = 10  # of a school of 30 classes
REPEATS = 3


def seconds_to_refuse(*arguments: str) -> float:
    """From the start of the process. Infinite unless it ends as proved impossible."""
    start = time.perf_counter()
    command = [sys.executable, "-m", "timetabling.cli", *arguments]
    status = subprocess.run(command, capture_output=True, check=False).returncode
    return time.perf_counter() - start if status == 3 else float("inf")


def copied(school: School, times: int) -> School:
    """Copies that share only the week, the bells and the subjects."""

    def keys(old: tuple[str, ...], copy: int) -> tuple[str, ...]:
        return tuple(f"{copy}-{key}" for key in old)

    copies = range(times)
    return replace(
        school,
        teachers=tuple(replace(t, key=f"{n}-{t.key}") for n in copies for t in school.teachers),
        classes=tuple(replace(c, key=f"{n}-{c.key}") for n in copies for c in school.classes),
        resources=tuple(replace(r, key=f"{n}-{r.key}") for n in copies for r in school.resources),
        contracts=tuple(
            replace(
                contract,
                key=f"{n}-{contract.key}",
                teachers=keys(contract.teachers, n),
                classes=keys(contract.classes, n),
                resources={f"{n}-{key}": amount for key, amount in contract.resources.items()},
            )
            for n in copies
            for contract in school.contracts
        ),
        rules=tuple(
            replace(
                rule,
                targets=tuple(
                    Ref(kind, f"{n}-{key}") for n in copies for kind, key in rule.targets
                ),
            )
            for rule in school.rules
        ),
    )


def measure_counting(label: str, school: School) -> None:
    times = []
    for _ in range(REPEATS):
        start = time.perf_counter()
        findings = count_causes(school)
        times.append(time.perf_counter() - start)
    fixed = sum(bool(finding.fixes) for finding in findings)
    print(f"{label}: {median(times):.2f} s, {len(findings)} causes, {fixed} with fixes")


def main() -> int:
    shared = Path(os.environ["SINETA_SHARED"])
    slowest = 0.0
    print(f"{'Slowest of ' + str(REPEATS) + ', in seconds':32} check  solve")
    for path in sorted((shared / "impossible").glob("*.xml")):
        check, solve = (
            max(seconds_to_refuse(*arguments, str(path)) for _ in range(REPEATS))
            for arguments in (("check",), ("solve", "-o", os.devnull))
        )
        slowest = max(slowest, check, solve)
        print(f"{path.name:32} {check:5.2f}  {solve:5.2f}")

    large = copied(formats.read((shared / "schools/three-shifts.xml").read_bytes()).school, COPIES)
    measure_counting(f"Counting, {len(large.classes)} classes", large)
    late = frozenset(slot for slot in large.week.slots() if slot.day)
    teachers = (
        teacher if number % 100 else replace(teacher, unavailable=teacher.unavailable | late)
        for number, teacher in enumerate(large.teachers)
    )
    measure_counting(
        "With one teacher in 100 away after Monday", replace(large, teachers=tuple(teachers))
    )
    return int(slowest > MOST_SECONDS)


if __name__ == "__main__":
    sys.exit(main())
