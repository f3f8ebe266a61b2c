"""Run CP-SAT on a thread of its own, so that the caller can report progress and stop it."""

import typing
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass

from ortools.sat.python import cp_model

from solver.exact.lessons import Literal
from solver.rules.grid import Words

_POLL_SECONDS = 0.05

Reader = Callable[[cp_model.CpSolverSolutionCallback], list[Words]]
Status = typing.Literal["optimal", "feasible", "impossible", "unknown"]
_STATUSES: dict[cp_model.CpSolverStatus, Status] = {
    cp_model.OPTIMAL: "optimal",
    cp_model.FEASIBLE: "feasible",
    cp_model.INFEASIBLE: "impossible",
    cp_model.UNKNOWN: "unknown",
}


@dataclass(frozen=True)
class Answer:
    status: Status  # without an objective, any timetable is "optimal"
    placed: list[Words] | None = None
    core: tuple[int, ...] = ()  # positions of assumptions that are impossible together


class _Latest(cp_model.CpSolverSolutionCallback):
    def __init__(self, read: Reader) -> None:
        super().__init__()
        self._read = read
        self.placed: list[Words] | None = None

    def on_solution_callback(self) -> None:
        self.placed = self._read(self)


def run(
    cp: cp_model.CpModel,
    read: Reader,
    solver: cp_model.CpSolver,
    assume: Sequence[Literal],
    on_solution: Callable[[list[Words]], object] | None,
    should_stop: Callable[[], bool] | None,
) -> Answer:
    cp.clear_assumptions()
    cp.add_assumptions(assume)
    latest, told = _Latest(read), None
    with ThreadPoolExecutor(1, "cp-sat") as pool:
        running = pool.submit(solver.solve, cp, latest)
        try:
            while True:
                done = wait([running], _POLL_SECONDS).done
                if on_solution and (placed := latest.placed) and placed is not told:
                    on_solution(told := placed)
                if done:
                    break
                if should_stop and should_stop():
                    solver.stop_search()
        finally:
            while not running.done():  # a stop is lost if it comes before the solver has begun
                solver.stop_search()
                wait([running], _POLL_SECONDS)
    assert running.result() in _STATUSES, cp.validate()
    status = _STATUSES[running.result()]
    core = set(solver.sufficient_assumptions_for_infeasibility())
    return Answer(
        status, latest.placed, tuple(n for n, on in enumerate(assume) if on.index in core)
    )


def new_solver(
    seconds: float, effort: float, threads: int, seed: int, follow_lp: bool
) -> cp_model.CpSolver:
    solver = cp_model.CpSolver()
    parameters = solver.parameters
    parameters.max_time_in_seconds = seconds
    parameters.max_deterministic_time = effort
    parameters.num_workers = threads
    parameters.random_seed = seed % 2**31
    parameters.catch_sigint_signal = False  # Ctrl-C is the host's to handle
    if follow_lp:
        parameters.search_branching = cp_model.LP_SEARCH
        parameters.root_lp_iterations = 100_000
        parameters.cut_level = 0
        parameters.cp_model_probing_level = parameters.symmetry_level = 0
        parameters.max_presolve_iterations = 1
    return solver
