"""Writing cells so that no spreadsheet program takes someone's text for a formula."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from typing import TYPE_CHECKING, TypeAlias

from solver.errors import InputError

if TYPE_CHECKING:
    from openpyxl.cell.cell import Cell

Value: TypeAlias = str | int | Decimal | date | None

LONGEST_TEXT = 32_767  # Excel's limit, at which openpyxl would cut the text short without a word

# Apostrophes before the sign count too, so that guarding can always be undone.
_FORMULA = re.compile(r"'*(?:[\t\r]|\s*[=+\-@])")
_UNWRITABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def put(cell: "Cell", value: Value) -> None:
    """Set the value, after the cell's style. Text stays text even when the cell is edited."""
    if not isinstance(value, str):
        cell.value = value
    elif len(value) > LONGEST_TEXT:
        place = {"sheet": cell.parent.title, "cell": cell.coordinate}
        raise InputError("workbook_cell_too_long", values={**place, "most": LONGEST_TEXT})
    elif value:
        cell.value = writable(value)
        cell.data_type = "s"
        if like_a_formula(value):
            cell.quotePrefix = True


def writable(text: str) -> str:
    """With a mark in place of each character that XML cannot hold."""
    return _UNWRITABLE.sub("\ufffd", text)


def like_a_formula(text: str) -> bool:
    return bool(_FORMULA.match(text))


def csv_bytes(rows: Iterable[Sequence[Value]], language: str) -> bytes:
    """As Excel opens it in that language: with a BOM, and `;` where the comma is decimal."""
    text = io.StringIO()
    writer = csv.writer(text, delimiter=";" if language.startswith("pt") else ",")
    writer.writerows(map(_guard, row) for row in rows)
    return text.getvalue().encode("utf-8-sig")


def _guard(value: Value) -> Value:
    return f"'{value}" if isinstance(value, str) and _FORMULA.match(value) else value


def unguard(text: str) -> str:
    """A CSV cell's text as it was before `csv_bytes`."""
    return text[1:] if text.startswith("'") and _FORMULA.match(text, 1) else text
