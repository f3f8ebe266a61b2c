"""A school's rules as rows, which the evaluation reads and the search compiles."""

from collections import deque
from collections.abc import Iterable
from dataclasses import dataclass

from solver.rules.bells import bell_rows
from solver.rules.bookings import booking_rows
from solver.rules.classes import class_rows
from solver.rules.context import Context
from solver.rules.contracts import contract_rows
from solver.rules.grid import Grid, Words
from solver.rules.rooms import room_rows
from solver.rules.rows import Row
from solver.rules.stated import statement_rows
from solver.rules.teachers import teacher_rows
from solver.school import School, Timetable

_SOURCES = (
    contract_rows,
    booking_rows,
    bell_rows,
    teacher_rows,
    class_rows,
    statement_rows,
    room_rows,
)


@dataclass(frozen=True)
class Model:
    school: School
    grid: Grid
    rows: tuple[Row, ...]

    def words(self, timetable: Timetable) -> list[Words]:
        """Each task's lessons, less any of a contract or in a slot that the school lacks."""
        return [self.grid.words(timetable.get(c.key, ())) for c in self.school.tasks]

    def timetable(self, placed: Iterable[Iterable[int]]) -> Timetable:
        slots = (frozenset(self.grid.slots(words)) for words in placed)
        return {c.key: held for c, held in zip(self.school.tasks, slots, strict=True) if held}


def build_model(school: School) -> Model:
    context = Context(school)
    return Model(school, context.grid, tuple(row for rows in _SOURCES for row in rows(context)))


_recent: deque[Model] = deque(maxlen=4)


def recent_model(school: School) -> Model:
    """For a host that asks about one school again and again. Comparing is far quicker."""
    for model in _recent.copy():  # another thread may be adding one
        if model.school == school:
            return model
    _recent.appendleft(model := build_model(school))
    return model
