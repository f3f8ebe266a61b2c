"""A finding with what its fixes are drawn from, and the blame for slots that a task lacks."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from solver.diagnose.findings import Condition, Finding
from solver.diagnose.problem import Ban, Problem, both, cells, size, without
from solver.rules.catalog import EVERY_KIND
from solver.rules.grid import Words
from solver.rules.rows import Row
from solver.school import Ref


class Opening(NamedTuple):
    """Periods of a day that would help if the task could use them."""

    task: int
    day: int
    word: int


@dataclass(frozen=True)
class Case:
    finding: Finding
    tasks: tuple[int, ...]
    rows: tuple[Ban, ...]  # the rows to blame, each with the slots that matter, if any
    openings: tuple[Opening, ...]


def make_case(
    problem: Problem,
    finding: Finding,
    tasks: Iterable[int],
    *,
    rows: Iterable[Row | Ban | None] = (),
    wanted: Mapping[int, Words] | None = None,
    openings: Iterable[Opening] | None = None,
) -> Case:
    """`wanted` holds, for each task, the slots whose loss is part of the cause."""
    tasks = tuple(tasks)
    wanted = {
        task: without(words, problem.union((problem.tasks[task].open, problem.closed)))
        for task, words in (wanted or {}).items()
    }
    if finding.cause not in ("load", "part_load"):
        wanted = {
            task: without(lost, _other_shifts(problem, task)) for task, lost in wanted.items()
        }
    blamed = _blame(problem, wanted, finding.who)
    blamed += [Ban(row, problem.nowhere) if isinstance(row, Row) else row for row in rows if row]
    if openings is None:
        openings = (
            Opening(task, day, 1 << bit) for task in wanted for day, bit in cells(wanted[task])
        )
    finding = replace(
        finding,
        contracts=problem.keys(tasks),
        conditions=_conditions(problem, blamed, apart=finding.cause == "core"),
    )
    return Case(finding, tasks, tuple(blamed), tuple(openings))


def _other_shifts(problem: Problem, task: int) -> Words:
    """Shifts that its classes never attend. They are news only beside a person's own periods."""
    bans = problem.tasks[task].bans
    away = problem.union(
        ban.words for ban in bans if ban.row.who[0].kind == "class" and not ban.row.setting.rule
    )
    never = sum(s for s in problem.grid.shifts if all(word & s == s for word in away))
    return problem.nowhere if never == problem.grid.whole_day else (never,) * problem.grid.days


def _blame(problem: Problem, wanted: Mapping[int, Words], own: Sequence[Ref]) -> list[Ban]:
    """One reason for each lost slot, the plainest one, so that no bystander is named."""

    def plainness(ban: Ban) -> tuple[bool, ...]:
        who = ban.row.who[0]
        return who.kind == "contract", who not in own, who.kind != "class"

    blamed: dict[int, Ban] = {}
    for task, lost in wanted.items():
        bans = problem.tasks[task].bans
        for row, words in sorted(bans, key=lambda b: (plainness(b), -size(both(b.words, lost)))):
            if any(explained := both(words, lost)):
                lost = without(lost, words)
                earlier = blamed[id(row)].words if id(row) in blamed else problem.nowhere
                blamed[id(row)] = Ban(row, problem.union((earlier, explained)))
    return sorted(blamed.values(), key=plainness)


def _conditions(problem: Problem, blamed: Iterable[Ban], *, apart: bool) -> tuple[Condition, ...]:
    """One for each rule and limit; with `apart`, only those with the same slots share one."""
    alike: dict[tuple[str, int, str, object], list[Ban]] = defaultdict(list)
    for ban in blamed:
        rule, who = ban.row.setting.kind, ban.row.who[0]
        limit = ban.row.high if EVERY_KIND[rule].has_limit else 0
        statement = ban.row.setting.rule
        shape = () if statement else (who.kind, ban.words if apart else ())
        alike[rule, limit, statement, shape].append(ban)
    return tuple(
        Condition(
            rule,
            tuple(dict.fromkeys(ban.row.who[0] for ban in bans)),
            problem.grid.slots(problem.union(ban.words for ban in bans)),
            limit,
            statement,
        )
        for (rule, limit, statement, _), bans in alike.items()
    )
