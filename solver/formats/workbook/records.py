"""A term as the rows of each sheet, before they become cells."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from solver.formats.details import Details
from solver.formats.workbook import layout
from solver.formats.workbook.context import Context
from solver.formats.workbook.names import Names, Record
from solver.formats.workbook.options import write_options
from solver.planning import planning_exceptions
from solver.rules.statements import STATEMENTS
from solver.school import Bell, Break, Contract, Day, Rule, School, Shift, Timetable, block_key


def without_planning_exception(school: School, details: Details) -> School:
    """The rules as they are stored: reading a workbook derives that exception again."""
    planning = set(details.having("planning_time"))
    contracts = [contract.key for contract in school.contracts if contract.key in planning]
    rest = school.rules[1:]
    derived = planning_exceptions(contracts, {rule.key for rule in rest})
    return replace(school, rules=rest) if derived == school.rules[:1] else school


def names_of(school: School) -> Names:
    names = Names()
    names.add("bell", map(vars, school.bells))
    for field, sheet in layout.ITEM_SHEETS.items():
        names.add(sheet.kind, map(vars, getattr(school, field)))
    names.add_blocks_and_tags(school.contracts, school.rules)
    return names


def records_of(
    school: School, timetable: Timetable, details: Details, context: Context
) -> Mapping[str, list[Record]]:
    """By each sheet's kind."""
    records = {
        sheet.kind: [
            {**vars(item), **details.fields.get((sheet.kind, item.key), {})}
            for item in getattr(school, field)
        ]
        for field, sheet in layout.ITEM_SHEETS.items()
    }
    for record in records["contract"]:
        record["placed"] = timetable.get(record["key"], frozenset()) | record["fixed"]
    term = {"school": school.name, "closed": school.week.closed, "version": layout.VERSION}
    rules = without_planning_exception(school, details).rules
    return records | {
        "term": [vars(details) | term],
        "day": _week_parts(school.week.days),
        "shift": _week_parts(school.week.shifts),
        "bell": [record for bell in school.bells for record in _periods(bell)],
        "block": [
            record
            for each in school.contracts
            for record in _blocks(each, timetable, context.names)
        ],
        "rule": [record for rule in rules for record in _targets(rule, context)],
        "calendar": [vars(day) for day in details.calendar],
    }


def _week_parts(parts: Sequence[Day | Shift]) -> list[Record]:
    """One without a key is known by its position, which must be written to outlast an edit."""
    return [vars(part) | {"key": part.key or f"#{number}"} for number, part in enumerate(parts)]


def _periods(bell: Bell) -> list[Record]:
    timed = [time._asdict() | {"pause": Break(*time[:2]) in bell.breaks} for time in bell.times]
    untimed = sorted(bell.breaks - {Break(*time[:2]) for time in bell.times})
    pauses = [{"shift": shift, "period": period, "pause": True} for shift, period in untimed]
    return [{"key": bell.key, "name": bell.name, **row} for row in [*timed, *pauses] or [{}]]


def _blocks(contract: Contract, timetable: Timetable, names: Names) -> Iterator[Record]:
    for number, piece in enumerate(contract.pieces):
        placed = piece.fixed.union(timetable.get(block_key(contract.key, piece.key), ()))
        label = names.labels["contract"][contract.key]
        yield vars(piece) | {"contract": label, "number": number, "placed": placed}


def _targets(rule: Rule, context: Context) -> Iterator[Record]:
    """A row for each, so that one person's limit can be found, and changed alone."""
    record = vars(rule) | {
        "parameters": {name: value for name, value in rule.parameters.items() if name == "limit"},
        "slots": rule.parameters.get("slots"),
        "options": write_options(rule, context),
    }
    if not rule.targets:
        yield record
    ordered = rule.kind in STATEMENTS and STATEMENTS[rule.kind].ordered
    for number, (kind, key) in enumerate(rule.targets, 1):
        target = {"target_kind": kind, "target": context.names.labels[kind][key]}
        yield record | target | {"order": number if ordered else None}
