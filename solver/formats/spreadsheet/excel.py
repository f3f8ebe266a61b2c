"""Excel's workbooks: XLSX, and the XLS of before 2007."""

import io
import warnings
from typing import Any

import openpyxl
import xlrd
from openpyxl.worksheet._reader import WorkSheetParser

from solver.formats.spreadsheet.grid import Budget, Sheet

_MOST_VISITED = 2_000_000  # formatted cells count, however empty


class _Parser(WorkSheetParser):
    """Streams a sheet. The public readers either skip merges, or make an object for each cell
    that a merge covers; and neither tells a formula without a result from an empty cell."""

    def parse_cell(self, element: Any) -> Any:
        cell = super().parse_cell(element)
        cell["formula"] = formula = element.findtext("{*}f")
        if formula is not None and cell["value"] is None and element.get("t") != "str":
            return cell | {"value": f"={formula}", "data_type": "f"}
        return cell


def read_xlsx(data: bytes) -> list[Sheet]:
    budget, visited = Budget(), Budget(_MOST_VISITED)
    with warnings.catch_warnings(action="ignore"):  # about styles and extensions
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, keep_links=False)
        return [_xlsx_sheet(book, each, budget, visited) for each in book.worksheets]


def _xlsx_sheet(book: Any, source: Any, budget: Budget, visited: Budget) -> Sheet:
    sheet = Sheet(source.title.strip(), budget, hidden=source.sheet_state != "visible")
    fonts = {number for number, font in enumerate(book._fonts) if font.strike}
    struck = {number for number, style in enumerate(book._cell_styles) if style.fontId in fonts}
    with source._get_source() as xml:
        parser: Any = _Parser(
            xml,
            source._shared_strings,
            data_only=True,
            epoch=book.epoch,
            date_formats=book._date_formats,
        )
        for _, cells in parser.parse():
            visited.spend(len(cells) + 1)
            for cell in cells:
                kind: Any = {"e": "error", "f": "formula"}.get(cell["data_type"], "text")
                sheet.put(cell["row"], cell["column"], cell["value"], kind, cell["formula"] or "")
                if cell["style_id"] in struck:
                    sheet.struck.add((cell["row"], cell["column"]))
    for row, attributes in parser.row_dimensions.items():
        if attributes.get("hidden") in ("1", "true"):
            sheet.hidden_rows.add(int(row))
    for merged in parser.merged_cells.mergeCell if parser.merged_cells else ():
        sheet.merge(merged.min_row, merged.min_col, merged.max_row, merged.max_col)
    return sheet


def read_xls(data: bytes) -> list[Sheet]:
    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )
    budget, sheets = Budget(), []
    for source in book.sheets():
        sheet = Sheet(source.name.strip(), budget, hidden=bool(source.visibility))
        for row in range(source.nrows):
            for column, cell in enumerate(source.row(row), 1):
                sheet.put(row + 1, column, _xls_value(cell, book.datemode))
        sheet.hidden_rows = {row + 1 for row, info in source.rowinfo_map.items() if info.hidden}
        for top, bottom, left, right in source.merged_cells:
            sheet.merge(top + 1, left + 1, bottom, right)
        sheets.append(sheet)
    return sheets


def _xls_value(cell: Any, date_mode: Any) -> object:
    match cell.ctype:
        case xlrd.XL_CELL_DATE:
            return xlrd.xldate_as_datetime(cell.value, date_mode)
        case xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code[cell.value]
        case xlrd.XL_CELL_BOOLEAN:
            return bool(cell.value)
    return cell.value
