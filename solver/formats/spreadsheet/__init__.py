"""Contracts from the spreadsheets that schools keep, in whatever layout.

Bytes become sheets of cells (`opening`), tables (`tables`, `columns`), entries (`entries`) and a
school (`building`). Each step reports what it leaves out, assumes or must ask (`report`).
"""

from solver.formats.spreadsheet import names
from solver.formats.spreadsheet.columns import MODES, Column, Table
from solver.formats.spreadsheet.grid import Place
from solver.formats.spreadsheet.opening import is_spreadsheet
from solver.formats.spreadsheet.reading import Reading, UnsettledError, read, read_settled
from solver.formats.spreadsheet.report import Question
from solver.formats.spreadsheet.vocabulary import ROLES, shifts_in

__all__ = [
    "MODES",
    "ROLES",
    "Column",
    "Place",
    "Question",
    "Reading",
    "Table",
    "UnsettledError",
    "is_spreadsheet",
    "names",
    "read",
    "read_settled",
    "shifts_in",
]
