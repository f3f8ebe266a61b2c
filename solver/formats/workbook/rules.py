"""Rules from their sheet, which has a row for each target."""

from dataclasses import replace

from solver.errors import Note
from solver.formats.workbook import layout
from solver.formats.workbook.names import made, new_key
from solver.formats.workbook.rows import Row, Sheets
from solver.formats.workbook.words import fold
from solver.rules.catalog import KINDS
from solver.school import Ref, Rule


def read_rules(sheets: Sheets) -> list[Rule]:
    """Rows with one id and the same settings are one rule."""
    sheets.context.implied = {}  # a name that only a rule uses is a mistake
    rows = sheets.rows(layout.RULES)
    taken = {row.record["key"] for row in rows}
    rules: dict[str, tuple[Rule, list[Ref]]] = {}
    keys: dict[str, str] = {}  # by id and settings
    for row in rows:
        rule = made(Rule, row.record)
        labels = [label.strip() for label in row.record["target"].split(";") if label.strip()]
        _check(row, rule, labels)
        targets = [target for label in labels if (target := _target(sheets, row, label))]
        if labels and not targets:
            continue
        settings = repr((rule, bool(targets)))
        if settings not in keys or not rule.key:
            fresh = not rule.key or rule.key in rules
            key = keys[settings] = new_key("rule", settings, taken) if fresh else rule.key
            taken.add(key)
            rules[key] = rule, []
            sheets.sources["rule", key] = row
        rules[keys[settings]][1].extend(targets)
    return [replace(rule, key=key, targets=tuple(found)) for key, (rule, found) in rules.items()]


def _check(row: Row, rule: Rule, labels: list[str]) -> None:
    kind, given = KINDS[rule.kind], row.record["target_kind"]
    if given and given not in kind.targets:
        raise row.error("target_kind", "workbook_bad_target")
    if given and not labels:
        raise row.error("target", "workbook_no_target")
    if rule.parameters and not kind.has_limit:
        raise row.error("parameters", "workbook_no_limit")


def _target(sheets: Sheets, row: Row, label: str) -> Ref | None:
    """None for an item whose row was deleted: its exceptions go with it, as they do on screen."""
    context, given = sheets.context, row.record["target_kind"]
    allowed = [given] if given else KINDS[row.record["kind"]].targets
    kind, *others = [each for each in allowed if context.find(each, label)] or allowed[:1]
    if others:
        raise row.error("target_kind", "workbook_which_target", found=label)
    gone = context.exported.get(kind, {}).get(fold(label))
    if context.find(kind, label) is None and gone and gone not in context.names.labels[kind]:
        values = {**row.place("target"), "found": label}
        sheets.notes.append(Note("workbook_target_gone", values=values))
        return None
    with row.reading("target"):
        return Ref(kind, context.resolve(kind, label))
