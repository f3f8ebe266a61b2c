from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from threading import Barrier

import pytest
from django.db import connection

from solver.school import Day, Resource, Slot
from tests.polishing.conftest import Page, graded_school, saved
from tests.schools.factories import make_term
from tests.timetables.factories import WITH_GAPS, at, make_draft, text_of
from timetabling.polishing import actions
from timetabling.schools.editing import editing
from timetabling.schools.store import save_school
from timetabling.timetables.store import current_draft

CLOSE_THE_GAP = ["maths-6b", "1.0.3", "1.0.1"]
TO_FRIDAY = ["history-6b", "2.0.0", "4.0.0"]


def make_unavailable(term, user, teacher, slot):
    with editing(term, user, seen=None) as edit:
        term.teachers.filter(key=teacher).update(unavailable=[slot])
        edit.describe("Availability")


def test_a_resources_week_places_and_moves_lessons_within_its_units(school, editor, client_of):
    data = graded_school()
    in_lab = {"maths-6a", "history-6b"}
    contracts = (replace(c, resources={"lab": 1}) if c.key in in_lab else c for c in data.contracts)
    lab = Resource(key="lab", name="Lab", unavailable=at((4, 0)))
    term = make_term(school, replace(data, resources=(lab,), contracts=tuple(contracts)))
    make_draft(term, WITH_GAPS | {"history-6b": at((0, 2), (1, 2))})
    polish = Page(client_of(editor), term)

    def shown(slot):
        page = polish.load(view="resource")
        (week,) = page.xpath("//*[@data-owner='resource:lab']")
        return week.xpath(f".//*[@data-slot='{slot}']//@data-contract")

    assert shown("0.0.0") == ["maths-6a"]
    assert polish.html.xpath("//button[@data-contract='history-6b']/@data-for") == ["resource:lab"]
    marks = polish.marks("history-6b")["marks"]
    assert marks["4.0.0"]["verdict"] == "impossible" and "Lab" in marks["4.0.0"]["reason"]
    status, why = polish.move(["history-6b", None, "2.0.0"])
    assert status == 422 and "Lab" in why
    # The lab has one unit, so the lesson that is there makes way.
    assert polish.move(*marks["2.0.0"]["steps"])[0] == 200
    assert shown("2.0.0") == ["history-6b"]
    assert len(saved(term)[0]["maths-6a"]) == 3


def test_marks_say_what_each_slot_would_do_and_the_move_does_it(polish, term):
    marks = polish.marks("maths-6b", "1.0.3")["marks"]
    assert len(marks) == 19
    assert [marks[slot]["verdict"] for slot in ("1.0.1", "0.0.3", "0.0.1")] == [
        "better",
        "better",
        "impossible",
    ]
    assert "Ana" in marks["1.0.1"]["reason"]

    assert polish.move(*marks["1.0.1"]["steps"]) == (
        200,
        "Moved Matemática (6º B, Ana) to Tuesday, period 2",
    )
    assert saved(term)[0] == WITH_GAPS | {"maths-6b": at((0, 1), (1, 1), (2, 1))}
    assert current_draft(term).cost == 0
    assert term.timetables.count() == 1


def test_a_swap_that_would_clash_comes_as_a_chain(polish, term):
    mark = polish.marks("maths-6a", "0.0.0")["marks"]["0.0.1"]
    assert mark["chain"]
    assert len(mark["lines"]) == len(mark["steps"]) > 2
    assert polish.move(*mark["steps"])[0] == 200
    assert Slot(0, 0, 1) in saved(term)[0]["maths-6a"]
    assert current_draft(term).complete


def test_a_block_hangs_from_the_lesson_that_is_held(polish):
    polish.move(["maths-6a", "0.0.0", "3.0.0"], ["maths-6a", "1.0.0", "3.0.1"])
    hand = polish.marks("maths-6a", "3.0.1")
    assert hand["slots"] == ["3.0.0", "3.0.1"]
    assert hand["marks"]["4.0.3"]["covers"] == ["4.0.2", "4.0.3"]
    assert hand["marks"]["4.0.0"]["covers"] == ["4.0.0", "4.0.1"]
    one = polish.marks("maths-6a", "3.0.1", single="true")
    assert one["marks"]["4.0.3"]["steps"] == [["maths-6a", "3.0.1", "4.0.3"]]


@pytest.mark.parametrize(
    ("steps", "reason"),
    [
        ('[["maths-6a", "2.0.0", "1.0.3"]]', "Ana would have two lessons at once on Tuesday"),
        ('[["maths-6a", "2.0.0", "1.0.3"], ["history-6a", "0.0.1", null]]', "Ana would have two"),
        ('[["maths-6a", "4.0.0", "3.0.0"]]', "no longer there"),
        ('[["maths-6a", "4.0.0", null]]', "no longer there"),
        ('[["maths-6a", null, "4.0.0"]]', "no longer there"),
        ('[["maths-6a", "0.0.0", "0.0.4"]]', "no such period"),
        ('[["maths-6a", "0.0.0", "-1.0.0"]]', "no such period"),
        ('[["latin", "0.0.0", "4.0.0"]]', "no such lesson"),
        *((text, "could not be read") for text in ("", "[]", "{}", '[["maths-6a", 1, 2]]')),
    ],
)
def test_a_refused_move_gives_the_reason_and_changes_nothing(polish, term, steps, reason):
    before = saved(term)
    status, message = polish.post("move", steps=steps)
    assert (status, saved(term)) == (422, before)
    assert reason in message


