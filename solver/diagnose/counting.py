"""The causes that counting and matching can prove. Plain Python, quick enough for a page."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from solver.diagnose.blocks import barred_starts, crowded_blocks, unfit_blocks
from solver.diagnose.cases import Case
from solver.diagnose.edits import Fix
from solver.diagnose.findings import Finding
from solver.diagnose.fixes import Trial, fewer_lessons, tried_fixes
from solver.diagnose.limits import over_limit
from solver.diagnose.loads import overloads, oversized_uses
from solver.diagnose.minimums import under_minimum
from solver.diagnose.pins import colliding_pins, reserve_pinned_slots
from solver.diagnose.problem import Problem, size
from solver.diagnose.shortages import Market, shortages
from solver.diagnose.spread import too_few_days
from solver.diagnose.surroundings import part, surroundings
from solver.diagnose.ties import broken_tie
from solver.rules.model import Model, build_model
from solver.rules.rows import Row
from solver.school import Ref, RefKind, School, Slot

# Contracts counted again while trying fixes. Past it, findings wait for the first to be fixed.
_EFFORT = 12_000

_MARKETS: tuple[tuple[RefKind, RefKind], ...] = (
    ("teacher", "class"),
    ("class", "resource"),
    ("teacher", "resource"),
)


def count_causes(
    school: School,
    *,
    fixes: bool = True,
    on_fixes: Callable[[Sequence[Finding]], None] = lambda findings: None,
) -> tuple[Finding, ...]:
    """Each finding alone proves that the school has no timetable.

    `on_fixes` gets them all whenever one more has had its fixes tried.
    """
    problem, cases = _count(school)
    effort = _Effort(_EFFORT if fixes else 0)
    families = _families(cases)
    findings = [
        replace(head.finding, effects=tuple(replace(c.finding, conditions=()) for c in linked))
        for head, *linked in families
    ]
    for n, family in enumerate(families):
        if effort.left > 0:
            findings[n] = replace(findings[n], fixes=_fixes(problem, family, cases, effort))
            on_fixes(findings)
    return tuple(findings)


def _families(cases: list[Case]) -> list[list[Case]]:
    """Each cause, followed by the others in which the same one's absences take part."""
    families: list[list[Case]] = []
    culprits: dict[Ref, list[Case]] = {}
    for case in sorted(cases, key=lambda case: case.finding.cause != "load"):
        finding = case.finding
        blamed = [ref for each in finding.conditions if each.slots for ref in each.who]
        family = next((culprits[ref] for ref in blamed if ref in culprits), None)
        if family and finding.who not in ((), family[0].finding.who) and finding.cause != "fixed":
            family.append(case)
            continue
        families.append([case])
        if finding.cause == "load":
            culprits[finding.who[0]] = families[-1]
        elif len(case.tasks) == len(blamed) == 1:
            culprits[blamed[0]] = families[-1]
    return families


def narrowed(model: Model) -> tuple[Problem, list[Case]]:
    """The problem less the slots that pins and blocks rule out, and the causes met on the way."""
    problem = Problem(model)
    cases = [*oversized_uses(problem), *colliding_pins(problem)]
    reserve_pinned_slots(problem)
    barred_starts(problem)
    return problem, [*cases, *unfit_blocks(problem)]


def unkept(problem: Problem, row: Row) -> Case | None:
    """Why this one row cannot hold beside the availabilities, blocks and pins."""
    checks = (too_few_days, over_limit, under_minimum, broken_tie)
    return next(filter(None, (check(problem, row) for check in checks)), None)


