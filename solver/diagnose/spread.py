"""Lessons or blocks that a rule spreads over more days than they have."""

from dataclasses import replace

from solver.diagnose.cases import Case, make_case
from solver.diagnose.findings import Finding
from solver.diagnose.matching import Claim, Matching
from solver.diagnose.problem import Problem, days_of, size
from solver.rules.rows import UNLIMITED, Measure, Row
from solver.school import Ref


def too_few_days(problem: Problem, row: Row) -> Case | None:
    """For a stated limit on what several tasks have in a day."""
    if not (row.setting.rule and row.per_day and row.windows == problem.whole_days):
        return None
    if row.high == UNLIMITED or len(row.tasks()) < 2:
        return None
    if row.measure is Measure.BUSY:
        return _lessons(problem, row)
    if row.measure is Measure.USED and all(len(owner.tasks) == 1 for owner in row.owners):
        return _blocks(problem, row)
    return None


def _lessons(problem: Problem, row: Row) -> Case | None:
    tasks = list(row.owners[0].tasks)
    usable, need = problem.open_to_any(tasks), problem.lessons(tasks)
    have = sum(min(row.high, word.bit_count()) for word in usable)
    if not have < need <= size(usable) or not problem.one_at_a_time(tasks):
        return None
    case = _case(problem, row, tasks, "daily_limit", need, have)
    if len(case.finding.who) == 1:
        return case
    return replace(case, finding=replace(case.finding, cause="shared_days"))


def _blocks(problem: Problem, row: Row) -> Case | None:
    days = {
        number: sum(1 << day for day in days_of(task.open))
        for number in sorted(row.tasks())
        if (task := problem.tasks[number]).lessons and any(task.open)
    }
    if all(word.bit_count() * row.high >= len(days) for word in days.values()):
        return None
    matching = Matching([Claim(1, (word,), (1,)) for word in days.values()], max(1, row.high))
    for claims, missing, _ in matching.shortfalls():
        tasks = [list(days)[claim] for claim in claims]
        return _case(problem, row, tasks, "blocks_daily", len(tasks), len(tasks) - missing)
    return None


def _case(problem: Problem, row: Row, tasks: list[int], cause: str, need: int, have: int) -> Case:
    usable = problem.open_to_any(tasks)
    wholes = (Ref("contract", problem.school.tasks[task].whole) for task in tasks)
    finding = Finding(
        cause=cause,
        who=tuple(dict.fromkeys(wholes)) if row.who[0].kind == "contract" else row.who[:1],
        need=need,
        have=have,
        limit=row.high,
        days=days_of(usable),
    )
    enough = row.high if row.measure is Measure.BUSY else 1
    short_days = tuple(problem.grid.whole_day * (word.bit_count() < enough) for word in usable)
    return make_case(problem, finding, tasks, rows=[row], wanted=dict.fromkeys(tasks, short_days))
