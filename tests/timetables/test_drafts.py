from dataclasses import replace

import pytest
from django.urls import reverse

from solver.school import Day, Ref, Teacher
from tests.schools.factories import make_term, small_school
from tests.timetables.factories import (
    WITH_GAPS,
    at,
    make_draft,
    parsed,
    school_that_minds_gaps,
    text_of,
)
from timetabling.publishing import versions
from timetabling.schools.store import load_school, save_school
from timetabling.timetables import store
from timetabling.timetables.differences import Differences
from timetabling.timetables.shown import Shown

NO_GAPS = WITH_GAPS | {"maths-6b": at((0, 1), (1, 1), (2, 1))}


@pytest.fixture
def term(school):
    return make_term(school, school_that_minds_gaps())


@pytest.fixture
def client(client_of, editor):
    return client_of(editor)


def act(client, action, timetable, **data):
    url = reverse(f"timetable-{action}", args=[timetable.term_id, timetable.pk])
    return client.post(url, data, follow=True)


def names(response):
    return [text_of(name) for name in parsed(response).find_class("name")]


def publish(term, user):
    return versions.publish(store.current_draft(term), term.revision, term.school.today(), user)


def test_a_named_copy_keeps_the_lessons_and_locks_to_go_back_to(term, client):
    draft, locks = make_draft(term), [["class", "6a", "", "", 0]]
    store.save_edit(draft, load_school(term), WITH_GAPS, locks=locks)
    assert names(act(client, "copy", draft, name="Plan B")) == ["Draft 1", "Plan B"]
    store.save_edit(draft, load_school(term), NO_GAPS, locks=[])

    act(client, "restore", term.timetables.get(name="Plan B"))
    current = store.current_draft(term)
    assert (store.placements_of(current), current.locks) == (WITH_GAPS, locks)
    assert store.placements_of(term.timetables.get(pk=draft.pk)) == NO_GAPS
    assert names(act(client, "rename", draft, name="No gaps")) == ["Plan B", "No gaps"]
    assert names(act(client, "delete", draft)) == ["Plan B"]


@pytest.mark.parametrize(("name", "error"), [(" ", "required"), ("x" * 101, "at most 100")])
def test_a_bad_name_is_refused_with_the_reason(term, client, name, error):
    draft = make_draft(term)
    assert error in act(client, "copy", draft, name=name).text
    assert error in act(client, "rename", draft, name=name).text
    assert term.timetables.get().name == ""


def test_the_current_draft_and_published_versions_cannot_be_deleted(term, client, editor):
    draft = make_draft(term)
    version = publish(term, editor)
    assert "Switch to another one first" in act(client, "delete", draft).text
    assert "published cannot be deleted" in act(client, "delete", version).text
    assert act(client, "rename", version, name="Other").status_code == 404
    assert term.timetables.count() == 2


def test_even_a_withdrawn_version_is_restored_as_a_copy(term, client, editor):
    draft = make_draft(term)
    version = publish(term, editor)
    versions.withdraw(version)
    store.save_edit(draft, load_school(term), NO_GAPS)
    assert "“Copy of Version of" in act(client, "restore", version).text
    copy = store.current_draft(term)
    assert (store.placements_of(copy), copy.valid_from, copy.withdrawn) == (WITH_GAPS, None, None)
    assert term.timetables.get(pk=version.pk).withdrawn


def compare(client, term, **query):
    return parsed(client.get(reverse("compare", args=[term.pk]), query, follow=True))


def rows(page, table):
    return [list(map(text_of, row)) for row in page.xpath(f"//*[@id='{table}']/tbody/tr")]


def marked(page, side):
    """The period and day of each marked cell."""
    lines = page.get_element_by_id(f"side-{side}").find_class("slots")
    return [
        (period, day)
        for period, line in enumerate(lines)
        for day, cell in enumerate(line.findall("td"))
        if "marked" in cell.classes
    ]


def test_comparing_opens_on_a_class_that_differs_and_marks_and_lists_the_lessons(term, client):
    make_draft(term)
    make_draft(term, NO_GAPS)
    page = compare(client, term)
    summary = text_of(page.get_element_by_id("comparison-summary"))
    assert summary == "Moves 1 lesson, affects 1 teacher"
    assert page.get_element_by_id("timetable-key").value == "6b"
    assert (marked(page, "before"), marked(page, "after")) == ([(3, 1)], [(1, 1)])
    assert rows(page, "differences") == [
        ["6º B · Matemática", "Ana", "Tuesday, period 4", "Tuesday, period 2"]
    ]
    assert [row[1:] for row in rows(page, "rule-changes")] == [["2", "-2 0"]]
    assert not marked(compare(client, term, view="teacher", key="bruno"), "after")


def test_the_whole_school_compares_those_that_differ_row_above_row(term, client):
    make_draft(term)
    make_draft(term, NO_GAPS)
    for key, name in (("class", "6º B"), ("teacher", "Ana")):
        page = compare(client, term, view="school", key=key)
        assert [
            (text_of(row[0]), row.xpath("td[contains(@class, 'marked')]/@data-slot"))
            for row in page.xpath("//*[@id='compared-school']//tbody/tr")
        ] == [(f"{name} Before", ["1.0.3"]), (f"{name} After", ["1.0.1"])]


def test_comparing_needs_two_timetables(term, client):
    make_draft(term)
    assert "Comparing takes two timetables" in text_of(compare(client, term))


def test_a_version_compares_with_a_draft_whose_teacher_has_changed(term, client, editor):
    make_draft(term)
    publish(term, editor)
    school = small_school()
    first, *rest = school.contracts
    teachers = (*school.teachers, Teacher(key="carla", name="Carla"))
    contracts = (replace(first, teachers=("carla",)), *rest)
    save_school(term, replace(school, teachers=teachers, contracts=contracts))
    page = compare(client, term, view="teacher", key="carla")
    summary = text_of(page.get_element_by_id("comparison-summary"))
    assert summary == "Reassigns 3 lessons, affects 2 teachers"
    assert rows(page, "differences")[0][1] == "Ana → Carla"
    assert "Not in this timetable" in text_of(page.get_element_by_id("side-before"))
    assert len(marked(page, "after")) == 3


def test_lessons_are_followed_by_their_day_when_the_week_changes():
    school = small_school()
    days = tuple(Day(key=str(day), weekday=day) for day in range(1, 5))
    shorter = replace(school, week=replace(school.week, days=days))
    fitted = store.fit(shorter, WITH_GAPS, school.week)
    fitted = {**fitted, "maths-6a": fitted["maths-6a"] | at((3, 0))}
    differences = Differences(Shown(school, WITH_GAPS), Shown(shorter, fitted))
    assert differences.summary == "Moves 1 lesson, takes out 3 lessons, affects 2 teachers"
    before, after = differences.marks()
    assert before[Ref("class", "6a")] == at((0, 0), (0, 1))
    assert after[Ref("class", "6a")] == at((3, 0))
