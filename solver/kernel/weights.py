"""Rows that stay broken grow heavier until the search mends them, and then fade back."""

from solver.kernel.arrays import Problem, State
from solver.kernel.jit import below, helper
from solver.kernel.ledger import blame

_HEAVIEST = 1000  # times a row's own penalty, so that sums stay far from overflow
_GROWTHS_A_FADING = 20


@helper
def press(problem: Problem, state: State, percent: int) -> None:
    """Grow each broken required row, and now and then fade all."""
    if not percent:
        return
    for place in range(state.broken_counts[1]):
        grow(problem, state, state.broken[1, place], percent)
    if not below(state.totals[0], _GROWTHS_A_FADING):
        fade(problem, state)


@helper
def grow(problem: Problem, state: State, number: int, percent: int) -> None:
    """Add that share of its penalty to the row's weight."""
    penalty, tally = problem.rows[number].penalty, state.tallies[number]
    if tally.weight < penalty * _HEAVIEST:
        more = max(1, penalty * percent // 100)
        tally.weight += more
        blame(problem, state, number, more * tally.steps)


@helper
def fade(problem: Problem, state: State) -> None:
    for number in range(len(problem.rows)):
        tally = state.tallies[number]
        less = (tally.weight - problem.rows[number].penalty + 7) // 8
        if less > 0:
            tally.weight -= less
            blame(problem, state, number, -less * tally.steps)
