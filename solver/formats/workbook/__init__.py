"""A whole term as an XLSX workbook, which people can edit and which imports back unchanged."""

from solver.formats.workbook.grid import is_workbook
from solver.formats.workbook.reader import read_workbook
from solver.formats.workbook.records import without_planning_exception
from solver.formats.workbook.writer import write_template, write_workbook

__all__ = [
    "is_workbook",
    "read_workbook",
    "without_planning_exception",
    "write_template",
    "write_workbook",
]
