"""Bells from their sheet, which has a row for each period."""

from solver.formats.workbook import layout
from solver.formats.workbook.rows import Row, Sheets
from solver.formats.workbook.words import fold
from solver.school import Bell, Break, PeriodTime, Week


def read_bells(sheets: Sheets) -> tuple[Bell, ...]:
    context, rows = sheets.context, sheets.rows(layout.BELLS)
    # Rows that were copied to make another bell bring the first one's id along.
    names: dict[str, str] = {}
    for row in rows:
        if row.record["key"]:
            names.setdefault(row.record["key"], fold(row.record["name"]))
    keys = {name: key for key, name in names.items()}
    by_key: dict[str, list[Row]] = {}
    for row in rows:
        name, key = fold(row.record["name"]), row.record["key"]
        if names.get(key) != name:
            key = keys[name] = keys.get(name) or context.key_for("bell", name, names | by_key)
        by_key.setdefault(key, []).append(row)
        sheets.sources.setdefault(("bell", key), row)
    bells = tuple(_bell(key, of_bell, context.slots.week) for key, of_bell in by_key.items())
    context.names.add("bell", map(vars, bells))
    return bells


def _bell(key: str, rows: list[Row], week: Week) -> Bell:
    times, breaks, timed = [], set(), dict[Break, Row]()
    for row in rows:
        shift, period, start, end = (row.record[name] for name in PeriodTime._fields)
        if {shift, period, start, end} == {None} and not row.record["pause"]:
            continue
        if period is None or (shift is None and len(week.shifts) > 1):
            raise row.error("period", "workbook_bell_period")
        at = Break(shift or 0, period)
        if period >= (most := week.shifts[at.shift].periods):
            raise row.error("period", "workbook_bad_number", found=period + 1, least=1, most=most)
        if {start, end} != {None}:
            if start is None or end is None or end <= start:
                raise row.error("end", "workbook_bell_times")
            if timed.setdefault(at, row) is not row:
                raise row.error("period", "workbook_repeated", other=timed[at].cells["period"])
            times.append(PeriodTime(*at, start, end))
        if row.record["pause"]:
            breaks.add(at)
    return Bell(key=key, name=rows[0].record["name"], times=tuple(times), breaks=frozenset(breaks))
