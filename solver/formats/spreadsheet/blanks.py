"""Empty cells in a list: "the same as above", or really nothing."""

from collections.abc import Mapping

from solver.formats.spreadsheet.columns import NAMED, Column, Table
from solver.formats.spreadsheet.grid import Cell, Place, Row
from solver.formats.spreadsheet.names import fold
from solver.formats.spreadsheet.report import Report
from solver.formats.spreadsheet.vocabulary import is_ditto


class Repeater:
    """Fills the rows of one table from those above, in order."""

    def __init__(self, table: Table, rows: Mapping[int, Row], report: Report) -> None:
        self._table, self._report = table, report
        self._above: Row = {}
        self._told: set[int] = set()
        # A second teacher's or class's column is empty because there is no second one.
        first = {c.role: c for c in reversed(table.having(*NAMED, "grade", "shift"))}
        self._columns = sorted(first.values(), key=lambda column: column.number)
        self._blanks, self._repeats = {}, {}
        for column in self._columns:
            cells = [row[column.number] for row in rows.values() if column.number in row]
            self._blanks[column.role] = len(rows) - len(cells)
            self._repeats[column.role] = len(set(cells)) - len({fold(cell.text) for cell in cells})
        classes = [row.get(c.number) for c in table.having("class") for row in rows.values()]
        # Each teacher written once heads their rows, wherever the column stands.
        many_classes = len({cell.text for cell in classes if cell}) > 1
        if many_classes and self._repeats.get("teacher") == 0 and self._blanks["teacher"]:
            self._columns.sort(key=lambda column: column.role != "teacher")
            self._columns[1:] = sorted(self._columns[1:], key=lambda c: c.role == "class")

    def start_again(self, heading: Cell | None = None) -> None:
        """After a total, or at a name on a row of its own, which the rows below it repeat."""
        self._above = {heading.column: heading} if heading else {}

    def filled(self, number: int, row: Row) -> Row:
        row = {n: self._above.get(n, c) if is_ditto(c.text) else c for n, c in row.items()}
        leading, continuing = True, False
        for column in self._columns:
            own, above = row.get(column.number), self._above.get(column.number)
            if own is None and above and self._repeats_above(column, number, leading, continuing):
                row[column.number] = above
                continuing = leading
            elif own and own == above:
                continuing = leading
            elif own:
                leading = continuing = False
        self._above = row
        return row

    def _repeats_above(self, column: Column, number: int, leading: bool, continuing: bool) -> bool:
        role, place = column.role, Place(self._table.sheet, f"{column.letter}{number}")
        written_each_time = self._repeats[role] >= self._blanks[role]
        if written_each_time and not continuing:
            return False
        if not (leading or role in ("shift", "grade")):
            above = self._above[column.number].text
            options = ("above", "empty")
            return self._report.ask("empty_cell", column.id, place, options, above=above) == "above"
        if column.number not in self._told:
            self._told.add(column.number)
            self._report.note("filled_down", place, column=column.letter)
        return True
