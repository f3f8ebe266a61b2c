"""More lessons than periods, for a contract or for lessons that share someone or something."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from solver.diagnose.cases import Case, make_case
from solver.diagnose.cliques import cliques, links
from solver.diagnose.findings import Finding
from solver.diagnose.matching import Matching, Shortfall
from solver.diagnose.problem import Pool, Problem, both, days_of, size, without


class _Crowd(NamedTuple):
    """Tasks of which only so many can share a slot."""

    tasks: tuple[int, ...]
    at_once: int = 1
    pool: Pool | None = None  # None: a task alone, or a clique


def oversized_uses(problem: Problem) -> Iterator[Case]:
    """Lessons that take more of a resource than there is."""
    for pool in problem.pools:
        capacity = pool.row.capacity
        tasks = [t for t, n in pool.amounts.items() if n > capacity and problem.tasks[t].lessons]
        if tasks:
            need = max(pool.amounts[task] for task in tasks)
            finding = Finding(cause="amount", who=(pool.who,), need=need, have=capacity)
            yield make_case(problem, finding, tasks, rows=[pool.row])


def overloads(problem: Problem) -> list[Case]:
    """The worst comes first, and the lessons that it cannot hold are not counted again."""
    needs = {number: task.lessons for number, task in enumerate(problem.tasks)}
    short = [
        (missing, crowd)
        for crowd in _crowds(problem)
        if (missing := sum(_match(problem, crowd, needs).missing))
    ]

    def rank(each: tuple[int, _Crowd]) -> tuple[int, ...]:
        """Where a teacher and a lab fall short alike, the one who is away more is the cause."""
        missing, (tasks, _, pool) = each
        periods = size(problem.available(pool)) if pool else 0
        clique = not pool and len(tasks) > 1
        return not _overbooked(problem, each[1]), clique, -missing, len(tasks), periods

    cases: list[Case] = []
    reported: list[_Crowd] = []
    for _, crowd in sorted(short, key=rank):
        if crowd.pool and _overbooked(problem, crowd):
            # The fullest part of a divided class speaks for the others.
            if all(case.finding.who != (crowd.pool.who,) for case in cases):
                cases.append(_own_totals(problem, crowd, crowd.pool, needs))
            reported.append(crowd)
        else:
            found = _unreported(problem, crowd, reported, needs)
            cases += found
            reported += (crowd._replace(tasks=case.tasks) for case in found)
    blamed = {crowd.pool for crowd in reported}
    return cases + [c for p in problem.pools if p not in blamed and (c := _units(problem, p))]


def _crowds(problem: Problem) -> Iterator[_Crowd]:
    for pool in problem.pools:
        capacity = pool.row.capacity
        uses = {t: amount for t, amount in pool.amounts.items() if amount <= capacity}
        for at_once in sorted({capacity // amount for amount in uses.values()}, reverse=True):
            tasks = tuple(t for t, amount in uses.items() if capacity // amount <= at_once)
            yield _Crowd(tasks, at_once, pool)
    yield from (_Crowd((n,)) for n, task in enumerate(problem.tasks) if task.lessons > task.room)
    yield from map(_Crowd, cliques(problem))


def _match(problem: Problem, crowd: _Crowd, needs: Mapping[int, int]) -> Matching:
    return Matching([problem.tasks[t].claim(needs[t]) for t in crowd.tasks], crowd.at_once)


def _overbooked(problem: Problem, crowd: _Crowd) -> bool:
    """Its own totals are proof enough, whoever else makes matters worse."""
    pool, tasks = crowd.pool, crowd.tasks
    if not pool or not _is_all(problem, pool, tasks):
        return False
    return problem.lessons(tasks) > crowd.at_once * size(problem.available(pool))


def _own_totals(problem: Problem, crowd: _Crowd, pool: Pool, needs: Mapping[int, int]) -> Case:
    matching, own = _match(problem, crowd, needs), problem.available(pool)
    case = _case(problem, crowd, matching, _merged(crowd, matching))
    finding = Finding(
        cause="load",
        who=(pool.who,),
        need=case.finding.need,
        have=crowd.at_once * size(own),
        limit=crowd.at_once,
        slots=problem.grid.slots(own),
        contracts=case.finding.contracts,
        conditions=tuple(c for c in case.finding.conditions if c.who == (pool.who,)),
    )
    return replace(case, finding=finding)


def _unreported(
    problem: Problem, crowd: _Crowd, reported: list[_Crowd], needs: Mapping[int, int]
) -> list[Case]:
    left = {task: needs[task] for task in crowd.tasks}
    for earlier in reported:
        shared = earlier._replace(tasks=tuple(task for task in earlier.tasks if task in left))
        for task, missing in zip(shared.tasks, _match(problem, shared, left).missing, strict=True):
            left[task] -= missing
    if not any(_match(problem, crowd, left).missing):
        return []
    rest = crowd._replace(tasks=tuple(task for task in crowd.tasks if left[task] == needs[task]))
    return _explain(problem, rest, needs) or _explain(problem, crowd, needs)


def _explain(problem: Problem, crowd: _Crowd, needs: Mapping[int, int]) -> list[Case]:
    matching = _match(problem, crowd, needs)
    room = crowd.at_once * size(problem.open_to_any(crowd.tasks))
    totals_say_it_all = 0 < sum(matching.missing) == problem.lessons(crowd.tasks) - room
    shortfalls = [_merged(crowd, matching)] if totals_say_it_all else matching.shortfalls()
    return [_case(problem, crowd, matching, shortfall) for shortfall in shortfalls]


def _merged(crowd: _Crowd, matching: Matching) -> Shortfall:
    hungry = frozenset(node for shortfall in matching.shortfalls() for node in shortfall.hungry)
    return Shortfall(tuple(range(len(crowd.tasks))), sum(matching.missing), hungry)


def _is_all(problem: Problem, pool: Pool, tasks: Iterable[int]) -> bool:
    return problem.lessons(tasks) == problem.lessons(pool.amounts)


def _case(problem: Problem, crowd: _Crowd, matching: Matching, shortfall: Shortfall) -> Case:
    members = {c: t for c in shortfall.claims if problem.tasks[t := crowd.tasks[c]].lessons}
    tasks = list(members.values())
    need = problem.lessons(tasks)
    have, usable = need - shortfall.missing, problem.open_to_any(tasks)
    elsewhere = without(
        problem.week, both(matching.full, problem.union(matching.held[c] for c in members))
    )
    wanted, limited = {}, []
    for claim, number in members.items():
        task = problem.tasks[number]
        hungry = [(claim, day) in shortfall.hungry for day in range(problem.grid.days)]
        wanted[number] = tuple(word * wants for word, wants in zip(elsewhere, hungry, strict=True))
        if any(without(both(task.open, elsewhere), matching.held[claim])):
            limited.append(task.most_row)
    finding = partial(Finding, need=need, have=have, slots=problem.grid.slots(usable))
    case = partial(make_case, problem, tasks=tasks, wanted=wanted)
    pool = crowd.pool
    if pool and _is_all(problem, pool, tasks) and have == crowd.at_once * size(usable):
        load = finding(cause="load", who=(pool.who,), limit=crowd.at_once)
        return case(load, rows=[pool.row])
    if len(tasks) == 1:
        cause, most = "daily_limit" if limited else "periods", problem.tasks[tasks[0]].most
        alone = finding(
            cause=cause, who=(problem.contract(tasks[0]),), limit=most, days=days_of(usable)
        )
        return case(alone, rows=limited)
    if pool:
        part = finding(cause="part_load", who=(pool.who,), limit=crowd.at_once)
        return case(part, rows=[*limited, pool.row])
    pools = links(problem, tasks)
    ring = finding(cause="clique", who=tuple(dict.fromkeys(pool.who for pool in pools)))
    return case(ring, rows=[*limited, *(pool.row for pool in pools)])


def _units(problem: Problem, pool: Pool) -> Case | None:
    """Lessons that take different amounts can overfill a resource that suits each amount alone."""
    uses = {t: n for t, n in pool.amounts.items() if n <= pool.row.capacity}
    if len(set(uses.values())) < 2:
        return None
    usable = problem.open_to_any(uses)
    need = sum(amount * problem.tasks[task].lessons for task, amount in uses.items())
    if need <= (have := pool.row.capacity * size(usable)):
        return None
    finding = Finding(
        cause="units",
        who=(pool.who,),
        need=need,
        have=have,
        limit=pool.row.capacity,
        slots=problem.grid.slots(usable),
    )
    wanted = dict.fromkeys(uses, without(problem.week, usable))
    return make_case(problem, finding, uses, rows=[pool.row], wanted=wanted)
