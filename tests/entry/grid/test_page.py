from dataclasses import replace

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from lxml import html

from benchmarks.large_school import large_school
from solver import school as plain
from solver.evaluate import evaluate
from tests.entry.grid.helpers import swapped, unassigned_school
from tests.schools.factories import full_school, make_term
from timetabling.schools.editing import editing
from timetabling.schools.examples import EXAMPLES
from timetabling.schools.models import Subject


def test_the_curriculum_flags_holes_too_little_and_too_much(grid, term, open_grid):
    for school_class, lessons in (("6a", 3), ("6b", 6), ("7a", 4), ("extra", 1)):
        grid.send("give", "maths", school_class, teacher="ana", lessons=lessons)
    grid.send("give", "history", "7a", teacher="bruno", lessons=2)
    grid = open_grid(term)
    maths = [grid.flags(grid.cell("maths", key)) for key in ("6a", "6b", "6c", "7a", "extra")]
    assert maths == [["2 lessons missing"], ["1 lesson too many"], ["5 lessons missing"], [], []]
    assert grid.flags(grid.cell("history", "7a")) == ["2 lessons too many"]
    assert "13 lessons of the curriculum to give" in grid.text("grid-state")


def test_groups_that_run_side_by_side_count_once_for_their_class(grid, term, open_grid):
    head = f"class-{grid.id('classes', '6c')}"
    grid.send("give", "maths", "6c", teacher="ana", lessons=8)
    first = grid.send("add", "history", "6c", teacher="ana", group="g1", lessons=2)
    assert swapped(first)[head] == "6º C 8–10/10 ▼2"
    second = grid.send("add", "history", "6c", teacher="bruno", group="g2", lessons=2)
    assert swapped(second)[head] == "6º C 10/10 ✓"
    assert open_grid(term).flags(grid.cell("history", "6c")) == []
    assert swapped(grid.send("lessons", "maths", "6c", lessons=9))[head] == "6º C 11/10 ▲1"


@pytest.mark.parametrize(
    ("contracted", "free_periods", "shown"),
    [
        (None, 15, "Ana 4/15 periods"),
        (3, 15, "Ana ✓ 3/3 lessons · 4/15 periods"),
        (5, 15, "Ana ▼2 3/5 lessons · 4/15 periods"),
        (2, 15, "Ana ▲1 3/2 lessons · 4/15 periods"),
        (5, 2, "Ana ▲2 3/5 lessons · 4/2 periods"),
    ],
)
def test_a_teacher_has_joined_lessons_once_and_meetings_only_against_the_periods(
    school, open_grid, contracted, free_periods, shown
):
    data = full_school()
    ana = replace(data.teachers[1], unavailable=frozenset(list(data.week.slots())[free_periods:]))
    term = make_term(school, replace(data, teachers=(data.teachers[0], ana, data.teachers[2])))
    term.teachers.update(contracted_lessons=contracted)
    grid = open_grid(term)
    assert grid.text(f"teacher-{grid.id('teachers', 'ana')}") == shown


def test_joined_classes_groups_and_vacancies_show_as_such_and_meetings_do_not(school, open_grid):
    grid = open_grid(make_term(school, full_school()))
    assert grid.text(grid.cell("maths", "6a")) == "Ana + Bru 3 with 6º B"
    assert grid.text(grid.cell("english", "6a")) == "Vaga Inglês 1 2 Inglês · vacancy"
    assert grid.page.xpath("//tbody/tr/th//text()") == ["Matemática", "Inglês"]
    assert [subject.name for subject in Subject.taught(grid.term)] == ["Matemática", "Inglês"]


def test_names_stay_text(school, open_grid):
    name, data = '<i x="1">É\'', full_school()
    named = {
        table: tuple(replace(item, name=name) for item in getattr(data, table))
        for table in ("teachers", "classes", "groups", "subjects", "grades")
    }
    term = make_term(school, replace(data, **named))
    grid = open_grid(term)
    place = [term.pk, grid.id("subjects", "english"), grid.id("classes", "6a")]
    menu = html.fromstring(grid.client.get(reverse("grid_cell", args=place)).text)
    for page in (grid.page, menu):
        assert name in page.text_content()
        assert not page.xpath("//i | //@x")
    assert set(grid.page.xpath("//th/@data-name | //th/@title")) == {name}


