"""Repair against its targets, through the `sineta` command with its default options.

SINETA_SHARED=../shared python -m benchmarks.repair [--runs N]
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from solver import formats
from solver.evaluate import evaluate
from solver.repair.moves import lessons_moved

FEWEST = {"teacher-away-tuesday": 13, "teacher-away-monday": 22}
MOST_SECONDS = 10


def measure(path: Path, fewest: int, runs: int, out: Path) -> bool:
    before = formats.read(path.read_bytes())
    command = [sys.executable, "-m", "timetabling.cli", "solve", str(path), "--repair", "--json"]
    seconds, moves, costs, proofs, complete = [], [], [], [], True
    for _ in range(runs):
        began = time.monotonic()
        done = subprocess.run([*command, "-o", str(out)], capture_output=True, check=True)
        seconds.append(time.monotonic() - began)
        after = formats.read(out.read_bytes()).timetable
        evaluation = evaluate(before.school, after)
        complete &= evaluation.complete
        moves.append(lessons_moved(before.school, before.timetable, after))
        costs.append(float(evaluation.cost))
        proofs.append(json.loads(done.stdout))
    met = complete and max(moves) == fewest and max(seconds) <= MOST_SECONDS
    print(
        f"{path.stem}: moves {moves} (target {fewest}), cost {costs},",
        f"fewest proved {sum(each['fewest_proved'] for each in proofs)} of {runs},",
        f"cheapest proved {sum(each['cheapest_proved'] for each in proofs)} of {runs},",
        f"median {median(seconds):.1f} s, worst {max(seconds):.1f} s (target {MOST_SECONDS}):",
        "met" if met else "MISSED",
    )
    return met


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=5)
    runs = parser.parse_args().runs
    folder = Path(os.environ["SINETA_SHARED"]) / "repair"
    with tempfile.TemporaryDirectory() as scratch:
        out = Path(scratch) / "repaired.xml"
        met = [measure(folder / f"{name}.xml", moves, runs, out) for name, moves in FEWEST.items()]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
