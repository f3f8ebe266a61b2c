"""`sineta solve`: search from the timetable in a file, and write the best one found."""

import argparse
import json
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from solver import formats
from solver.rules.catalog import with_weights
from solver.school import School
from timetabling.cli.files import FORMAT_BY_ENDING, check_writable, read_document, write_document
from timetabling.cli.progress import ProgressLine
from timetabling.cli.report import figures, report, status_of
from timetabling.cli.search_options import add_search_arguments, options_from

if TYPE_CHECKING:
    from solver.search.solve import Result


def add_arguments(parser: argparse.ArgumentParser) -> None:
    source = parser.add_mutually_exclusive_group(required=True)
    source.add_argument(
        "file", nargs="?", type=Path, metavar="FILE", help="a school in HOP XML or JSON"
    )
    source.add_argument("-i", "--instance", type=Path, metavar="FILE", help="the same as FILE")
    parser.add_argument(
        "-o",
        "--output",
        type=Path,
        metavar="OUT",
        help="written in FILE's format (default: NAME.solved.xml or .json in the current folder)",
    )
    parser.add_argument("--json", action="store_true", help="print the figures as a line of JSON")
    parser.add_argument(
        "-v",
        "--verbose",
        type=int,
        default=0,
        metavar="LEVEL",
        help="1 logs each improvement to standard error, 2 adds its counts by rule",
    )
    add_search_arguments(parser)


def run(arguments: argparse.Namespace) -> int:
    path: Path = arguments.file or arguments.instance
    document = read_document(path)
    output = _output_path(path, arguments.output, document.format)
    check_writable(output)
    school = with_weights(document.school, dict(arguments.weight))

    _compile_once()
    from solver.search.solve import solve  # imports numba, which the other commands do without

    line = ProgressLine(sys.stderr, arguments.verbose)
    with _stop_on_signal() as stop:
        result = solve(
            school,
            document.timetable,
            options_from(arguments),
            on_progress=line.show,
            should_stop=stop.is_set,
        )
        line.clear()
        written = formats.write(document.format, document.school, result.timetable, document.source)
        write_document(output, written)
    print(_as_json(result) if arguments.json else _as_text(school, result, output))
    return status_of(result.evaluation)


def _output_path(source: Path, chosen: Path | None, file_format: formats.Format) -> Path:
    ending = next(ending for ending, each in FORMAT_BY_ENDING.items() if each == file_format)
    if chosen and FORMAT_BY_ENDING.get(chosen.suffix.lower(), file_format) != file_format:
        print(
            f"sineta: note: {chosen} will have the format of {source} ({ending}); "
            "`sineta convert` changes it.",
            file=sys.stderr,
        )
    return chosen or Path(f"{source.stem}.solved{ending}")


def _compile_once() -> None:
    from solver.kernel.cache import is_compiled

    if not is_compiled():
        print("Compiling the solver. This happens once and takes up to a minute.", file=sys.stderr)
        from solver.search.warm_up import compile_kernels

        compile_kernels()


@contextmanager
def _stop_on_signal() -> Iterator[threading.Event]:
    """Ctrl-C and SIGTERM only ask the search to stop, so its best timetable is still written."""
    stop = threading.Event()
    earlier = {
        number: signal.signal(number, lambda *_: stop.set())
        for number in (signal.SIGINT, signal.SIGTERM)
    }
    try:
        yield stop
    finally:
        for number, handler in earlier.items():
            signal.signal(number, handler)


def _as_json(result: "Result") -> str:
    to_complete = result.seconds_to_complete
    times = {
        "seconds": round(result.seconds, 3),
        "seconds_to_complete": None if to_complete is None else round(to_complete, 3),
    }
    return json.dumps(figures(result.evaluation) | times)


def _as_text(school: School, result: "Result", output: Path) -> str:
    effort = (
        f"Searched for {result.seconds:.1f} s ({result.iterations} iterations, seed {result.seed})"
    )
    if result.seconds_to_complete is not None:
        effort += f"; complete after {result.seconds_to_complete:.2f} s"
    lines = (*report(school, result.evaluation, details=False), f"{effort}.", f"Wrote {output}")
    return "\n".join(lines)
