"""`sineta convert`: a school and its timetable in another format."""

import argparse
from pathlib import Path

from solver import formats
from timetabling.cli.files import FORMAT_BY_ENDING, check_writable, read_document, write_document
from timetabling.cli.status import FINE, CommandError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("input", type=Path, metavar="IN", help="a school in HOP XML or JSON")
    parser.add_argument(
        "output", type=Path, metavar="OUT", help="ends in .xml for HOP XML, or in .json"
    )


def run(arguments: argparse.Namespace) -> int:
    output: Path = arguments.output
    file_format = FORMAT_BY_ENDING.get(output.suffix.lower())
    if file_format is None:
        endings = " or ".join(FORMAT_BY_ENDING)
        raise CommandError(f"cannot tell the format of {output}: it must end in {endings}")
    document = read_document(arguments.input)
    check_writable(output)
    written = formats.write(file_format, document.school, document.timetable, document.source)
    write_document(output, written)
    return FINE
