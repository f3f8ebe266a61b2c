"""What a command says and does when rules of a FET file did not come in."""

import argparse
import sys
from pathlib import Path

from solver.formats import Document
from timetabling.cli.status import CommandError
from timetabling.wording.fet import left_out_groups, not_valid_for_original, report_counts


def add_consent_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--skip-unsupported",
        action="store_true",
        help="go on without the rules of a FET file that Sineta cannot keep",
    )


def print_report(path: Path, document: Document) -> None:
    if not document.report:
        return
    lines = [f"sineta: read {path}. {'; '.join(report_counts(document.report))}."]
    for heading, entries in left_out_groups(document.report):
        lines += (f"sineta: left out: {heading}", *(f"  {entry}" for entry in entries))
    print(*lines, sep="\n", file=sys.stderr)


def _count(document: Document) -> int:
    return sum(each.active for each in document.report.left_out) if document.report else 0


def require_consent(arguments: argparse.Namespace, document: Document) -> None:
    if _count(document) and not arguments.skip_unsupported:
        raise CommandError(
            "the rules listed above cannot be kept. --skip-unsupported goes on without them;"
            " the result may then not be valid for the original file."
        )


def caveat_lines(document: Document) -> list[str]:
    return [not_valid_for_original()] if _count(document) else []


def caveat_figures(document: Document) -> dict[str, object]:
    return {"left_out": count, "valid_for_original": False} if (count := _count(document)) else {}
