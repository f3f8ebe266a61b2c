"""Fixed lessons: those that break a rule by themselves, and the slots that the rest take."""

from collections import Counter
from collections.abc import Iterator

from solver.diagnose.cases import Case, Opening, make_case
from solver.diagnose.findings import Finding
from solver.diagnose.problem import GROWING, Ban, Problem, both, cells, size, without
from solver.evaluate import colliding_tasks
from solver.rules.grid import Words
from solver.rules.measures import Meter
from solver.rules.rows import Measure, Row

_OF_SHAPES = (Measure.RELATION, Measure.STARTS, Measure.BLOCKS, Measure.LONG_RUNS)


def colliding_pins(problem: Problem) -> list[Case]:
    """The lessons reported come unpinned, so that later checks do not report them again."""
    if not any(task.fixed_row for task in problem.tasks):
        return []
    placed = [task.fixed for task in problem.tasks]
    rows = (row for row in problem.model.rows if row.setting.required)
    cases = [case for row in rows for case in _collisions(problem, row, placed)]
    for task, kept in zip(problem.tasks, placed, strict=True):
        task.fixed = kept
    return cases


def _collisions(problem: Problem, row: Row, placed: list[Words]) -> Iterator[Case]:
    tasks = problem.tasks
    pinned = [task for task in row.tasks() if tasks[task].fixed_row]
    if not (pinned and (_grows(problem, row) or _is_decided(problem, row, placed))):
        return
    for reading in list(Meter(problem.grid, placed).breaches(row)):
        if reading.found <= row.high:
            continue
        colliding = colliding_tasks(placed, row, reading)
        pins = [
            Ban(r, both(placed[t], reading.marks)) for t in colliding if (r := tasks[t].fixed_row)
        ]
        finding = Finding(
            cause="fixed",
            who=row.who[:1],
            rule=row.setting.kind,
            need=reading.found,
            have=row.high,
            slots=problem.grid.slots(reading.marks),
            days=reading.days,
        )
        openings = [Opening(t, day, reading.marks[day]) for t in colliding for day in reading.days]
        yield make_case(problem, finding, colliding, rows=(*pins, row), openings=openings)
        for task in colliding:
            placed[task] = without(placed[task], reading.marks)


def _is_decided(problem: Problem, row: Row, placed: list[Words]) -> bool:
    """No lesson that could still mend it is left to place."""
    return row.measure in _OF_SHAPES and all(
        0 < problem.tasks[task].lessons == size(placed[task]) for task in row.tasks()
    )


def _grows(problem: Problem, row: Row) -> bool:
    if row.measure is Measure.SWITCHES:  # only a clash could undo a switch
        return any(pool.exclusive for pool in problem.pools_of[row.who[0]])
    return row.measure in GROWING


def reserve_pinned_slots(problem: Problem) -> None:
    """Close to each task the slots in which other tasks' fixed lessons leave it no room."""
    tasks = problem.tasks
    for pool in problem.pools:
        pinned = [(tasks[t], amount) for t, amount in pool.amounts.items() if any(tasks[t].fixed)]
        if not pinned:
            continue
        loads: Counter[tuple[int, int]] = Counter()
        for holder, amount in pinned:
            loads.update(dict.fromkeys(cells(holder.fixed), amount))
        for number, amount in pool.amounts.items():
            full = list(problem.nowhere)
            for (day, bit), load in loads.items():
                full[day] |= (load + amount > pool.row.capacity) << bit
            lost = without(full, tasks[number].fixed)
            for holder, _ in pinned:
                if holder.fixed_row and any(taken := both(lost, holder.fixed)):
                    tasks[number].ban(holder.fixed_row, taken)
    for task in tasks:
        if task.fixed_row and size(task.fixed) == task.lessons:
            task.ban(task.fixed_row, without(problem.week, task.fixed))
