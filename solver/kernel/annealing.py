"""Simulated annealing at one temperature."""

import math

from solver.kernel.arrays import Problem, State
from solver.kernel.jit import below, extent, kernel
from solver.kernel.ledger import NEVER, drop_move, keep_move, try_move
from solver.kernel.moves import build
from solver.kernel.picking import move_to, pick_block
from solver.kernel.weights import press

_DRAWS = 1 << 30


@kernel
def anneal(
    problem: Problem, state: State, moves: int, temperature: float, focus: int, growth: int
) -> int:
    """Try so many moves. Returns the change in weighted steps that the kept ones predicted."""
    totals = state.totals[0]
    predicted = 0
    for _ in range(moves):
        if totals.best_hard == 0 and totals.best_cost == 0:
            break
        block = pick_block(problem, state, focus)
        task = problem.tasks[block.task]
        if task.slots == task.slots_end or not block.length:
            continue
        slot = task.slots + below(totals, extent(task.slots, task.slots_end))
        if not build(problem, state, move_to(problem, state, block, slot)):
            continue
        # Drawn before the costing, which can then stop as soon as it is out of reach.
        limit = int(-temperature * math.log((below(totals, _DRAWS) + 1) / _DRAWS))
        delta, _, _ = try_move(problem, state, limit)
        if delta == NEVER:
            drop_move(problem, state)
        else:
            keep_move(problem, state)
            predicted += delta
    press(problem, state, growth)
    return predicted