def test_a_stale_page_is_told_what_changed(polish, term, school_admin, client_of):
    def refusal():
        before = saved(term)
        status, message = polish.move(TO_FRIDAY)
        assert (status, saved(term)) == (409, before)
        polish.load()
        return message

    Page(client_of(school_admin), term).move(CLOSE_THE_GAP)
    assert "edited meanwhile on another page" in refusal()
    make_unavailable(term, school_admin, "ana", [4, 0, 3])
    assert "the school's data was edited" in refusal()
    make_draft(term)
    assert "another draft" in refusal()
    assert polish.move(TO_FRIDAY)[0] == 200


def test_of_two_moves_at_once_only_one_is_made(
    transactional_db, polish, term, school_admin, client_of, monkeypatch
):
    both_have_read, make = Barrier(2, timeout=60), actions.make

    def make_together(*arguments):
        both_have_read.wait()
        make(*arguments)

    def move(page, contract, origin):
        try:
            return page.move([contract, origin, "4.0.0"])[0]
        finally:
            connection.close()

    monkeypatch.setattr(actions, "make", make_together)
    pages = polish, Page(client_of(school_admin), term)
    # Each is fine alone. Together they would have Ana in two classes.
    with ThreadPoolExecutor(2) as threads:
        statuses = list(threads.map(move, pages, ("maths-6a", "maths-6b"), ("0.0.0", "0.0.1")))
    placements, _, edition, steps = saved(term)
    assert sorted(statuses) == [200, 409]
    assert (edition, steps) == (1, 1)
    assert sum(Slot(4, 0, 0) in slots for slots in placements.values()) == 1


def test_a_lesson_goes_to_the_tray_and_back(polish, term):
    assert polish.move(["maths-6b", "1.0.3", None])[0] == 200
    assert not current_draft(term).complete
    (link,) = polish.html.xpath("//*[@id='left-out']//a")
    assert text_of(link) == "1 × Matemática (6º B, Ana)"
    assert "key=6b" in link.get("href")
    assert polish.load(key="6b").xpath("//*[@id='left-out']//button/@data-for") == ["class:6b"]

    polish.move(*polish.marks("maths-6b")["marks"]["1.0.1"]["steps"])
    assert current_draft(term).complete
    assert not polish.html.xpath("//*[@id='left-out']")
    assert polish.marks("maths-6b") == {"message": "That lesson is not there."}
    polish.post("undo")
    assert polish.html.xpath("//*[@id='left-out']")


def test_undo_and_redo_outlast_the_page(polish, term, editor, client_of):
    polish.move(CLOSE_THE_GAP)
    polish.move(TO_FRIDAY)
    moved = saved(term)[0]

    again = Page(client_of(editor), term)
    assert again.post("undo") == (200, "Undone: Moved História (6º B, Bruno) to Friday, period 1")
    again.post("undo")
    assert saved(term)[0] == WITH_GAPS
    assert again.post("undo") == (422, "There is nothing to undo.")
    again.post("redo")
    again.post("redo")
    assert saved(term)[0] == moved

    again.post("undo")
    again.move(["history-6a", "0.0.1", "4.0.3"])
    assert again.post("redo") == (422, "There is nothing to redo.")


def test_undo_leaves_a_colleagues_work_and_adds_no_clash(polish, term, school_admin, client_of):
    polish.move(CLOSE_THE_GAP)
    polish.move(TO_FRIDAY)
    colleague = Page(client_of(school_admin), term)
    colleague.move(["history-6b", "4.0.0", "3.0.0"])
    colleague.move(["maths-6a", "0.0.0", "1.0.3"])
    polish.load()
    status, message = polish.post("undo")
    assert status == 422
    assert "Ana would have two lessons at once" in message

    colleague.post("undo")
    polish.load()
    assert polish.post("undo")[0] == 200
    assert saved(term)[0] == WITH_GAPS | {"history-6b": at((0, 0), (1, 0), (3, 0))}


def test_undo_may_bring_back_what_the_move_mended(polish, term, editor):
    make_unavailable(term, editor, "ana", [1, 0, 3])
    polish.load()
    polish.move(CLOSE_THE_GAP)
    assert current_draft(term).complete
    assert polish.post("undo")[0] == 200
    assert current_draft(term).hard == 1


def test_undo_follows_a_week_that_gained_a_day(school, editor, client_of):
    term = make_term(school, data := graded_school())
    make_draft(term)
    page = Page(client_of(editor), term)
    page.move(CLOSE_THE_GAP)
    days = (Day(key="new", weekday=6), *(Day(key=str(n), weekday=n) for n in range(5)))
    save_school(term, replace(data, week=replace(data.week, days=days)))
    page.load()
    page.post("undo")
    assert saved(term)[0]["maths-6b"] == at((1, 1), (2, 3), (3, 1))


def test_only_the_latest_steps_are_kept(polish, term, monkeypatch):
    monkeypatch.setattr(actions, "STEPS_KEPT", 1)
    polish.move(CLOSE_THE_GAP)
    polish.move(TO_FRIDAY)
    assert [polish.post("undo")[0] for _ in range(2)] == [200, 422]
