"""Running FET's own command line, as an independent judge."""

import re
import resource
import subprocess
from decimal import Decimal
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

_NO_PAGES = [
    f"--writetimetables{view}=false"
    for view in ("dayshorizontal", "daysvertical", "timehorizontal", "timevertical", "statistics")
]


class Run(NamedTuple):
    output: str
    solved: bytes | None = None  # the file with its timetable locked
    soft: Decimal | None = None


def fet_cl(source, seed=1, cpu_seconds=1):
    """With a lock that cannot be kept it ignores its own time limit, so it is given one of CPU."""
    seeds = [f"--randomseeds{part}={seed}" for part in (10, 11, 12, 20, 21, 22)]
    with TemporaryDirectory() as folder:
        Path(folder, "a.fet").write_bytes(source)
        output = subprocess.run(
            ["fet-cl", f"--inputfile={folder}/a.fet", f"--outputdir={folder}", *seeds, *_NO_PAGES],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            errors="replace",
            check=False,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_CPU, (cpu_seconds, cpu_seconds)),
        ).stdout
        assert not re.search("unrecognized|newer version", output, re.IGNORECASE), output
        if not re.search(r"^(Simulation|Generation) successful$", output, re.MULTILINE):
            return Run(output)
        results = Path(folder, "timetables/a")
        conflicts = (results / "a_soft_conflicts.txt").read_text("utf-8")
        soft = Decimal(re.findall(r"Total soft conflicts: (\S+)", conflicts)[0])
        return Run(output, (results / "a_data_and_timetable.fet").read_bytes(), soft)
