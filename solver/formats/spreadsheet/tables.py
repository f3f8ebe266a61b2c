"""Finding the tables of a sheet: where each header is, and what stands above and below it."""

from collections import Counter
from dataclasses import dataclass, field

from solver.formats.spreadsheet.class_lists import looks_like_class
from solver.formats.spreadsheet.counts import counted, is_count
from solver.formats.spreadsheet.grid import Cell, Row, Sheet, distinct
from solver.formats.spreadsheet.vocabulary import is_nothing, is_total, labelled, role_of


@dataclass
class Block:
    """The rows of one table, before anything is known of its columns."""

    sheet: Sheet
    row: int  # of the header, or the first of a table without one
    titles: list[Cell] = field(default_factory=list)
    upper: Row = field(default_factory=dict)  # the first of two header rows
    header: Row = field(default_factory=dict)
    body: dict[int, Row] = field(default_factory=dict)


def blocks_of(sheet: Sheet) -> list[Block]:
    rows = sorted(sheet.rows.items())
    blocks: list[Block] = []
    lead: dict[int, Row] = {}
    for at, (number, row) in enumerate(rows):
        before = blocks[-1].body if blocks else lead
        if blocks and not before and not blocks[-1].upper and _continues(blocks[-1].header, row):
            blocks[-1].upper, blocks[-1].header = blocks[-1].header, row
        elif _is_header(row, [below for _, below in rows[at + 1 : at + 4]]):
            upper = before.pop(number - 1) if _is_upper(before.get(number - 1), row) else {}
            titles = _take_titles(before, every=not blocks)
            blocks.append(Block(sheet, number, titles, upper, row))
        else:
            before[number] = row
    if lead:
        first = next((number for number, row in lead.items() if not is_heading(row)), min(lead))
        titles = [
            cell for number in list(lead) if number < first for cell in distinct(lead.pop(number))
        ]
        blocks.insert(0, Block(sheet, first, titles, body=lead))
    return blocks


def is_heading(row: Row) -> bool:
    """One text, or labels with their values, such as `Turma:` beside `71`."""
    cells = distinct(row)
    labels = all(labelled(cell.text) and ":" in cell.text for cell in cells)
    return len(cells) == 1 or cells[0].text.endswith(":") or labels


def heading_cells(row: Row) -> list[Cell]:
    """With each label joined to its value."""
    cells: list[Cell] = []
    for cell in distinct(row):
        if cells and cells[-1].text.endswith(":"):
            cell = cell._replace(text=f"{cells.pop().text} {cell.text}")
        cells.append(cell)
    return cells


def _take_titles(rows: dict[int, Row], *, every: bool) -> list[Cell]:
    """Removes the headings at the end of `rows`; with `every`, whatever cannot be a contract."""
    titles: list[Cell] = []
    for number, row in reversed(list(rows.items())):
        cells = distinct(row)
        data = any(is_count(cell.text) or counted(cell.text) for cell in cells)
        if every:
            if len(cells) > 2 and data and not is_heading(row) and len(rows) > 1:
                break
        elif not is_heading(row) or (is_count(cells[0].text) and cells[0].column > min(row)):
            break
        titles[:0] = heading_cells(rows.pop(number))
    return titles


def _is_header(row: Row, below: list[Row]) -> bool:
    cells = distinct(row)
    if len(cells) < 2 or (is_heading(row) and not role_of(cells[1].text)):
        return False
    roles = {role_of(cell.text) for cell in cells} - {None, "total"}
    loose = {role_of(cell.text, loosely=True) for cell in cells} - {None}
    if len(roles) > 1 or (len(roles | loose) > 1 and not any(is_count(c.text) for c in cells)):
        return True
    others = [cell for cell in cells[1:] if not is_total(cell.text)]
    if is_total(cells[0].text) or not others or not below:
        return False
    if roles & {"teacher", "subject"} and role_of(cells[0].text):
        if all(looks_like_class(cell.text) or cell.kind == "date" for cell in others):
            return True
    # A matrix: names of anything over cells such as `Ana (3)`, in a row that has none itself.
    if any(_is_entry(cell.text) for cell in others) or all(is_nothing(c.text) for c in others):
        return False
    under = [below[0][cell.column].text for cell in others if cell.column in below[0]]
    under = [text for text in under if not is_nothing(text)]
    corner = (
        bool(roles) or min(below[0]) < min(row) or "/" in cells[0].text or "\\" in cells[0].text
    )
    named = corner or (all(looks_like_class(cell.text) for cell in others) and len(others) > 1)
    small = not corner and all(is_count(cell.text) and len(cell.text) < 2 for cell in others)
    return named and not small and 2 * sum(map(_is_entry, under)) > len(under)


def _is_entry(text: str) -> bool:
    """`Ana (3)`, but not `Turma 71` or `Year 7`."""
    found = counted(text)
    return bool(found) and (
        "(" in text or not (role_of(found[0][0]) or found[0][0] in ("ano", "Ano"))
    )


def _continues(header: Row, row: Row) -> bool:
    """Whether `row` is the second line of the header."""
    own = [cell for column, cell in row.items() if header.get(column) != cell]
    keys = [
        column for column, cell in header.items() if role_of(cell.text) in ("teacher", "subject")
    ]
    if not own or (any(cell.column in keys for cell in own) and not _names_roles(header, own)):
        return False
    if _names_roles(header, own):
        return True
    return (
        bool(keys)
        and len(own) > 1
        and all(looks_like_class(c.text) or is_total(c.text) for c in own)
    )


def _names_roles(header: Row, cells: list[Cell]) -> bool:
    def both(cell: Cell) -> str:
        return f"{header[cell.column].text} {cell.text}" if cell.column in header else cell.text

    return all(
        not is_count(cell.text)
        and (role_of(cell.text) or role_of(both(cell)) or role_of(both(cell), loosely=True))
        for cell in cells
    )


def _is_upper(row: Row | None, header: Row) -> bool:
    """Whether the row above a header groups its columns, by class, year or shift."""
    if row is None or any(_is_entry(cell.text) or is_total(cell.text) for cell in row.values()):
        return False
    if (len(distinct(row)) == 1 and min(row) <= min(header)) or (
        is_heading(row) and len(distinct(row)) > 1
    ):
        return False
    roles = Counter(role_of(cell.text) for cell in distinct(header))
    return (
        roles["lessons"] > 1 or (roles[None] > 1 and not roles["class"]) or min(row) < min(header)
    )
