"""What a timetable asks of each teacher, whether or not the school has a rule about it."""

from collections import Counter
from dataclasses import dataclass, replace
from decimal import Decimal

from solver.evaluate import Evaluation, evaluate_words
from solver.rules.model import build_model
from solver.school import Rule, School, Teacher, Timetable

# With nothing allowed, these rules count every working day, gap and undesired period.
_COUNTING = (
    Rule(key="days", kind="extra_days", parameters={"limit": 0}),
    Rule(key="gaps", kind="period_gaps", parameters={"limit": 0}),
    Rule(key="undesired", kind="undesired"),
)


@dataclass(frozen=True, kw_only=True)
class Burden:
    teacher: Teacher
    lessons: int
    days: int
    gaps: int
    undesired: int
    beyond: Counter[str]  # the violations of the teacher's own rules, by rule
    cost: Decimal  # of those


def burdens(school: School, timetable: Timetable, evaluation: Evaluation) -> list[Burden]:
    """For each teacher who has a contract, in the school's order."""
    model = build_model(replace(school, rules=_COUNTING))
    kinds = {rule.kind for rule in _COUNTING}
    rows = tuple(r for r in model.rows if r.setting.kind in kinds and r.who[0].kind == "teacher")
    counted = evaluate_words(replace(model, rows=rows), model.words(timetable))
    found = Counter({(v.who[0].key, v.rule): v.found for v in counted.violations})

    lessons: dict[str, int] = {}
    for contract in school.tasks:
        for key in contract.teachers:
            lessons[key] = lessons.get(key, 0) + len(timetable.get(contract.key, ()))
    beyond: dict[str, Counter[str]] = {key: Counter() for key in lessons}
    costs = dict.fromkeys(lessons, Decimal(0))
    for violation in evaluation.violations:
        if (who := violation.who[0]).kind == "teacher" and who.key in lessons:
            beyond[who.key][violation.rule] += violation.count
            costs[who.key] += violation.cost
    return [
        Burden(
            teacher=teacher,
            lessons=lessons[key],
            days=found[key, "extra_days"],
            gaps=found[key, "period_gaps"],
            undesired=found[key, "undesired"],
            beyond=beyond[key],
            cost=costs[key],
        )
        for key, teacher in school.teacher.items()
        if key in lessons
    ]
