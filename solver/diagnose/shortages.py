"""Slots in which more classes need a lesson than there are teachers, and the like."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import reduce
from operator import or_
from typing import NamedTuple

from solver.diagnose.cases import Case, make_case
from solver.diagnose.findings import Finding
from solver.diagnose.matching import Claim, Matching
from solver.diagnose.problem import Pool, Problem, cells, size
from solver.rules.grid import Words, bits
from solver.school import RefKind


@dataclass
class Customer:
    """A class, say, and the teachers who could serve it in each slot."""

    pool: Pool
    served: dict[int, int]  # each task's supplier
    options: list[int]  # suppliers, by slot
    required: Words  # where it must have a lesson
    exempt: Words  # where it could have one that takes no supplier from the others


class Gap(NamedTuple):
    customers: tuple[int, ...]
    slots: tuple[int, ...]
    need: int
    have: int
    everyone: bool = False


class Market:
    """Pools of one kind as the customers of another's. Slots are numbered through the week."""

    def __init__(
        self, problem: Problem, kinds: tuple[RefKind, RefKind], ignored: Collection[int] = ()
    ) -> None:
        self.problem, self.kinds = problem, kinds
        self.slots = cells(problem.week)
        self._supplier: dict[Pool | int, int] = {}
        self.capacities: list[int] = []
        self.customers: list[Customer] = []
        counted = set(ignored)
        for pool in problem.pools:
            if pool.who.kind == kinds[0] and pool.exclusive:
                tasks = [t for t in pool.amounts if t not in ignored and problem.tasks[t].lessons]
                # Joined classes share one teacher, who counts for the first of them only.
                self.customers.append(self._customer(pool, tasks, counted))
                counted.update(tasks)

    def _customer(self, pool: Pool, tasks: list[int], counted: Collection[int]) -> Customer:
        problem, width = self.problem, self.problem.grid.width
        served = {
            task: supplier
            for task in tasks
            if task not in counted and (supplier := self._supplier_of(task)) is not None
        }
        options = [0] * len(self.slots)
        for task, supplier in served.items():
            for day, word in enumerate(problem.tasks[task].open):
                for bit in bits(word):
                    options[day * width + bit] |= 1 << supplier
        weeks = (problem.available(pool), problem.open_to_any(tasks))
        lessons = problem.lessons(tasks)
        required = next((week for week in weeks if lessons >= size(week)), problem.nowhere)
        exempt = problem.open_to_any(task for task in tasks if task not in served)
        return Customer(pool, served, options, required, exempt)

    def _supplier_of(self, task: int) -> int | None:
        pools = (p for p in self.problem.tasks[task].pools if p.who.kind == self.kinds[1])
        pool = next(pools, None)
        # A teacher of one contract has no pool, and still counts as a teacher.
        if not pool and not (
            self.kinds[1] == "teacher" and self.problem.school.tasks[task].teachers
        ):
            return None
        if (pool or task) not in self._supplier:
            self._supplier[pool or task] = len(self.capacities)
            at_once = pool.row.capacity // min(pool.amounts.values()) if pool else 1
            self.capacities.append(max(1, at_once))
        return self._supplier[pool or task]

    def gaps_in(self, slot: int) -> list[Gap]:
        """Sets of customers that must all be served in the slot, and cannot be."""
        day, bit = self.slots[slot]
        waiting = [
            number
            for number, customer in enumerate(self.customers)
            if (customer.required[day] & ~customer.exempt[day]) >> bit & 1
        ]
        if len(waiting) < 2:
            return []
        options = [self.customers[number].options[slot] for number in waiting]
        matching = Matching([Claim(1, (word,), (1,)) for word in options], self.capacities)
        if not any(matching.missing):
            return []
        suppliers = sum(self.capacities[each] for each in bits(reduce(or_, options)))
        if suppliers < len(waiting):
            return [Gap(tuple(waiting), (slot,), len(waiting), suppliers, everyone=True)]
        return [
            Gap(tuple(waiting[c] for c in claims), (slot,), len(claims), len(claims) - missing)
            for claims, missing, _ in matching.shortfalls()
        ]

    def gaps_in_week(self) -> Iterator[Gap]:
        """Customers with periods to spare may still lose more than they can spare."""
        once = (1,) * len(self.slots)
        claims = [
            Claim(min(self.problem.lessons(c.served), sum(map(bool, c.options))), c.options, once)
            for c in self.customers
        ]
        matching = Matching(claims, self.capacities)
        for members, missing, hungry in matching.shortfalls():
            slots = sorted({slot for member, slot in hungry if claims[member].options[slot]})
            need = self.problem.lessons(t for m in members for t in self.customers[m].served)
            have = sum(claims[member].need for member in members) - missing
            yield Gap(members, tuple(slots), need, have)


def shortages(market: Market) -> list[Case]:
    if not market.capacities or len(market.customers) < 2:
        return []
    alike: dict[Gap, list[int]] = defaultdict(list)
    for slot in range(len(market.slots)):
        for gap in market.gaps_in(slot):
            if len(gap.customers) > 1:  # one alone shows in its own load
                alike[gap._replace(slots=())].append(slot)
    if alike:
        return [_case(market, "slot", g._replace(slots=tuple(at))) for g, at in alike.items()]
    return [_case(market, "slots", gap) for gap in market.gaps_in_week()]


def _case(market: Market, scope: str, gap: Gap) -> Case:
    problem = market.problem
    customers = [market.customers[number] for number in gap.customers]
    words = list(problem.nowhere)
    wanted: dict[int, list[int]] = defaultdict(lambda: list(problem.nowhere))
    for slot in gap.slots:
        day, bit = market.slots[slot]
        words[day] |= 1 << bit
        for customer in customers:
            for task, supplier in customer.served.items():
                wanted[task][day] |= (not customer.options[slot] >> supplier & 1) << bit
    finding = Finding(
        cause=f"{scope}_{market.kinds[0]}_{market.kinds[1]}",
        who=() if gap.everyone else tuple(dict.fromkeys(c.pool.who for c in customers)),
        need=gap.need,
        have=gap.have,
        slots=problem.grid.slots(words),
    )
    pools = dict.fromkeys(p for task in wanted for p in problem.tasks[task].pools)
    return make_case(
        problem,
        finding,
        dict.fromkeys(task for customer in customers for task in customer.pool.amounts),
        rows=[pool.row for pool in pools if pool.who.kind == market.kinds[1] == "resource"],
        wanted={task: tuple(lost) for task, lost in wanted.items()},
    )
