"""A first timetable: block by block into free slots, greedily or at random."""

from solver.kernel.arrays import NONE, Problem, State
from solver.kernel.jit import Array, below, extent, kernel
from solver.kernel.ledger import NEVER, drop_move, keep_move, placed_lessons, try_move
from solver.kernel.moves import PLACE, Move, build


@kernel
def construct(problem: Problem, state: State, order: Array, greedy: bool) -> None:
    """Place what fits of each task's lessons, each block where it costs least if greedy."""
    for number in order:
        task = problem.tasks[number]
        slots = extent(task.slots, task.slots_end)
        missing = task.lessons - placed_lessons(problem, state, number)
        next_size = task.sizes + 0
        while missing > 0:
            size = min(missing, problem.indices[next_size]) if next_size < task.sizes_end else 1
            next_size += 1
            first = below(state.totals[0], slots)
            chosen, least = NONE, NEVER - 1
            # The last turn makes the move that the others chose.
            for turn in range(slots + 1):
                slot = task.slots + (first + turn) % slots if turn < slots else chosen
                if slot == NONE or (chosen != NONE and not greedy and turn < slots):
                    continue
                day, bit = problem.slots[slot].day + 0, problem.slots[slot].bit + 0
                move = Move(PLACE, number, day, 0, size, day, bit)
                if not build(problem, state, move) or state.totals[0].changes > 1:
                    continue
                delta, _, _ = try_move(problem, state, least)
                if turn == slots:
                    keep_move(problem, state)
                else:
                    drop_move(problem, state)
                    if delta < least:
                        chosen, least = slot, delta
            missing -= size
