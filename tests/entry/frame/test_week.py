from dataclasses import replace
from datetime import date

import pytest

from solver.errors import InputError
from solver.school import Day, Slot
from solver.validate import validate_week
from tests.entry.frame.steps import change_week, filled, page_of, url, words
from tests.schools.factories import SCHOOL_FILES, make_term
from tests.timetables.factories import FULL, at, make_draft
from timetabling.entry.starting import start_term
from timetabling.schools.editing import CannotUndo, InvalidEdit, editing, undo
from timetabling.schools.store import load_school
from timetabling.timetables import store
from timetabling.timetables.shown import as_draft
from timetabling.wording.week import clock


@pytest.fixture
def new(school):
    return start_term(school, "2028")


def hours(bell, shift):
    return [f"{clock(start)}-{clock(end)}" for s, _, start, end in bell.times if s == shift]


def draft_of(term):
    return as_draft(store.current_draft(term)).placements


def mark(term, user, seen=None):
    with editing(term, user, seen=seen) as edit:
        edit.describe("Marked Ana")
        edit.term.teachers.filter(key="ana").update(unavailable=[[0, 0, 1]])


def test_presets_add_shifts_with_their_times_and_a_short_saturday(client, new):
    change_week(
        client,
        new,
        days=[*"01234", "weekday5"],
        use_afternoon="on",
        use_evening="on",
        open_weekday5_morning=4,
        open_weekday5_afternoon=0,
        open_weekday5_evening=0,
    )
    week, bell = new.week, new.bells.get()
    assert [day.weekday for day in week.days] == [0, 1, 2, 3, 4, 5]
    assert [(s.name, s.periods) for s in week.shifts] == [
        ("Morning", 5),
        ("Afternoon", 5),
        ("Evening", 4),
    ]
    assert set(week.slots()) - week.closed >= {Slot(5, 0, 3), Slot(4, 2, 3)}
    assert len(week.closed) == 1 + 5 + 4
    assert hours(bell, 2) == ["19:00-19:45", "19:45-20:30", "20:40-21:25", "21:25-22:10"]
    assert bell.breaks == [[0, 2], [1, 2], [2, 1]]


def test_a_shift_of_ones_own_takes_its_place_by_the_clock(client, new):
    own = {"use_new-shift": "on", "name_new-shift": "Almoço", "periods_new-shift": 1}
    change_week(client, new, use_afternoon="on", other_start="11:40", **own)
    assert [shift.name for shift in new.week.shifts] == ["Morning", "Almoço", "Afternoon"]
    assert hours(new.bells.get(), 1) == ["11:40-12:30"]


def test_a_longer_shift_gets_times_and_says_that_it_delays_the_next(client, new):
    change_week(client, new, use_afternoon="on")
    assert "a later shift is delayed" in words(change_week(client, new, periods_morning=7))
    bell = new.bells.get()
    assert (hours(bell, 0)[-1], hours(bell, 1)[0]) == ("12:20-13:10", "13:10-14:00")


@pytest.mark.parametrize(
    ("changes", "error"),
    [
        ({"days": None}, "Choose at least one day."),
        ({"use_morning": None}, "Choose at least one shift."),
        ({"periods_morning": ""}, "This field is required."),
        ({"open_0_morning": 6}, "Monday cannot have more periods than the shift’s 5."),
        ({"days": ["0"], "open_0_morning": 0}, "Leave at least one period"),
        ({"use_evening": "on", "periods_evening": 9}, "past midnight"),
        ({"use_evening": "on", "name_evening": "Kept"}, "Two shifts have this name."),
    ],
)
def test_a_bad_week_is_refused_with_what_was_typed(client, new, changes, error):
    before = load_school(new)
    answer = change_week(client, new, name_morning="Kept", **changes)
    assert error in words(answer)
    assert filled(answer)["name_morning"] == ["Kept"]
    assert load_school(new) == before


@pytest.mark.parametrize("key", SCHOOL_FILES)
def test_renaming_a_shift_of_an_imported_school_changes_nothing_else(client, school, key):
    term = make_term(school, key)
    before = load_school(term)
    assert change_week(client, term, name_0="Cedo").status_code == 302
    shifts = (replace(before.week.shifts[0], name="Cedo"), *before.week.shifts[1:])
    assert load_school(term) == replace(before, week=replace(before.week, shifts=shifts))


def test_removing_monday_says_what_goes_and_changes_nothing_until_confirmed(client, term):
    term.calendar_days.create(date=date(2027, 3, 6), follows_day=0)
    make_draft(term, FULL)
    before = load_school(term)
    address = url("week", term)
    answer = client.post(address, filled(client.get(address), days=["1", "2"]))
    for said in (
        "3 lessons of the draft timetable lose their place",
        "Inglês · Inglês · Vaga Inglês 1 (2)",
        "4 availability marks are removed",
        "1 date that follows a removed day",
    ):
        assert said in words(answer)
    assert load_school(term) == before

    more = client.post(address, filled(answer, "week-confirm", days=["2"]))
    assert "1 fixed lesson is no longer fixed" in words(more)
    assert load_school(term) == before


