"""The edits that ease a stated rule, which is changed for all that it names."""

from collections.abc import Iterable, Iterator

from solver.diagnose.edits import BARRING, Restatement
from solver.rules.rows import Row
from solver.rules.statements import STATEMENTS, number
from solver.school import School

_FURTHEST = 12  # steps that a limit is moved


def eased_limits(school: School, rows: Iterable[Row]) -> Iterator[Restatement]:
    """One step for each rule, then a second for each."""
    rules = {
        rule.key: rule
        for row in rows
        if (rule := school.rule.get(row.setting.rule)) and rule.kind == row.setting.kind
    }
    for step in range(1, _FURTHEST + 1):
        for rule in rules.values():
            least = rule.kind.startswith("min_")
            for field in STATEMENTS[rule.kind].fields:
                if field.name == "limit":
                    value = number(rule) + (-step if least else step)
                    if field.low <= value <= field.high:
                        yield Restatement("lower" if least else "raise", rule.key, value=value)


def softenings(school: School, rows: Iterable[Row]) -> Iterator[Restatement]:
    for key, kind in _stated(rows):
        if school.rule[key].kind == kind:
            yield Restatement("soften", key)
        else:
            yield Restatement("untick", key, rule=kind)


def switchings_off(rows: Iterable[Row]) -> Iterator[Restatement]:
    return (Restatement("switch_off", key) for key, _ in _stated(rows))


def _stated(rows: Iterable[Row]) -> Iterable[tuple[str, str]]:
    """Like an availability, a rule that bars periods is opened one by one and never given up."""
    settings = (row.setting for row in rows)
    return dict.fromkeys((s.rule, s.kind) for s in settings if s.rule and s.kind not in BARRING)
