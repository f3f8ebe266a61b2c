"""Small schools that have no timetable."""

from dataclasses import replace

from solver.school import Contract, Day, School, SchoolClass, Shift, Subject, Teacher, Week
from tests.schools.factories import small_school


def short_of_periods(**periods):
    """The small school, whose teachers have 6 lessons each, with only so many periods free."""
    school = small_school()
    slots = sorted(school.week.slots(), key=lambda slot: (slot.period, slot.day))
    # From opposite ends of the day, so that the classes are not short of periods too.
    teachers = tuple(
        replace(teacher, unavailable=frozenset(order[periods.get(teacher.key, len(slots)) :]))
        for teacher, order in zip(school.teachers, (slots, slots[::-1]), strict=True)
    )
    return replace(school, teachers=teachers)


def ring(length=5):
    """Each lesson shares a teacher with the next, so an odd ring does not fit two periods.

    No count shows it: everyone has two lessons, and no three lessons exclude each other.
    """
    keys = [str(number) for number in range(length)]
    return School(
        week=Week(days=(Day(weekday=0),), shifts=(Shift(periods=2),)),
        teachers=tuple(Teacher(key=key, name=f"Docente {key}") for key in keys),
        classes=tuple(SchoolClass(key=key, name=f"Turma {key}") for key in keys),
        subjects=(Subject(key="art", name="Arte"),),
        contracts=tuple(
            Contract(key=key, subject="art", lessons=1, teachers=(key, other), classes=(key,))
            for key, other in zip(keys, [*keys[1:], keys[0]], strict=True)
        ),
    )