def test_removing_monday_leaves_all_else_on_its_own_day(client, term, editor):
    term.calendar_days.create(date=date(2027, 3, 6), follows_day=0)
    term.calendar_days.create(date=date(2027, 3, 13), follows_day=2)
    make_draft(term, FULL)
    before = load_school(term)
    change_week(client, term, days=["1", "2"])
    after = load_school(term)
    assert after.teacher["bruno"].unavailable == set()
    assert after.teacher["bruno"].undesired == after.resource["lab"].undesired == {Slot(0, 1, 1)}
    assert after.contract["joined"].fixed == at((0, 0))
    assert after.week.closed == at((1, 0), (1, 1), shift=1)
    assert after.school_class["6a"].sync_groups == {1: 2}
    assert [(d.date.day, d.follows_day) for d in term.calendar_days.all()] == [(13, 1)]
    assert draft_of(term) == {"joined": at((0, 0), (0, 1), (1, 0))}

    undo(term, term.changes.last(), editor)
    assert (load_school(term), draft_of(term)) == (before, FULL)


def test_removing_the_morning_while_renaming_moves_nothing_to_another_shift(client, term):
    make_draft(term, {**FULL, "meeting": at((0, 1), shift=1)})
    answer = change_week(client, term, use_0=None, name_1="Manhã", use_evening="on")
    after = load_school(term)
    assert "1 class is left without a shift" in words(answer)
    assert draft_of(term) == {"meeting": at((0, 1))}
    assert (after.subject["maths"].unavailable, after.subject["maths"].undesired) == (
        set(),
        at((1, 1)),
    )
    assert [c.shifts for c in after.classes] == [None, {0}]


def test_an_earlier_shift_and_day_push_nothing_out_of_place(client, new, school):
    change_week(client, new, days=[*"1234"], use_morning=None, use_afternoon="on")
    new.teachers.create(name="Ana", unavailable=[[0, 0, 2]])
    new.classes.create(name="6º A")
    assert change_week(client, new, days=["weekday0", *"1234"], use_morning="on").status_code == 302
    assert new.teachers.get().unavailable == [[1, 1, 2]]
    assert new.classes.get().shifts == [1]
    assert hours(new.bells.get(), 1)[0] == "13:00-13:50"


def test_closing_a_period_takes_its_lessons_out_of_the_draft(client, term):
    make_draft(term, FULL)
    assert "1 lesson of the draft" in words(change_week(client, term, open_0_0=3))
    assert draft_of(term).keys() == {"joined", "divided"}


def test_marks_painted_on_a_page_with_the_old_week_are_refused(client, term, school_admin):
    seen = term.revision
    change_week(client, term, days=["1", "2"])
    with pytest.raises(InvalidEdit, match="Edu Esteves changed the week"):
        mark(term, school_admin, seen)


def test_undo_never_carries_marks_across_a_change_of_the_week(client, term, editor):
    client.post(url("delete_item", term, "resource", term.resources.get().pk))
    change_week(client, term, days=["1", "2"])
    deletion, reshaping = term.changes.all()
    with pytest.raises(CannotUndo, match="Changed the week"):
        undo(term, deletion, editor)
    mark(term, editor)
    with pytest.raises(CannotUndo, match="Marked Ana"):
        undo(term, reshaping, editor)


@pytest.mark.parametrize("key", ["1", "a b"])
def test_a_days_key_is_plain_and_unique(term, key):
    with pytest.raises(InputError, match="bad_week_key"):
        validate_week(replace(term.week, days=(Day(key=key), Day(), Day())))


@pytest.mark.parametrize(
    ("changes", "field", "error"),
    [
        ({"start_0_1": "07:40"}, "start_0_1", "before the previous period ends, at 07:50"),
        ({"end_0_4": "09:00"}, "end_0_4", "must end after it starts"),
        ({"end_0_2": ""}, "end_0_2", "its times, or none of them"),
        ({"start_0_0": "25:00"}, "start_0_0", "Enter a valid time"),
        ({"start_1_0": "11:00"}, "start_1_0", "before the previous period ends, at 11:30"),
    ],
)
def test_a_bell_refuses_times_that_cannot_be(client, new, changes, field, error):
    change_week(client, new, use_afternoon="on")
    address, before = url("bell", new, new.bells.get().pk), new.bells.get().times
    answer = client.post(address, filled(client.get(address), "bell-save", **changes))
    assert error in page_of(answer).get_element_by_id(f"id_{field}_error").text_content()
    assert new.bells.get().times == before


def test_a_further_bell_starts_as_the_first_and_takes_its_classes(client, new, term):
    small, _ = (new.classes.create(name=name) for name in ("1º A", "9º A"))
    address = url("new_bell", new)
    values = filled(client.get(address), "bell-save", name="Pequenos", end_0_4="11:15")
    foreign = client.post(address, values | {"classes": [term.classes.first().pk]})
    assert "Select a valid choice" in words(foreign)
    client.post(address, values | {"classes": [small.pk]})
    bell = new.bells.get(name="Pequenos")
    assert (hours(bell, 0)[3:], bell.breaks) == (["09:50-10:40", "10:40-11:15"], [[0, 2]])
    assert list(bell.classes.all()) == [small]
