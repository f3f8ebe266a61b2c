"""`sineta convert`: a school and its timetable in another format."""

import argparse
from pathlib import Path

from timetabling.cli import left_out
from timetabling.cli.files import (
    FORMAT_BY_ENDING,
    check_writable,
    read_document,
    write_document,
    written_as,
)
from timetabling.cli.status import FINE, CommandError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "input", type=Path, metavar="IN", help="HOP XML, FET, JSON or a spreadsheet"
    )
    parser.add_argument(
        "output",
        type=Path,
        metavar="OUT",
        help="ends in .xml (HOP XML), .fet, .json, .xlsx (a workbook) or .csv (the contracts)",
    )
    parser.add_argument(
        "--language",
        choices=("en", "pt"),
        help="of a workbook's or CSV's headings (default: that of a workbook read, or en)",
    )
    left_out.add_consent_argument(parser)
    parser.add_argument(
        "--answer",
        action="append",
        default=[],
        type=_answer,
        metavar="ID=ANSWER",
        help="answers a question about a spreadsheet, whose message gives the id",
    )


def _answer(text: str) -> tuple[str, str]:
    question, _, answer = text.partition("=")
    if not answer:
        raise argparse.ArgumentTypeError("must be ID=ANSWER")
    return question, answer


def run(arguments: argparse.Namespace) -> int:
    output: Path = arguments.output
    file_format = FORMAT_BY_ENDING.get(output.suffix.lower())
    if file_format is None:
        endings = " or ".join(FORMAT_BY_ENDING)
        raise CommandError(f"cannot tell the format of {output}: it must end in {endings}")
    document = read_document(arguments.input, dict(arguments.answer))
    left_out.require_consent(arguments, document)
    check_writable(output)
    write_document(
        output, written_as(file_format, document, document.timetable, arguments.language)
    )
    return FINE
