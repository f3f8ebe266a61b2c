from collections import Counter
from dataclasses import replace

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from solver.evaluate import evaluate
from solver.rules.catalog import NEW_SCHOOL_RULES
from solver.school import Ref, Slot
from solver.search.options import Options
from solver.search.solve import solve
from tests.schools.factories import make_term, repeated, small_school
from timetabling.entry.meetings.changes import set_planning_share
from timetabling.schools.copying import copy_term
from timetabling.schools.editing import editing, undo
from timetabling.schools.lessons import set_lessons
from timetabling.schools.models import Subject
from timetabling.schools.store import load_school
from timetabling.timetables.lessons import Lessons
from timetabling.timetables.week_grid import week_grid


@pytest.fixture
def term(school):
    return make_term(school, replace(small_school(), rules=NEW_SCHOOL_RULES))


@pytest.fixture
def post(term, editor, client_of):
    client = client_of(editor)

    def send(route, *ids, **values):
        return client.post(reverse(route, args=[term.pk, *ids]), values, follow=True)

    return send


def ids(rows, *keys):
    return [rows.get(key=key).pk for key in keys]


def planning(term):
    contracts = term.contracts.filter(planning_time=True)
    return sorted(contracts.values_list("teachers__name", "lessons"))


def taught(term):
    return [subject.key for subject in Subject.taught(term)]


def change(term, user, action, seen=None):
    with editing(term, user, seen=seen) as edit:
        edit.describe("Changed")
        action()
    return edit.change


def resize(term, key, lessons):
    return lambda: set_lessons(term.contracts.get(key=key), lessons)


def test_an_areas_meeting_brings_its_teachers_in_one_step(term, post):
    term.teachers.create(name="Carla").subjects.add(*ids(term.subjects, "maths"))
    page = post("meetings", subjects=ids(term.subjects, "maths"), periods=2)
    school = load_school(term)
    meeting = school.contracts[-1]
    assert [school.teacher[key].name for key in meeting.teachers] == ["Ana", "Carla"]
    assert (meeting.classes, meeting.blocks, meeting.blocks_required) == ((), (2,), True)
    assert "Meeting: Matemática" in page.text
    assert "Never available together" not in page.text
    assert taught(term) == ["maths", "history"]


def test_a_meeting_of_nobody_is_refused_and_keeps_its_name(term, post):
    page = post("meetings", name="Conselho <b>", periods=1)
    assert "Choose the subjects or teachers" in page.text
    assert 'value="Conselho &lt;b&gt;"' in page.text
    assert term.contracts.count() == 4


def test_a_meeting_without_a_common_time_is_flagged(term, post):
    odd_periods = [[day, 0, period] for day in range(5) for period in (1, 3)]
    term.teachers.filter(key="ana").update(unavailable=odd_periods)
    page = post("meetings", teachers=ids(term.teachers, "ana", "bruno"), periods=2)
    assert "Never available together" in page.text


@pytest.mark.parametrize("kind", ["contract", "teacher"])
def test_a_meetings_name_goes_with_it(term, post, kind):
    post("meetings", teachers=ids(term.teachers, "ana"), periods=1)
    item = term.contracts.last() if kind == "contract" else term.teachers.get(key="ana")
    post("delete_item", kind, item.pk)
    assert [subject.key for subject in term.subjects.all()] == ["maths", "history"]


def test_planning_time_is_switched_on_and_off_in_one_step(term, post):
    before = load_school(term)
    post("planning_time", share=50)
    assert planning(term) == [("Ana", 3), ("Bruno", 3)]
    assert taught(term) == ["maths", "history"]
    post("planning_time", share=20)
    assert planning(term) == [("Ana", 2), ("Bruno", 2)]
    post("planning_time", off="")
    assert load_school(term) == before


def test_planning_time_follows_loads_and_teachers_but_not_meetings(term, post, editor):
    post("planning_time", share=50)
    post("meetings", teachers=ids(term.teachers, "ana"), periods=4)
    change(term, editor, resize(term, "history-6a", 6))
    assert planning(term) == [("Ana", 3), ("Bruno", 5)]
    contract = term.contracts.get(key="maths-6a")
    change(term, editor, lambda: contract.teachers.set([term.teachers.create(name="Carla")]))
    assert planning(term) == [("Ana", 2), ("Bruno", 5), ("Carla", 2)]
    change(term, editor, term.teachers.get(name="Bruno").delete)
    assert planning(term) == [("Ana", 2), ("Carla", 2)]


def test_whoever_takes_over_all_of_anothers_contracts_has_one_planning_time(term, post, editor):
    post("planning_time", share=50)
    ana, bruno = term.teachers.all()
    change(term, editor, lambda: (bruno.contract_links.update(teacher=ana), bruno.delete()))
    assert planning(term) == [("Ana", 6)]


