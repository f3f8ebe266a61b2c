import pytest

from tests.schools.factories import make_term
from timetabling.schools.store import load_school


@pytest.fixture
def vacancy(visit, term):
    visit(term, "new_vacancy", subject=term.subjects.get(key="maths").pk)
    post = term.teachers.get(vacancy=True)
    term.contracts.get(key="maths-6a").teachers.set([post])
    term.contracts.get(key="history-6a").teachers.add(post)
    return post


def test_a_pasted_list_makes_teachers_with_people_and_subjects(visit, term):
    page = visit(term, "teachers", names="Carla Dias\tc@example.org\tmatematica, Física\t20\nAna")
    carla = term.teachers.get(name="Carla Dias")
    assert (carla.short_name, carla.contracted_lessons) == ("Carla", 20)
    assert (carla.person.name, carla.person.email) == ("Carla Dias", "c@example.org")
    assert [subject.name for subject in carla.subjects.all()] == ["Matemática", "Física"]
    assert "Line 2: Ana is already listed" in page.text


def test_one_unreadable_line_keeps_the_whole_list_in_the_form(visit, term):
    page = visit(term, "teachers", names="Carla\nDavi\tRobótica")
    assert "Line 2: “Robótica”" in page.context["form"].errors["names"][0]
    assert "Carla\nDavi\tRobótica</textarea>" in page.text
    assert term.teachers.count() == 2

    visit(term, "teachers", names="Carla\nDavi\tRobótica", any_subject="on")
    assert term.teachers.get(name="Davi").subjects.get().name == "Robótica"


def test_the_list_sets_the_load_against_the_contracted_lessons(visit, term):
    page = visit(
        term, "edit_teacher", term.teachers.get(key="ana").pk, name="Ana", contracted_lessons=4
    )
    assert [(row.load, row.excess) for row in page.context["rows"]] == [(6, 2), (6, 0)]


def test_a_corrected_name_keeps_the_person_and_a_replacement_does_not(visit, term):
    ana = term.teachers.get(key="ana")
    visit(term, "edit_teacher", ana.pk, name="Ana Lima", email="ana@example.org")
    ana.person.refresh_from_db()
    assert (term.teachers.get(key="ana").person, ana.person.name) == (ana.person, "Ana Lima")

    kept = {"short_name": "Ana", "email": "ana@example.org"}
    visit(term, "edit_teacher", ana.pk, name="Carla Dias", replaced="on", **kept)
    carla = term.teachers.get(key="ana")
    assert (carla.short_name, carla.email, carla.person.name) == ("Carla", "", "Carla Dias")
    assert carla.person != ana.person


def test_vacancies_are_numbered_and_have_no_person(visit, term, vacancy):
    visit(term, "new_vacancy", subject=term.subjects.get(key="maths").pk)
    assert list(term.teachers.filter(vacancy=True).values_list("name", "person")) == [
        ("Vacancy Matemática 1", None),
        ("Vacancy Matemática 2", None),
    ]


def test_a_new_hire_becomes_the_vacancy(visit, term, vacancy):
    visit(term, "fill_vacancy", vacancy.pk, name="Carla Dias", email="c@example.org")
    carla = term.teachers.get(key=vacancy.key)
    assert (carla.vacancy, carla.short_name, carla.person.email) == (
        False,
        "Carla",
        "c@example.org",
    )
    assert carla.contracts.count() == 2


def test_an_existing_teacher_takes_over_a_vacancy_even_where_they_co_teach(visit, term, vacancy):
    visit(term, "fill_vacancy", vacancy.pk, teacher=term.teachers.get(key="bruno").pk)
    school = load_school(term)
    assert list(school.teacher) == ["ana", "bruno"]
    assert (
        school.contract["maths-6a"].teachers == school.contract["history-6a"].teachers == ("bruno",)
    )


def test_a_vacancy_is_not_filled_from_another_school(visit, term, vacancy, other_school):
    page = visit(
        term, "fill_vacancy", vacancy.pk, teacher=make_term(other_school).teachers.first().pk
    )
    assert list(page.context["form"].errors) == ["teacher"]


def test_a_real_teacher_cannot_be_filled(visit, term):
    page = visit(term, "fill_vacancy", term.teachers.get(key="ana").pk, name="Carla")
    assert "already been filled" in page.text


@pytest.mark.parametrize(
    ("fields", "said"),
    [
        ({"name": "Ana", "contracted_lessons": 9}, "Changed the teacher Ana"),
        ({"name": "Anna"}, "Renamed the teacher Ana to Anna"),
        ({"name": "Joana", "replaced": "on"}, "Joana took over from Ana"),
    ],
)
def test_the_history_keeps_a_teachers_former_name(visit, term, fields, said):
    visit(term, "edit_teacher", term.teachers.get(key="ana").pk, **fields)
    assert str(term.changes.last()) == said
