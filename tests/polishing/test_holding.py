from dataclasses import replace

import pytest
from django.urls import reverse

from solver.school import Ref, Shift
from tests.polishing.conftest import graded_school, saved
from tests.timetables.factories import WITH_GAPS, at, make_draft, parsed
from timetabling.schools.editing import editing
from timetabling.schools.store import load_school
from timetabling.timetables.lessons import Lessons
from timetabling.timetables.locks import held
from timetabling.timetables.store import current_draft
from timetabling.timetables.week_grid import week_grid

LESSON = {"contract": "maths-6a", "slots": "0.0.0"}
AWAY = ["maths-6a", "0.0.0", "4.0.0"]
OF_6A = {key: WITH_GAPS[key] for key in ("maths-6a", "history-6a")}


@pytest.mark.parametrize(
    ("lock", "lessons"),
    [
        ({"kind": "lesson", **LESSON}, {"maths-6a": at((0, 0))}),
        ({"kind": "day", "key": "0"}, {key: {min(slots)} for key, slots in WITH_GAPS.items()}),
        ({"kind": "shift", "key": "0"}, WITH_GAPS),
        ({"kind": "grade", "key": "6"}, OF_6A),
        ({"kind": "class", "key": "6a"}, OF_6A),
        ({"kind": "teacher", "key": "ana"}, {k: WITH_GAPS[k] for k in ("maths-6a", "maths-6b")}),
    ],
    ids=["lesson", "day", "shift", "grade", "class", "teacher"],
)
def test_a_lock_holds_its_lessons_until_it_is_undone(polish, term, lock, lessons):
    revision = term.revision
    assert polish.post("lock", on="true", **lock)[0] == 200
    assert held(load_school(term), *saved(term)[:2]) == lessons
    assert term.revision == revision
    assert polish.html.xpath("//td[@data-slot='0.0.0']//div[contains(@class, 'locked')]")
    assert "lock" in polish.marks("maths-6a", "0.0.0")["held"]
    assert polish.move(AWAY) == (422, "Matemática (6º A, Ana) is locked on Monday, period 1.")
    assert polish.move(["maths-6a", "0.0.0", None])[0] == 422

    polish.post("undo")
    assert polish.move(AWAY)[0] == 200


def test_all_locks_are_lifted_at_once_and_an_unknown_one_is_refused(polish, term):
    assert polish.post("lock", kind="teacher", key="ana", on="true") == (200, "Locked Ana")
    assert polish.post("lock", kind="teacher", key="ana", on="true")[0] == 422
    assert polish.post("lock", kind="teacher", key="zé", on="true")[0] == 422
    polish.post("lock", kind="day", key="2", on="true")
    assert polish.html.xpath("//*[@id='locks']//input[@checked]/@value") == ["2", "ana"]
    assert polish.post("lock", kind="all", on="false") == (200, "Lifted 2 locks")
    assert not saved(term)[1]


def test_a_lock_leaves_a_draft_out_of_date(polish, term, editor):
    with editing(term, editor, seen=None) as edit:
        term.teachers.filter(key="ana").update(unavailable=[[0, 0, 0]])
        edit.describe("Availability")
    polish.load()
    polish.post("lock", kind="day", key="2", on="true")
    assert current_draft(term).revision < term.revision


def test_a_pin_belongs_to_the_term(polish, term):
    assert polish.post("pin", on="true", **LESSON) == (200, "Pinned Matemática (6º A, Ana)")
    assert load_school(term).contract["maths-6a"].fixed == at((0, 0))
    assert str(term.changes.get()) == "Changed the fixed lessons of Matemática (6º A, Ana)"
    assert current_draft(term).revision == term.revision
    assert not saved(term)[1]
    assert "is pinned" in polish.move(AWAY)[1]

    polish.post("undo")
    assert not load_school(term).contract["maths-6a"].fixed
    polish.post("redo")
    make_draft(term)
    polish.load()
    assert polish.marks("maths-6a", "0.0.0")["pinned"]
    polish.post("pin", on="false", **LESSON)
    assert polish.move(AWAY)[0] == 200


def test_a_lesson_is_not_pinned_where_it_cannot_be(polish, term):
    term.teachers.filter(key="ana").update(unavailable=[[0, 0, 0]])
    status, message = polish.post("pin", on="true", **LESSON)
    assert status == 422
    assert "Ana is unavailable" in message
    assert polish.post("pin", on="true", contract="maths-6a", slots="4.0.0")[0] == 422
    assert not term.changes.exists()


def test_an_earlier_draft_cannot_be_edited(polish, term):
    earlier = current_draft(term)
    make_draft(term)
    page = parsed(polish.client.get(reverse("timetable", args=[term.pk]), {"version": earlier.pk}))
    assert page.xpath("//td//div[contains(@class, 'lesson')]")
    assert not page.xpath("//*[@id='polish' or @data-owner]")


def test_an_editable_week_has_the_empty_shifts_that_its_lessons_could_move_to():
    data = graded_school()
    data = replace(
        data,
        week=replace(data.week, shifts=(Shift(periods=4),) * 3),
        classes=tuple(replace(each, shifts=frozenset({0, 2})) for each in data.classes),
    )
    lessons, ana = Lessons(data, WITH_GAPS), Ref("teacher", "ana")
    assert [shift.name for shift in week_grid(lessons, ana).shifts] == ["Morning"]
    shifts = week_grid(lessons, ana, editable=True).shifts
    assert [shift.name for shift in shifts] == ["Morning", "Evening"]