def test_a_teachers_own_amount_holds_until_it_is_cleared(term, post, editor):
    post("planning_time", share=50)
    (ana,) = ids(term.teachers, "ana")
    post("teacher_planning", ana, periods=9)
    change(term, editor, resize(term, "maths-6a", 1))
    assert post("teacher_planning", ana, periods="many").status_code == 422
    assert planning(term) == [("Ana", 9), ("Bruno", 3)]
    post("teacher_planning", ana, periods="")
    assert planning(term) == [("Ana", 2), ("Bruno", 3)]


def test_planning_time_that_does_not_fit_is_left_out_and_said(term, post, editor):
    post("planning_time", share=50)
    ana = term.teachers.filter(key="ana")
    three_days = [[day, 0, period] for day in range(3) for period in range(4)]
    away = change(term, editor, lambda: ana.update(unavailable=three_days))
    assert planning(term) == [("Ana", 2), ("Bruno", 3)]
    page = post("planning_time", share=50).text
    assert "1 teacher has too few available periods" in page
    assert "1 left out" in page
    undo(term, away, editor)
    assert planning(term) == [("Ana", 3), ("Bruno", 3)]


def test_two_people_change_one_load_without_conflict_and_undo_apart(
    term, post, editor, school_admin
):
    post("planning_time", share=50)
    term.refresh_from_db()
    seen = term.revision
    first = change(term, editor, resize(term, "maths-6a", 5), seen)
    change(term, school_admin, resize(term, "maths-6b", 7), seen)
    assert planning(term)[0] == ("Ana", 6)
    undo(term, first, editor)
    assert planning(term)[0] == ("Ana", 5)


def test_scattered_planning_time_costs_nothing_but_scattered_lessons_do(term, post):
    post("planning_time", share=50)
    school, apart = load_school(term), frozenset({Slot(0, 0, 0), Slot(0, 0, 2)})
    planned = term.contracts.filter(planning_time=True).first().key

    def splits(contract):
        found = evaluate(school, {contract: apart}).violations
        return sum(violation.rule == "split" for violation in found)

    assert (splits(planned), splits("maths-6a")) == (0, 1)


def test_a_term_imported_with_planning_time_can_switch_it_on_again(term, post, school, editor):
    post("planning_time", share=50)
    again = make_term(school, load_school(term), name="Imported")
    with editing(again, editor, seen=None) as edit:
        set_planning_share(edit, 20)
    assert len({rule.key for rule in load_school(again).rules if rule.kind == "split"}) == 2


def test_a_copied_term_keeps_following_loads(term, post, editor):
    post("planning_time", share=50)
    copy = copy_term(term, "2028")
    change(copy, editor, resize(copy, "maths-6a", 5))
    assert (planning(copy)[0], planning(term)[0]) == (("Ana", 4), ("Ana", 3))


def test_queries_do_not_grow_with_the_school(school, editor, client_of):
    def queries(times):
        term = make_term(school, repeated(small_school(), times), name=str(times))
        client, url = client_of(editor), reverse("planning_time", args=[term.pk])
        with CaptureQueriesContext(connection) as made:
            for share in (50, 20):
                assert client.post(url, {"share": share}, follow=True).status_code == 200
        return len(made)

    assert queries(1) == queries(4)


def test_the_solver_schedules_both_and_a_teachers_week_shows_them(term, post):
    term.teachers.create(name="Carla")
    term.teachers.filter(key="ana").update(unavailable=[[0, 0, period] for period in range(4)])
    post("planning_time", share=50)
    post("meetings", name="Conselho", subjects=ids(term.subjects, "maths", "history"), periods=2)
    school = load_school(term)

    result = solve(school, {}, Options(iterations=200, seed=1))

    assert result.evaluation.complete
    lessons, ana = Lessons(school, result.timetable), Ref("teacher", "ana")
    assert (week_grid(lessons, ana).placed, week_grid(lessons, ana).missing) == (6, 0)
    week = lessons.of(ana)
    shown = Counter((lesson.subject, lesson.lines) for (lesson,) in week.values())
    assert (shown["Planning time", ()], shown["Conselho", ("Bruno",)]) == (3, 2)
    first, second = sorted(result.timetable[school.contracts[-1].key])
    assert second == first._replace(period=first.period + 1)
    assert first.day != 0


def test_planning_times_rules_do_not_offer_to_keep_it_together(term, post, editor, client_of):
    post("planning_time", share=50)
    for planned in (True, False):
        contract = term.contracts.filter(planning_time=planned).first()
        page = client_of(editor).get(reverse("contract_rules", args=[term.pk, contract.pk]))
        assert ("split" in [form.kind for form, _ in page.context["rows"]]) != planned
