"""An incomplete timetable as people want it: nobody in two places, and a list of what is left."""

from collections.abc import Sequence

from solver.evaluate import colliding_tasks
from solver.rules.grid import Words
from solver.rules.measures import Meter, Reading
from solver.rules.model import Model, recent_model
from solver.rules.rows import Measure, Row
from solver.school import School, Timetable


def clash_free(school: School, timetable: Timetable) -> Timetable:
    """The timetable less the lessons that clash. Fixed lessons are the last to go."""
    model = recent_model(school)
    return model.timetable(without_clashes(model, model.words(timetable)))


def left_out(school: School, timetable: Timetable) -> dict[str, int]:
    """How many lessons have no slot, for each task that lacks any."""
    missing = {
        contract.key: contract.lessons
        - sum(map(school.week.holds, timetable.get(contract.key, ())))
        for contract in school.tasks
    }
    return {key: lessons for key, lessons in missing.items() if lessons > 0}


def without_clashes(model: Model, placed: Sequence[Words]) -> list[Words]:
    kept = list(placed)
    # Taking a lesson out can uncover a switch of bells, so those rows come last.
    for measure in (Measure.OVERLOAD, Measure.SWITCHES):
        for row in model.rows:
            if row.measure is measure and row.setting.required:
                while reading := next(Meter(model.grid, kept).breaches(row), None):
                    _drop_one(model, kept, row, reading)
    return kept


def _drop_one(model: Model, placed: list[Words], row: Row, reading: Reading) -> None:
    (day,) = reading.days

    def choice(task: int) -> tuple[bool, int, int]:
        lessons = placed[task][day] & reading.marks[day]
        movable = lessons & ~model.grid.words(model.school.tasks[task].fixed)[day]
        return bool(movable), task, (movable or lessons).bit_length() - 1

    _, task, bit = max(map(choice, colliding_tasks(placed, row, reading)))
    taken = -1 if model.school.tasks[task].separate else 1 << bit  # a rigid block leaves whole
    placed[task] = tuple(word & ~(taken * (at == day)) for at, word in enumerate(placed[task]))
