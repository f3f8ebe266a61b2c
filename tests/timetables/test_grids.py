from dataclasses import replace

from lxml import html

from solver.school import Bell, Contract, PeriodTime, Ref, Slot
from tests.schools.factories import full_school, small_school
from tests.timetables.factories import FULL, WITH_GAPS, at
from timetabling.timetables.lessons import Lessons
from timetabling.timetables.school_grid import school_grid
from timetabling.timetables.week_grid import week_grid


def grid_of(kind, key, school=None, timetable=FULL):
    return week_grid(Lessons(school or full_school(), timetable), Ref(kind, key))


def test_a_lesson_names_everyone_but_the_grids_owner():
    def lines(kind, key):
        return grid_of(kind, key).shifts[0].rows[0].cells[1].lessons[0].lines

    assert lines("class", "6b") == ('Ana, Bruno <b> "B"', "6º A", "Laboratório")
    assert lines("teacher", "bruno") == ("6º B, 6º A", "Ana", "Laboratório")
    assert lines("resource", "lab") == ("6º B, 6º A", 'Ana, Bruno <b> "B"')


def test_groups_share_a_cell_and_are_named_unless_the_subject_says_it():
    school = full_school()
    spanish = Contract(key="spanish", subject="maths", lessons=1, groups=("g1",))
    school = replace(school, contracts=(*school.contracts, spanish))
    grid = grid_of("class", "6a", school, FULL | {"spanish": at((0, 1))})
    lessons = grid.shifts[0].rows[1].cells[0].lessons
    assert [(lesson.subject, *lesson.lines) for lesson in lessons] == [
        ("Inglês", "Vaga Inglês 1"),
        ("Matemática", "Espanhol"),
    ]


def test_lessons_of_groups_side_by_side_count_once_in_the_classs_week():
    school = full_school()
    spanish = Contract(key="spanish", subject="maths", lessons=2, groups=("g1",))
    school = replace(school, contracts=(*school.contracts, spanish))
    grid = grid_of("class", "6a", school, FULL | {"spanish": FULL["divided"]})
    assert (grid.placed, grid.missing) == (5, 0)


def test_a_subject_too_wide_for_a_phone_gets_a_short_name_of_its_own():
    def short_names(*subjects):
        school = small_school()
        named = (replace(old, **new) for old, new in zip(school.subjects, subjects, strict=True))
        grid = grid_of("class", "6a", replace(school, subjects=tuple(named)), WITH_GAPS)
        return [row.cells[0].lessons[0].short_subject for row in grid.shifts[0].rows[:2]]

    assert short_names({"name": "Astronomia"}, {"name": "Artes"}) == ["Astr", "Artes"]
    assert short_names({"name": "Astronomia"}, {"short_name": "Astr"}) == ["Astron", "Astr"]


def test_only_the_fixed_lesson_of_a_contract_is_marked_fixed():
    rows = grid_of("class", "6b").shifts[0].rows
    assert [rows[period].cells[1].lessons[0].fixed for period in (0, 1)] == [True, False]


def test_a_shift_without_lessons_is_hidden():
    assert [shift.name for shift in grid_of("teacher", "ana").shifts] == ["Manhã"]
    both = grid_of("teacher", "ana", timetable=FULL | {"meeting": at((0, 0), shift=1)})
    assert [shift.name for shift in both.shifts] == ["Manhã", "Afternoon"]


def test_an_empty_grid_shows_the_shifts_that_the_class_attends():
    grid = grid_of("class", "6a", timetable={})
    assert ([shift.name for shift in grid.shifts], grid.placed, grid.missing) == (["Manhã"], 0, 5)


def test_cells_show_availability_and_closed_periods():
    morning, afternoon = grid_of("teacher", "bruno", timetable={}).shifts
    assert morning.rows[0].cells[0].state == "unavailable"
    assert [cell.state for cell in afternoon.rows[1].cells] == ["", "undesired", "closed"]


def test_a_class_has_the_times_and_breaks_of_its_bell():
    rows = grid_of("class", "6b").shifts[0].rows
    assert [row.time for row in rows] == [("07:30", "08:20"), ("08:20", "09:10"), None, None]
    assert [row.break_after for row in rows] == [False, True, False, False]


def test_a_teacher_has_clock_times_only_where_the_classes_bells_agree():
    school = small_school()
    first = PeriodTime(0, 0, 450, 500)
    bells = (
        Bell(key="early", times=(first, PeriodTime(0, 1, 500, 550))),
        Bell(key="late", times=(first, PeriodTime(0, 1, 520, 570))),
    )
    classes = (school.classes[0], replace(school.classes[1], bell="late"))
    grid = grid_of("teacher", "ana", replace(school, bells=bells, classes=classes), WITH_GAPS)
    assert [row.time for row in grid.shifts[0].rows[:2]] == [("07:30", "08:20"), None]


def test_the_whole_school_joins_a_double_lesson_but_not_across_days():
    timetable = {"maths-6a": at((0, 2), (0, 3), (1, 0))}
    marked = {Ref("class", "6a"): {Slot(1, 0, 0)}}
    (sheet,) = school_grid(Lessons(small_school(), timetable), "class", marked)
    (line,) = sheet.lines
    cells = html.fromstring(f"<table><tr>{line.cells}</tr></table>").findall(".//td")
    assert sum(int(cell.get("colspan")) for cell in cells) == 20
    assert [(cell.get("colspan"), "marked" in cell.classes) for cell in cells if len(cell)] == [
        ("2", False),
        ("1", True),
    ]
