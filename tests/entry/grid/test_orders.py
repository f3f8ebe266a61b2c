from dataclasses import replace

import pytest
from django.urls import reverse

from solver.school import Slot
from tests.entry.grid.helpers import contracts_of, notice, swapped, unassigned_school
from tests.schools.factories import full_school, make_term
from timetabling.schools.editing import InvalidEdit, editing
from timetabling.schools.store import load_school


def test_a_click_takes_its_lessons_from_the_curriculum_unless_they_are_typed(grid, term):
    grid.send("give", "maths", "6a", teacher="ana")
    grid.send("give", "maths", "6b", teacher="ana", lessons=3)
    assert contracts_of(term) == [("maths", "6a", "ana", 5), ("maths", "6b", "ana", 3)]


def test_a_drag_is_one_edit_whose_number_is_for_the_classes_without_a_curriculum(grid, term):
    grid.send("give", "maths", "6a 7a extra", teacher="ana", lessons=2)
    assert [lessons for *_, lessons in contracts_of(term)] == [5, 4, 2]
    grid.client.post(reverse("undo_last", args=[term.pk]))
    assert contracts_of(term) == []


@pytest.mark.parametrize(
    ("action", "values", "after"),
    [
        ("replace", {"teacher": "bruno"}, [("bruno", 5)]),
        ("coteach", {"teacher": "bruno"}, [("ana bruno", 5)]),
        ("share", {"teacher": "bruno", "lessons": 2}, [("ana", 3), ("bruno", 2)]),
        ("add", {"teacher": "bruno", "lessons": 1}, [("ana", 5), ("bruno", 1)]),
        ("lessons", {"lessons": 4}, [("ana", 4)]),
        ("remove", {}, []),
    ],
)
def test_a_filled_cell_can_be_changed_before_the_page_has_heard_back(
    grid, term, action, values, after
):
    grid.send("give", "maths", "6a", teacher="ana")
    assert grid.send(action, "maths", "6a", **values).status_code == 200
    assert [contract[2:] for contract in contracts_of(term)] == after
    grid.client.post(reverse("undo_last", args=[term.pk]))
    assert contracts_of(term) == [("maths", "6a", "ana", 5)]


@pytest.mark.parametrize(
    ("action", "classes", "values", "cause"),
    [
        ("give", "extra", {"teacher": "ana"}, "Lessons: say how many"),
        ("give", "6b", {}, "Pick a teacher"),
        ("give", "6a 6b", {"teacher": "bruno"}, "Ana already has this in 6º A"),
        ("coteach", "6a", {"teacher": "ana"}, "Ana already teaches"),
        ("replace", "6a", {"teacher": "ana", "replaced": "bruno"}, "no longer has"),
        ("share", "6a", {"teacher": "vacancy", "lessons": 5}, "at least one"),
        ("lessons", "6a", {"lessons": 16}, "only 15 periods"),
        ("lessons", "6a", {"lessons": "five"}, "Lessons: Enter a whole number"),
        ("lessons", "6b", {"lessons": 1}, "choose one of its contracts"),
        ("paint", "6a", {}, "Action: "),
    ],
)
def test_a_bad_order_names_its_cause_and_changes_nothing(
    grid, term, action, classes, values, cause
):
    grid.send("give", "maths", "6a", teacher="ana")
    before = load_school(term)
    response = grid.send(action, "maths", classes, **values)
    assert response.status_code == 422
    assert cause in notice(response)
    assert load_school(term) == before


def test_shared_lessons_keep_their_classes_resources_rules_and_fixed_lessons(school, open_grid):
    data = full_school()
    fixed = frozenset({Slot(1, 0, 0), Slot(1, 0, 1), Slot(2, 0, 0)})
    joined = replace(data.contracts[0], fixed=fixed)
    term = make_term(school, replace(data, contracts=(joined, *data.contracts[1:])))
    grid = open_grid(term)
    grid.send("share", "maths", "6a", teacher=grid.id("teachers", "vacancy"), lessons=1)
    grid.send("share", "english", "6a", teacher="ana", lessons=1)
    after = load_school(term)
    kept, share, _, half, _ = after.contracts
    assert (kept.lessons, sum(kept.blocks), share.lessons) == (2, 2, 1)
    assert kept.fixed | share.fixed == fixed
    assert (share.classes, share.resources, share.tags) == (kept.classes, {"lab": 2}, kept.tags)
    assert half.groups == ("g2",)
    assert [target.key for target in after.rules[-1].targets] == ["divided", half.key]


def test_emptying_the_cell_of_a_joined_class_leaves_the_other_class_its_lessons(school, open_grid):
    term = make_term(school, full_school())
    open_grid(term).send("remove", "maths", "6a")
    assert load_school(term).contract["joined"].classes == ("6b",)


