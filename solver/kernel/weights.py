"""Required rows that stay broken grow heavier until the search mends them, and then fade back."""

from solver.kernel.arrays import Problem, State
from solver.kernel.jit import below, helper
from solver.kernel.ledger import blame

_HEAVIEST = 1000  # times a row's own penalty, so that sums stay far from overflow
_GROWTHS_A_FADING = 20


@helper
def press(problem: Problem, state: State, percent: int) -> None:
    """Add that share of its penalty to each broken required row, and now and then fade all."""
    if not percent:
        return
    for place in range(state.broken_counts[1]):
        number = state.broken[1, place]
        penalty, tally = problem.rows[number].penalty, state.tallies[number]
        if tally.weight < penalty * _HEAVIEST:
            more = max(1, penalty * percent // 100)
            tally.weight += more
            blame(problem, state, number, more * tally.steps)
    if not below(state.totals[0], _GROWTHS_A_FADING):
        for number in range(len(problem.rows)):
            tally = state.tallies[number]
            less = (tally.weight - problem.rows[number].penalty + 7) // 8
            if less:
                tally.weight -= less
                blame(problem, state, number, -less * tally.steps)
