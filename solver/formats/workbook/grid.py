"""An XLSX file's cells exactly as they were saved, which a lossless reading needs."""

import re
import warnings
from collections.abc import Iterator
from contextlib import closing
from io import BytesIO
from typing import Any, NamedTuple, TypeAlias
from zipfile import ZipFile

from openpyxl import load_workbook
from openpyxl.utils import get_column_letter, range_boundaries

from solver.errors import InputError
from solver.formats.spreadsheet.zipped import check_unpacked_size
from solver.formats.workbook.layout import INDEX

Grid: TypeAlias = dict[int, dict[int, object]]  # filled cells by row and column, both from 1

_MOST_CELLS = 2_000_000
_MOST_COLUMNS = 52
_MERGED = re.compile(rb'mergeCell ref="([A-Z]{1,3}\d{1,7}:[A-Z]{1,3}\d{1,7})"')
_LIST_OF_SHEETS = 2**20  # bytes read of it


class Broken(NamedTuple):
    """A cell that shows an error such as #REF!, or a formula that was never worked out."""

    text: str


def is_workbook(data: bytes) -> bool:
    if not data.startswith(b"PK"):
        return False
    try:
        with ZipFile(BytesIO(data)) as archive, archive.open("xl/workbook.xml") as sheets:
            return f'name="{INDEX}"'.encode() in sheets.read(_LIST_OF_SHEETS)
    except Exception:  # whoever reads it next says what is wrong with it
        return False


def read_grids(data: bytes) -> dict[str, Grid]:
    """By each sheet's title."""
    check_unpacked_size(data)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about looks that openpyxl does not know
            return _grids(data)
    except InputError:
        raise
    except Exception as error:  # openpyxl lets through whatever its parsers raise
        raise InputError("damaged_workbook") from error


def _grids(data: bytes) -> dict[str, Grid]:
    grids: dict[str, Grid] = {}
    formulas = set()
    with closing(load_workbook(BytesIO(data), read_only=True, keep_links=False)) as book:
        for count, (title, cell) in enumerate(_filled_cells(book)):
            if count > _MOST_CELLS:
                raise InputError("workbook_too_many_cells", values={"most": _MOST_CELLS})
            value = Broken(str(cell.value)) if cell.data_type in ("e", "f") else cell.value
            grids.setdefault(title, {}).setdefault(cell.row, {})[cell.column] = value
            if cell.data_type == "f":
                formulas.add((title, cell.row, cell.column))
        if formulas:
            _put_results(data, formulas, grids)
        for sheet in book.worksheets:
            _spread_merged(sheet, grids.setdefault(sheet.title, {}))
    return grids


def _filled_cells(book: Any) -> Iterator[tuple[str, Any]]:
    for sheet in book.worksheets:
        sheet.reset_dimensions()  # some programs state them wrongly
        previous = None
        for row in sheet.iter_rows(max_col=_MOST_COLUMNS):
            if row is previous:  # one object stands for all the empty rows, of up to a million
                continue
            previous = row
            for cell in row:
                if cell.value is not None or cell.data_type == "str":
                    yield sheet.title, cell


def _put_results(data: bytes, formulas: set[tuple[str, int, int]], grids: dict[str, Grid]) -> None:
    with closing(load_workbook(BytesIO(data), read_only=True, data_only=True)) as book:
        for title, cell in _filled_cells(book):
            if (title, cell.row, cell.column) in formulas:
                value = Broken(cell.value) if cell.data_type == "e" else cell.value
                grids[title][cell.row][cell.column] = value


def _spread_merged(sheet: Any, grid: Grid) -> None:
    """A name that is merged down several rows belongs to each."""
    with sheet._get_source() as source:
        areas = _MERGED.findall(source.read())
    last = max(grid, default=0)
    for area in areas:
        column, top, _, bottom = (edge or 0 for edge in range_boundaries(area.decode()))
        if (value := grid.get(top, {}).get(column)) is not None:
            for row in range(top + 1, min(bottom, last) + 1):
                if row not in grid or grid[row].get(column) is not None:
                    break
                grid[row][column] = value


def cell_name(row: int, column: int) -> str:
    return f"{get_column_letter(column)}{row}"
