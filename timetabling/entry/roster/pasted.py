"""Splits pasted text into rows of cells, whichever separator its spreadsheet used."""

import csv
import io
import re
from typing import NamedTuple

from timetabling.entry.roster.text import tidy


class Row(NamedTuple):
    line: int
    cells: list[str]


def read_rows(text: str) -> list[Row]:
    """The rows that hold anything."""
    text = "\n".join(text.replace("\0", "").lstrip("\ufeff").splitlines())
    unquoted = re.sub(r'"[^"]*"', "", text)
    separator = max("\t;|,", key=lambda mark: _lines(unquoted, mark))
    try:
        rows = _split(text, separator)
    except csv.Error:
        # A quotation mark that opens a nickname is no spreadsheet's quoting.
        rows = [Row(n, line.split(separator)) for n, line in enumerate(text.split("\n"), 1)]
    tidied = (
        Row(line, [tidy(cell.strip().replace("\n", ", ")) for cell in cells])
        for line, cells in rows
    )
    return [row for row in tidied if any(row.cells) and row.cells[0] != "sep="]


def _lines(text: str, mark: str) -> int:
    return sum(mark in line for line in text.split("\n"))


def _split(text: str, separator: str) -> list[Row]:
    reader = csv.reader(io.StringIO(text), delimiter=separator, strict=True, skipinitialspace=True)
    rows, line = [], 1
    for cells in reader:
        rows.append(Row(line, cells))
        line = reader.line_num + 1
    return rows
