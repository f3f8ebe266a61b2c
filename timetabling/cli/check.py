"""`sineta check`: whether a school can have a timetable, and if not, why."""

import argparse
import json
from collections.abc import Iterator, Sequence
from pathlib import Path

from solver.diagnose.findings import Diagnosis, Finding, to_json
from solver.diagnose.warnings import unmet_preferences
from solver.evaluate import evaluate
from solver.school import School
from timetabling.cli import left_out
from timetabling.cli.files import read_document
from timetabling.cli.search_options import time_limit
from timetabling.cli.status import FINE, IMPOSSIBLE, INCOMPLETE
from timetabling.wording.findings import describe, details
from timetabling.wording.fixes import describe_fix

_STATUSES = {"possible": FINE, "undecided": INCOMPLETE, "impossible": IMPOSSIBLE}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file", type=Path, metavar="FILE", help="HOP XML, FET, JSON or a spreadsheet"
    )
    parser.add_argument(
        "-T",
        "--maxTime",
        type=time_limit,
        default=30.0,
        metavar="SECONDS",
        help="give up as undecided after this long (default: 30)",
    )
    parser.add_argument("--json", action="store_true", help="print the result as a line of JSON")


def run(arguments: argparse.Namespace) -> int:
    document = read_document(arguments.file)
    school = document.school
    if evaluate(school, document.timetable).complete:
        diagnosis = Diagnosis("possible")
    else:
        from solver.diagnose.deep import diagnose  # imports OR-Tools

        diagnosis = diagnose(school, arguments.maxTime)
    warnings = unmet_preferences(school)
    if arguments.json:
        causes, unmet = causes_as_json(school, diagnosis.findings), causes_as_json(school, warnings)
        result = {"verdict": diagnosis.verdict, "causes": causes, "warnings": unmet}
        print(json.dumps(result | left_out.caveat_figures(document)))
    else:
        caveat = left_out.caveat_lines(document) if diagnosis.verdict == "possible" else []
        print(*_report(school, diagnosis, warnings), *caveat, sep="\n")
    return _STATUSES[diagnosis.verdict]


def _report(school: School, diagnosis: Diagnosis, warnings: Sequence[Finding]) -> Iterator[str]:
    if diagnosis.verdict == "impossible":
        yield from causes_as_text(school, diagnosis.findings)
    elif diagnosis.verdict == "possible":
        yield "A complete timetable exists."
    else:
        yield "Undecided: the time ran out with neither a timetable nor a cause found."
        yield "Allow more with -T, or run `sineta solve`."
    if warnings and diagnosis.verdict != "impossible":
        yield "\nPreferences that cannot be met:"
        yield from (f"  {describe(school, warning)}" for warning in warnings)


def causes_as_text(school: School, findings: Sequence[Finding]) -> Iterator[str]:
    count = "one cause" if len(findings) == 1 else f"{len(findings)} causes"
    yield f"Impossible: no timetable can keep the required rules. Found {count}."
    for finding in findings:
        yield f"\n{describe(school, finding)}"
        yield from (f"  {line}" for line in details(school, finding))
        for number, fix in enumerate(finding.fixes):
            yield f"  {'Or' if number else 'Fix'}: {describe_fix(school, fix)}."


def causes_as_json(school: School, findings: Sequence[Finding]) -> list[dict[str, object]]:
    return [
        {
            "message": describe(school, finding),
            "details": details(school, finding),
            "cause": finding.cause,
            "who": finding.who,
            "need": finding.need,
            "have": finding.have,
            "fixes": [{"message": describe_fix(school, f), **to_json(f)} for f in finding.fixes],
        }
        for finding in findings
    ]
