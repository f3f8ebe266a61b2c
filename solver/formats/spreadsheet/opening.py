"""From a file's bytes to its sheets."""

from collections.abc import Callable

from solver.errors import InputError
from solver.formats.spreadsheet.delimited import is_delimited, read_delimited
from solver.formats.spreadsheet.grid import Sheet
from solver.formats.spreadsheet.ods import read_ods
from solver.formats.spreadsheet.zipped import ZIP_MARK, check_unpacked_size, member_names

WORKBOOK_MARK = "sineta-workbook"  # a hidden sheet, which only Sineta's own workbook has
_OLE_MARK = b"\xd0\xcf\x11\xe0"


def is_spreadsheet(data: bytes) -> bool:
    """Whether it is meant as one. It may still be damaged, or hold no contracts."""
    return data.startswith((ZIP_MARK, _OLE_MARK)) or is_delimited(data)


def open_sheets(data: bytes) -> list[Sheet]:
    if not data.startswith((ZIP_MARK, _OLE_MARK)):
        return [read_delimited(data)]
    # openpyxl is slow to import, and most commands never need it.
    from solver.formats.spreadsheet.excel import read_xls, read_xlsx

    if data.startswith(_OLE_MARK):
        return _opened(read_xls, data)
    check_unpacked_size(data)
    names = member_names(data)
    if "content.xml" in names:
        return _opened(read_ods, data)
    if any(name.startswith("xl/") and name.endswith(".xml") for name in names):
        return _opened(read_xlsx, data)
    raise InputError("not_a_workbook")


def _opened(reader: Callable[[bytes], list[Sheet]], data: bytes) -> list[Sheet]:
    try:
        sheets = reader(data)
    except InputError:
        raise
    except Exception as error:  # the libraries raise whatever a damaged file happens to cause
        raise InputError("damaged_workbook") from error
    if any(sheet.name == WORKBOOK_MARK for sheet in sheets):
        raise InputError("workbook_not_xlsx")
    return sheets