def test_a_divided_class_can_be_given_group_by_group(grid, term):
    grid.send("give", "history", "6c", teacher="ana")
    grid.send("regroup", "history", "6c", group="g1")
    grid.send("add", "history", "6c", group="g2", teacher="bruno", lessons=2)
    assert contracts_of(term) == [("history", "g1", "ana", 2), ("history", "g2", "bruno", 2)]
    grid.send("remove", "history", "6c", contract=term.contracts.first().pk)
    assert contracts_of(term) == [("history", "g2", "bruno", 2)]


def test_a_group_named_after_a_subject_gets_its_lessons_in_one_click(grid, term):
    term.groups.filter(key="g2").update(name="historia")
    grid.send("give", "history", "6b 6c", teacher="ana")
    assert contracts_of(term) == [("history", "6b", "ana", 2), ("history", "g2", "ana", 2)]


def test_a_vacancy_is_made_on_the_spot_and_undone_with_its_contract(grid, term):
    response = grid.send("add", "maths", "6a", teacher="vacancy", lessons=5)
    assert term.contracts.get().teachers.get().vacancy
    assert "Vacancy Matemática 1" in swapped(response)["grid-teachers"]
    grid.client.post(reverse("undo_last", args=[term.pk]))
    assert not term.teachers.filter(vacancy=True).exists()


def test_a_click_staffs_a_contract_whose_teacher_was_deleted(grid, term, editor, open_grid):
    grid.send("give", "maths", "6a", teacher="ana", lessons=3)
    with editing(term, editor, seen=None) as edit:
        term.teachers.get(key="ana").delete()
        edit.describe("Deleted Ana")
    open_grid(term).send("give", "maths", "6a", teacher="bruno")
    assert contracts_of(term) == [("maths", "6a", "bruno", 3)]
    assert "Deleted Ana" in notice(grid.send("give", "maths", "6a", teacher="bruno"))


def test_a_click_that_is_sent_twice_counts_once(grid, term):
    answers = [grid.send("give", "maths", "6a", teacher="ana") for _ in range(2)]
    assert [answer.status_code for answer in answers] == [200, 200]
    assert contracts_of(term) == [("maths", "6a", "ana", 5)]


def test_the_second_to_fill_an_empty_cell_is_told_and_shown_the_first(
    grid, term, open_grid, school_admin
):
    open_grid(term, school_admin).send("give", "maths", "6a", teacher="bruno")
    response = grid.send("give", "maths", "6a", teacher="ana")
    assert "Alice Alves changed this in the meantime" in notice(response)
    assert swapped(response)[grid.cell("maths", "6a")] == "Bruno 5"
    assert grid.send("give", "maths", "6b", teacher="ana").status_code == 200
    assert contracts_of(term) == [("maths", "6a", "bruno", 5), ("maths", "6b", "ana", 5)]


@pytest.mark.parametrize("action", ["replace", "coteach", "share", "add", "lessons", "remove"])
def test_a_cell_changed_from_another_page_is_never_overwritten(grid, term, open_grid, action):
    grid.send("give", "maths", "6a", teacher="ana")
    mine = open_grid(term, token="second")
    grid.send("lessons", "maths", "6a", lessons=4)
    assert mine.send(action, "maths", "6a", teacher="bruno", lessons=1).status_code == 409
    assert contracts_of(term) == [("maths", "6a", "ana", 4)]


def test_ids_of_another_school_or_class_are_not_found(grid, term, other_school):
    grid.send("give", "maths", "6a", teacher="ana")
    foreign = make_term(other_school, full_school())
    before = load_school(term), load_school(foreign)
    for values in (
        {"teacher": foreign.teachers.first().pk},
        {"contract": foreign.contracts.first().pk},
        {"group": foreign.groups.first().pk},
        {"group": "g1"},
    ):
        assert grid.send("regroup", "maths", "6a", **values).status_code == 404
    assert (load_school(term), load_school(foreign)) == before


@pytest.mark.parametrize(
    ("kind", "values", "table", "count"),
    [
        ("teacher", {"names": "Carla"}, "teachers", 3),
        ("subject", {"names": "Arte"}, "subjects", 3),
        ("class", {"names": "8º A-B", "shifts": "0"}, "classes", 7),
    ],
)
def test_teachers_subjects_and_classes_are_added_from_the_grid(
    school, open_grid, kind, values, table, count
):
    term = make_term(school, unassigned_school())
    client, url = open_grid(term).client, reverse("grid_add", args=[term.pk, kind])
    assert "errorlist" in client.post(url, {"names": ""}).text
    response = client.post(url, values, headers={"HX-Request": "true"})
    assert "grid-added" in response["HX-Trigger"]
    assert getattr(term, table).count() == count


@pytest.mark.parametrize("fault", [{"fixed": [[9, 0, 0]]}, {"blocks": [0]}, {"lessons": 3720}])
def test_an_edit_of_contracts_alone_is_still_validated(school, editor, fault):
    term = make_term(school, "maneco")
    with pytest.raises(InvalidEdit), editing(term, editor, seen=None):
        term.contracts.update(**fault)