def _count(school: School) -> tuple[Problem, list[Case]]:
    problem, cases = narrowed(build_model(school))
    loads = overloads(problem)
    for pool in sorted(problem.pools, key=lambda pool: size(problem.available(pool))):
        case = crowded_blocks(problem, pool)
        if case and not any(set(case.tasks) <= set(other.tasks) for other in (*cases, *loads)):
            cases.append(case)
    cases += (case for row in problem.unread if (case := unkept(problem, row)))
    hopeless = {number for number, task in enumerate(problem.tasks) if task.lessons > task.room}
    short = shortages(Market(problem, ("class", "teacher"), hopeless))
    cases += [*(case for case in loads if not _is_part_of(case, short)), *short]
    for kinds in _MARKETS:
        cases += shortages(Market(problem, kinds, {t for case in cases for t in case.tasks}))
    return problem, cases


def _is_part_of(load: Case, short: list[Case]) -> bool:
    """A class that has no teacher at all in a slot where the whole school is short of them."""
    finding = load.finding
    if finding.cause != "load" or finding.who[0].kind != "class":
        return False
    lost = {slot for c in finding.conditions if c.who != finding.who for slot in c.slots}
    everyone = {slot for case in short if not case.finding.who for slot in case.finding.slots}
    return len(lost & everyone) >= finding.need - finding.have


class _Key(NamedTuple):
    """What stays the same in a finding while a fix that falls short changes its numbers."""

    cause: str
    who: tuple[Ref, ...]
    rule: str
    slot: Slot | None


class _Effort:
    def __init__(self, contracts: int) -> None:
        self.left = contracts

    def causes(self, school: School) -> Counter[_Key]:
        self.left -= len(school.tasks) + 10
        return _tally(_count(school)[1])

    def recount(self, school: School, causes: Counter[_Key]) -> "_Recount | None":
        """None unless this part of the school shows the causes."""
        before = self.causes(school)
        return _Recount(self, school, before) if causes <= before else None


class _Recount:
    """Tries fixes on a part of the school."""

    def __init__(self, effort: _Effort, school: School, before: Counter[_Key]) -> None:
        self._before = before
        self._after = cache(
            lambda fix: effort.causes(fix.apply(school)) if effort.left > 0 else before
        )

    def uncovered(self, fix: Fix, causes: Counter[_Key]) -> Counter[_Key]:
        """What remains of these causes, and any that are new."""
        return self._after(fix) - (self._before - causes)


def _fixes(
    problem: Problem, family: list[Case], cases: list[Case], effort: _Effort
) -> tuple[Fix, ...]:
    """Each fix is tried by counting again: on the cause's own contracts, then on those around."""
    school, head = problem.school, family[0].finding
    own, whole = _tally(family[:1]), _tally(family)
    contracts = {key for case in family for key in case.finding.contracts}
    if head.cause == "load":  # a divided class has other parts than the fullest
        contracts.update(
            k for pool in problem.pools_of[head.who[0]] for k in problem.keys(pool.amounts)
        )
    around = effort.recount(surroundings(school, contracts), whole)
    wide = around or _Recount(effort, school, _tally(cases))
    narrow = effort.recount(part(school, contracts), whole) or wide

    def likely(fix: Fix) -> bool:
        return not narrow.uncovered(fix, whole)

    def leaves_nothing(fix: Fix) -> bool:
        return likely(fix) and not wide.uncovered(fix, whole)

    def removes_cause(fix: Fix) -> bool:
        """It may uncover another, but not the same one in other words."""
        left = narrow.uncovered(fix, own)
        return not any(key.cause == head.cause or key.who == head.who for key in left)

    loads = [case for case in cases if case.finding.cause == "load"]
    return (
        tried_fixes(problem, family, Trial(leaves_nothing, likely))
        or tried_fixes(problem, family[:1], Trial(removes_cause, removes_cause))
        or fewer_lessons(problem, family[0], removes_cause, loads)
    )


def _tally(cases: list[Case]) -> Counter[_Key]:
    return Counter(
        _Key(finding.cause, finding.who, finding.rule, slot)
        for finding in (case.finding for case in cases)
        for slot in (finding.slots if finding.cause.startswith(("fixed", "slot_")) else (None,))
    )
