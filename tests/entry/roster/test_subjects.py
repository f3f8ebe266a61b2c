import json

import pytest

from timetabling.schools.store import load_school


@pytest.fixture
def sixth(visit, term):
    visit(term, "make_grades", confirmed="1")
    return term.grades.get()


@pytest.fixture
def type_maths(visit, term, sixth):
    def send(text, grade=sixth, **fields):
        cells = json.dumps([[grade.pk, term.subjects.get(key="maths").pk, text]])
        return visit(term, "curriculum", cells=cells, **fields)

    return send


def maths_lessons(term):
    return [contract.lessons for contract in term.contracts.filter(subject__key="maths")]


def test_picked_and_pasted_subjects_are_added_once_with_short_names(visit, term):
    page = visit(term, "subjects", usual=["Art"], names="Artes\nRobótica")
    assert list(term.subjects.values_list("name", "short_name"))[2:] == [
        ("Art", "Art"),
        ("Robótica", "Robó"),
    ]
    assert "Art is already listed" in page.text


def test_a_short_name_cannot_be_used_twice(visit, term):
    maths, history = term.subjects.all()
    visit(term, "edit_subject", maths.pk, name=maths.name)
    page = visit(term, "edit_subject", history.pk, name=history.name, short_name="mat")
    assert list(page.context["form"].errors) == ["short_name"]


def test_subjects_join_and_leave_a_group(visit, term):
    maths, history = term.subjects.all()
    visit(term, "edit_subject", maths.pk, name=maths.name, apart_from=[history.pk])
    assert [subject.group for subject in term.subjects.all()] == [1, 1]
    visit(term, "edit_subject", history.pk, name=history.name)
    assert [subject.group for subject in term.subjects.all()] == [0, 0]


def test_totals_are_set_against_the_periods_that_the_classes_attend(term, type_maths):
    term.classes.filter(key="6b").update(unavailable=[[0, 0, 0], [0, 0, 1]])
    page = type_maths("16")
    assert "<b>19</b>/18" in page.text
    assert "1 over" in page.text


@pytest.mark.parametrize("known_by", ["name", "contracts"])
def test_subjects_taken_side_by_side_count_once_in_the_total(term, visit, sixth, known_by):
    def total():
        return visit(term, "subjects").context["totals"][0].lessons

    term.contracts.all().delete()
    subjects = list(term.subjects.all())
    lessons = list(sixth.curriculum.values_list("lessons", flat=True))
    for school_class in term.classes.all():
        assert total() == sum(lessons)  # while any class of the grade is whole
        term.classes.filter(pk=school_class.pk).update(parts=2)
        for part, subject in enumerate(subjects):
            name = subject.name.upper() if known_by == "name" else f"Half {part}"
            group = school_class.groups.create(term=term, name=name, parts=[part])
            if known_by == "contracts":
                term.contracts.create(subject=subject, lessons=1).groups.add(group)
    assert total() == max(lessons)


def test_an_emptied_cell_leaves_the_curriculum(term, type_maths):
    type_maths("")
    assert load_school(term).grades[0].curriculum == {"history": 3}


@pytest.mark.parametrize("text", ["x", "-2", "2,5", "21", "²"])
def test_a_bad_number_names_its_cell(term, type_maths, text):
    page = type_maths(text)
    assert page.status_code == 422
    assert "in Year 6: type a whole number from 0 to 20" in page["Sineta-Notice"]
    assert load_school(term).grades[0].curriculum["maths"] == 3


def test_a_number_that_someone_else_changed_is_not_overwritten(term, type_maths):
    term.refresh_from_db()
    type_maths("4", seen=term.revision, page_token="one")
    assert type_maths("5", seen=term.revision, page_token="two").status_code == 409
    assert load_school(term).grades[0].curriculum["maths"] == 4


def test_another_terms_grade_is_refused(other_school, type_maths):
    foreign = other_school.terms.create(name="2027").grades.create(name="6º")
    assert type_maths("4", foreign).status_code == 422
    assert not foreign.curriculum.exists()


def test_contracts_follow_the_curriculum_only_when_asked(visit, term, type_maths):
    term.contracts.update(blocks=[2, 1])
    assert "Update 2 contracts" in type_maths("4").text
    assert maths_lessons(term) == [3, 3]
    page = visit(term, "align_contracts", confirmed="1")
    assert maths_lessons(term) == [4, 4]
    assert sum(term.contracts.get(key="maths-6a").blocks) == 4
    assert "Contracts differ" not in page.text


def test_shared_lessons_are_listed_and_left_alone(visit, term, type_maths):
    shared = term.contracts.create(subject=term.subjects.get(key="maths"), lessons=2)
    shared.classes.add(term.classes.get(key="6a"))
    assert "6º A: 5 → 4 (shared or joined" in type_maths("4").text
    visit(term, "align_contracts", confirmed="1")
    assert maths_lessons(term) == [3, 4, 2]


def test_groups_side_by_side_each_count_against_the_curriculum(visit, term, sixth):
    first = term.classes.get(key="6a")
    visit(term, "divide_classes", groups="Lab 1, Lab 2", classes=[first.pk])
    term.contracts.filter(key="maths-6a").delete()
    for group in first.groups.all():
        term.contracts.create(subject=term.subjects.get(key="maths"), lessons=3).groups.add(group)
    assert "Contracts differ" not in visit(term, "subjects").text


def test_a_copied_curriculum_replaces_the_targets(visit, term, sixth):
    seventh = term.grades.create(name="7º")
    seventh.curriculum.create(subject=term.subjects.create(name="Arte"), lessons=1)
    visit(term, "copy_curriculum", source=sixth.pk, targets=[seventh.pk])
    assert load_school(term).grades[1].curriculum == {"maths": 3, "history": 3}
