"""What separate blocks have of their own, from their sheet."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import count

from solver.blocks import reblocked, regrouped
from solver.formats.workbook import layout
from solver.formats.workbook.names import Record, made
from solver.formats.workbook.rows import Row, Sheets
from solver.school import Contract, Piece, School, Slot, Timetable, block_key


def read_blocks(sheets: Sheets, records: Sequence[Record]) -> dict[str, frozenset[Slot]]:
    """Give these contracts' records their pieces, and return each block's placed lessons."""
    placed, rows = {}, _rows_by_contract(sheets)
    for record in records:
        if not record["separate"]:
            continue
        own, sizes = rows[record["key"]], record["blocks"] or (1,) * record["lessons"]
        if beyond := [row for number, row in own.items() if number >= len(sizes)]:
            raise beyond[0].error("number", "workbook_no_such_block", most=len(sizes))
        given = {row.record["key"] for row in own.values()}
        free = (key for key in map(str, count(1)) if key not in given)
        pieces: dict[str, Piece] = {}
        for number in range(len(sizes)):
            fields = own[number].record if number in own else {"key": None, "placed": frozenset()}
            key = fields["key"] if fields["key"] and fields["key"] not in pieces else next(free)
            pieces[key] = made(Piece, fields | {"key": key})
            placed[block_key(record["key"], key)] = fields["placed"]
        contract = replace(made(Contract, record), blocks=sizes, pieces=(*pieces.values(),))
        record |= vars(reblocked(contract, contract))  # lessons fixed in its own row find a block
    return placed


def timetable_of(school: School, placed: Timetable) -> Timetable:
    """With the fixed lessons. Those in the row of a contract with separate blocks find a block."""
    found = {key: slots for key, slots in placed.items() if slots}
    if any(key not in school.task for key in found):
        found = regrouped(school, found)
    fixed = (task for task in school.tasks if task.fixed)
    return found | {task.key: task.fixed.union(found.get(task.key, ())) for task in fixed}


def _rows_by_contract(sheets: Sheets) -> dict[str, dict[int, Row]]:
    """By key and the block's number. The blocks of a contract whose row was deleted go with it."""
    context = sheets.context
    found: dict[str, dict[int, Row]] = defaultdict(dict)
    for row in sheets.rows(layout.BLOCKS) if layout.BLOCKS.kind in context.titles else ():
        label = row.record["contract"]
        if context.deleted("contract", label):
            continue
        with row.reading("contract"):
            own = found[context.resolve("contract", label)]
        if (other := own.setdefault(row.record["number"], row)) is not row:
            raise row.error("number", "workbook_repeated", other=other.cells["number"])
    return found
