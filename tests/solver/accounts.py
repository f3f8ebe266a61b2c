"""Holding a kernel's running account against the plain-Python measures."""

import numpy as np

from solver.kernel.arrays import FREE, NONE, new_state
from solver.kernel.construction import recount
from solver.kernel.memory import Tuning

FIXED_WEIGHTS = Tuning(2, 50, 0, False, 1, 5, True, True, 10, 5, 0.1)


def loaded(problem, words, seed=1):
    state = new_state(problem, seed)
    recount(problem, state, np.array(words, np.int64))
    return state


def words_of(problem, state):
    return [tuple(task) for task in state.words[: len(problem.tasks)].tolist()]


def weighted_steps(state):
    return int(state.tallies["steps"] @ state.tallies["weight"])


def assert_lists_are_right(problem, state):
    listed = [row for line in (0, 1) for row in state.broken[line, : state.broken_counts[line]]]
    assert sorted(listed) == list(np.flatnonzero(state.tallies["steps"]))
    for number, owner in enumerate(problem.owners):
        rows = state.tallies[problem.indices[owner["rows"] : owner["rows_end"]]]
        assert state.marks[number]["blame"] == rows["steps"] @ rows["weight"]
        if owner["exclusive"] != NONE:
            for (day, bit), task in np.ndenumerate(state.holders[owner["exclusive"]]):
                assert (task != FREE) == state.words[number, day] >> bit & 1
                assert task == FREE or state.words[task, day] >> bit & 1
