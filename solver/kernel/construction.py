"""A first timetable: block by block into free slots, greedily or at random."""

from solver.kernel.arrays import NONE, Problem, State
from solver.kernel.jit import Array, below, extent, helper, kernel, lowest_bit
from solver.kernel.ledger import (
    NEVER,
    drop_move,
    force_move,
    keep_move,
    open_account,
    placed_lessons,
    try_move,
)
from solver.kernel.moves import PLACE, Move, eject


@kernel
def recount(problem: Problem, state: State, wanted: Array) -> None:
    """On a cleared state, place the pinned lessons and then as many wanted ones as fit."""
    for pinning in (True, False):
        for number in range(len(problem.tasks)):
            task = problem.tasks[number]
            for day in range(problem.days):
                word = problem.pinned[number, day] if pinning else wanted[number, day]
                while word and (pinning or placed_lessons(problem, state, number) < task.lessons):
                    start = lowest_bit(word) - task.offset
                    if _fits(problem, state, number, day, start, max(task.reach, 1)):
                        force_move(problem, state)
                    word = 0 if task.reach else word & (word - 1)
    open_account(problem, state)


@helper
def _fits(problem: Problem, state: State, number: int, day: int, start: int, size: int) -> bool:
    """Write the move that places a block there, and say whether it ejects nothing."""
    task = problem.tasks[number]
    if start < 0 or start + size > problem.width:
        return False
    possible = eject(problem, state, Move(PLACE, number, day, 0, size, day, start))
    return possible and state.totals[0].changes == extent(task.ties, task.ties_end)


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
            size = task.reach or size
            next_size += 1
            first = below(state.totals[0], slots)
            chosen, least = NONE, NEVER - 1
            # The last turn makes the move that the others chose.
            for turn in range(slots + 1):
                slot = task.slots + (first + turn) % slots if turn < slots else chosen
                if slot == NONE or (chosen != NONE and not greedy and turn < slots):
                    continue
                day, bit = problem.slots[slot].day + 0, problem.slots[slot].bit + 0
                if not _fits(problem, state, number, day, bit, size):
                    continue
                delta, _, _ = try_move(problem, state, least)
                if turn == slots:
                    keep_move(problem, state)
                else:
                    drop_move(problem, state)
                    if delta < least:
                        chosen, least = slot, delta
            missing -= size
