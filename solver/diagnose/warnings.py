"""Preferences that no timetable can meet."""

from solver.diagnose.blocks import misfit
from solver.diagnose.cases import Case
from solver.diagnose.counting import narrowed, unkept
from solver.diagnose.findings import Finding
from solver.diagnose.problem import Problem
from solver.rules.model import build_model
from solver.rules.rows import Measure, Row
from solver.school import School


def unmet_preferences(school: School) -> tuple[Finding, ...]:
    problem, _ = narrowed(build_model(school))
    cases = (_unmet(problem, row) for row in problem.model.rows if not row.setting.required)
    return tuple(case.finding for case in cases if case)


def _unmet(problem: Problem, row: Row) -> Case | None:
    if row.measure is not Measure.PATTERN:
        return unkept(problem, row)
    number, *others = row.owners[0].tasks
    task = problem.tasks[number]
    return misfit(problem, number, row) if not others and 0 < task.lessons <= task.room else None
