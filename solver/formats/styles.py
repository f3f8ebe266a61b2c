"""The look that Sineta's spreadsheets share."""

from copy import copy
from typing import Any, Literal, NamedTuple

from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet

from solver.formats.cells import Value, put

ACCENT, MUTED = "0F6B66", "5B6770"
_LINE = Side("thin", color="C5CDD0")


class Style(NamedTuple):
    bold: bool = False
    size: int = 11
    colour: str = "000000"
    fill: str = ""
    across: Literal["left", "center"] = "left"
    down: Literal["top", "center", "bottom"] = "center"
    wrap: bool = True
    boxed: bool = False
    number_format: str = "@"


TITLE = Style(bold=True, size=15, colour=ACCENT, wrap=False)
HEADER = Style(bold=True, colour="FFFFFF", fill=ACCENT, boxed=True)
HINT = Style(size=9, colour=MUTED)


def dress(target: Any, style: Style) -> None:
    """Style a cell or a whole column."""
    target.font = Font(name="Calibri", bold=style.bold, size=style.size, color=style.colour)
    target.alignment = Alignment(style.across, style.down, wrap_text=style.wrap)
    target.number_format = style.number_format
    if style.fill:
        target.fill = PatternFill("solid", fgColor=style.fill)
    if style.boxed:
        target.border = Border(_LINE, _LINE, _LINE, _LINE)


class Pen:
    """Writes one workbook's cells. It keeps each style, as openpyxl is slow to look one up."""

    def __init__(self) -> None:
        self._styles: dict[Style, Any] = {}

    def write(self, sheet: Worksheet, row: int, column: int, value: Value, style: Style) -> None:
        cell: Any = sheet.cell(row, column)
        if style in self._styles:
            cell._style = copy(self._styles[style])
        else:
            dress(cell, style)
            self._styles[style] = copy(cell._style)
        put(cell, value)


def fit_page_width(sheet: Worksheet) -> None:
    sheet.page_setup.orientation = "landscape"
    sheet.page_setup.paperSize = sheet.PAPERSIZE_A4
    sheet.page_setup.fitToHeight = 0
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    sheet.page_margins.left = sheet.page_margins.right = 0.4
    sheet.page_margins.top = sheet.page_margins.bottom = 0.5