def test_a_click_sends_back_only_its_cell_its_class_and_its_teacher(grid):
    assert swapped(grid.send("give", "maths", "6b", teacher="ana")) == {
        grid.cell("maths", "6b"): "Ana 5",
        f"class-{grid.id('classes', '6b')}": "6º B 5/10 ▼5",
        f"teacher-{grid.id('teachers', 'ana')}": "Ana 5/15 periods",
    }


def test_a_page_that_is_behind_is_sent_exactly_what_differs_from_a_fresh_one(grid, term, open_grid):
    grid.send("give", "maths", "6a 6b 6c", teacher="ana")
    behind = open_grid(term)
    assert behind.changes().status_code == 204
    grid.send("remove", "maths", "6a")
    grid.send("share", "maths", "6b", teacher="bruno", lessons=2)
    grid.send("regroup", "maths", "6c", group="g2")
    grid.send("give", "history", "6a", teacher="bruno")
    grid.client.post(reverse("undo_last", args=[term.pk]))
    fresh = open_grid(term)
    ids = fresh.page.xpath("//table//@id | //*[@role='radiogroup']//@id")
    differing = {id: fresh.text(id) for id in ids if fresh.text(id) != behind.text(id)}
    assert len(differing) == 7
    assert swapped(behind.changes()) == differing


def test_a_new_or_deleted_row_redraws_the_board(grid, term, editor):
    with editing(term, editor, seen=None) as edit:
        term.subjects.get(key="maths").delete()
        term.subjects.create(name="Arte")
        edit.describe("Subjects")
    sheet = swapped(grid.changes())["grid-sheet"]
    assert "Arte" in sheet
    assert "Matemática" not in sheet


def test_the_menu_proposes_the_even_share_and_the_group_that_has_nothing(grid, term):
    grid.send("add", "maths", "6c", teacher="ana", group="g1", lessons=5)
    place = [term.pk, grid.id("subjects", "maths"), grid.id("classes", "6c")]
    menu = html.fromstring(grid.client.get(reverse("grid_cell", args=place)).text)
    assert menu.xpath("//*[@data-action='share']//option/text()") == ["3+2", "2+3", "4+1", "1+4"]
    assert menu.xpath("//*[@data-action='add']//option[@selected]/text()") == ["Grupo 2"]


def test_an_empty_term_says_what_to_add(school, open_grid):
    grid = open_grid(make_term(school, plain.School(week=unassigned_school().week)))
    assert "Add classes Add subjects" in grid.text("grid-sheet")
    assert "Add teachers" in grid.text("grid-teachers")


@pytest.mark.parametrize("key", EXAMPLES)
def test_an_imported_school_shows_every_contract_and_no_holes(school, open_grid, key):
    term = make_term(school, key)
    page = open_grid(term).page
    taught = term.contracts.exclude(classes=None).values_list("pk", flat=True)
    assert set(map(int, page.xpath("//td/*/@data-contract"))) == set(taught)
    assert not page.xpath("//td/*[@role='img']")


def test_query_counts_do_not_grow_with_the_school_or_the_drag(school, editor, open_grid):
    def queries(data, subject, classes, teacher):
        term = make_term(school, data, name=subject)
        with editing(term, editor, seen=None) as edit:
            term.contracts.filter(subject__key=subject).delete()
            edit.describe("Emptied a row")
        grid = open_grid(term)
        place = [term.pk, grid.id("subjects", subject), term.classes.first().pk]
        order = {
            "action": "give",
            "subject": place[1],
            "classes": ",".join(str(grid.id("classes", key)) for key in classes),
            "teacher": grid.id("teachers", teacher),
            "shown": grid.seen,
        }
        with CaptureQueriesContext(connection) as captured:
            assert (
                grid.client.post(reverse("grid_change", args=[term.pk]), order).status_code == 200
            )
            grid.changes()
            grid.client.get(reverse("contracts", args=[term.pk]))
            grid.client.get(reverse("grid_cell", args=place))
        return len(captured)

    large, _ = large_school()
    row = [school_class.key for school_class in large.classes]
    assert queries(large, "Arte", row, "0") == queries(unassigned_school(), "maths", ["6a"], "ana")


def test_the_benchmark_school_has_sixty_classes_and_a_timetable_that_breaks_nothing():
    data, timetable = large_school()
    assert (len(data.classes), len(data.contracts)) == (60, 540)
    assert evaluate(data, timetable).hard == 0
