"""Lessons that each clash with all the others, although no one person is in them all."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import combinations, islice
from operator import or_

from solver.diagnose.problem import Pool, Problem
from solver.rules.grid import bits

_MOST_CLIQUES = 2000  # a school can hold exponentially many; CP-SAT sees the rest


def cliques(problem: Problem) -> Iterator[tuple[int, ...]]:
    distinct = dict.fromkeys(islice(_grown(problem), _MOST_CLIQUES))
    return (tuple(bits(clique)) for clique in distinct)


def _grown(problem: Problem) -> Iterator[int]:
    """Grow each triangle greedily. Only a lesson that joins people can close one."""
    members = {p: sum(1 << task for task in p.amounts) for p in problem.pools if p.exclusive}
    shared = [[members[p] for p in task.pools if p in members] for task in problem.tasks]
    rivals = [reduce(or_, sets, 0) & ~(1 << task) for task, sets in enumerate(shared)]
    by_lessons: dict[int, int] = defaultdict(int)
    for number, each in enumerate(problem.tasks):
        by_lessons[each.lessons] |= 1 << number
    largest_first = [by_lessons[lessons] for lessons in sorted(by_lessons, reverse=True)]
    for task, sets in enumerate(shared):
        kinds = [pool.who.kind for pool in problem.tasks[task].pools if pool in members]
        if len(kinds) < 3 and len(set(kinds)) == len(kinds):
            continue
        grown: list[int] = []
        for second in bits(rivals[task]):
            together = reduce(or_, [each for each in (*sets, *grown) if each >> second & 1])
            thirds = rivals[task] & rivals[second] & ~together
            while thirds:
                clique, fitting = 1 << task | 1 << second, rivals[task] & rivals[second]
                choice = thirds
                while choice:
                    added = choice & -choice
                    clique |= added
                    fitting &= rivals[added.bit_length() - 1]
                    choice = next((some for each in largest_first if (some := each & fitting)), 0)
                thirds &= ~clique
                grown.append(clique)
                yield clique


def links(problem: Problem, tasks: Sequence[int]) -> list[Pool]:
    """Few pools that between them keep every two of these tasks apart."""
    pools = dict.fromkeys(pool for task in tasks for pool in problem.tasks[task].pools)
    parts = {
        pool: set(combinations([task for task in tasks if task in pool.amounts], 2))
        for pool in pools
        if pool.exclusive
    }
    chosen, pairs = [], set(combinations(tasks, 2))
    while pairs:
        chosen.append(max(parts, key=lambda pool: len(parts[pool] & pairs)))
        pairs -= parts[chosen[-1]]
    return sorted(chosen, key=problem.pools.index)
