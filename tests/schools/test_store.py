from dataclasses import replace

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from solver.validate import validate
from tests.schools.factories import (
    SCHOOL_FILES,
    full_school,
    make_term,
    repeated,
    school_from_file,
    small_school,
)
from timetabling.schools.models import Teacher, Term
from timetabling.schools.store import load_school, loading, save_school
from timetabling.schools.store.rows import TABLES, read_rows


@pytest.mark.parametrize("key", [*SCHOOL_FILES, "full"])
def test_a_school_comes_back_as_it_was_saved(school, key):
    data = full_school() if key == "full" else school_from_file(key)
    validate(data)
    term = make_term(school, data)
    assert load_school(Term.objects.get(pk=term.pk)) == replace(data, name=school.name)


def test_weights_come_back_without_padding(school):
    rules = load_school(make_term(school, full_school())).rules
    assert [str(rule.weight) for rule in rules] == ["2.125", "None", "100", "None"]


def test_saving_replaces_one_school_by_another_that_shares_keys(school):
    term = make_term(school)
    for data in (full_school(), school_from_file("bilac"), school_from_file("every-rule")):
        save_school(term, data)
        assert load_school(term) == replace(data, name=school.name)


def test_saving_keeps_what_the_solver_does_not_know(school):
    term = make_term(school)
    term.teachers.filter(key="ana").update(email="ana@example.org", contracted_lessons=20)
    save_school(term, full_school())
    ana = term.teachers.get(key="ana")
    assert (ana.email, ana.contracted_lessons) == ("ana@example.org", 20)


def test_a_save_that_fails_changes_nothing(school):
    term = make_term(school)
    before = load_school(term), term.revision
    broken = replace(full_school(), resources=())
    with pytest.raises(KeyError):
        save_school(term, broken)
    assert (load_school(term), term.revision) == before


def test_terms_do_not_share_rows(school):
    first, second = make_term(school), make_term(school, full_school())
    second.delete()
    assert load_school(first) == replace(small_school(), name=school.name)


def test_a_row_without_a_position_goes_last(school):
    term = make_term(school)
    Teacher.objects.create(term=term, name="Aaron")
    assert [teacher.name for teacher in load_school(term).teachers] == ["Ana", "Bruno", "Aaron"]


def test_loading_takes_as_many_queries_for_sixty_classes_as_for_two(school):
    large = repeated(school_from_file("three-shifts"), 2)
    counts = []
    for term in (make_term(school), make_term(school, large)):
        with CaptureQueriesContext(connection) as queries:
            loaded = load_school(term)
        counts.append(len(queries))
    assert len(loaded.classes) == 60
    assert counts[0] == counts[1]


def test_saving_writes_in_bulk(school, django_assert_max_num_queries):
    with django_assert_max_num_queries(62):
        make_term(school, repeated(school_from_file("three-shifts"), 2))


def test_loading_starts_again_when_an_edit_lands_halfway(school, monkeypatch):
    term = make_term(school)
    read_rows = loading.read_rows

    def edit_first(current):
        monkeypatch.undo()
        save_school(Term.objects.get(pk=term.pk), full_school())
        return read_rows(current)

    monkeypatch.setattr(loading, "read_rows", edit_first)
    assert load_school(term) == replace(full_school(), name=school.name)
    assert term.revision == Term.objects.get(pk=term.pk).revision


def test_a_teacher_is_the_same_person_in_every_term_of_a_school(school, other_school):
    def people(term):
        return dict(term.teachers.values_list("key", "person"))

    first, second = people(make_term(school)), people(make_term(school, full_school()))
    elsewhere = people(make_term(other_school))
    assert second["vacancy"] is None
    assert first["ana"] == second["ana"] != elsewhere["ana"]
    assert len({first["bruno"], second["bruno"], None}) == 3  # their names differ


def test_namesakes_in_one_term_are_different_people(school):
    data = small_school()
    twins = replace(data, teachers=tuple(replace(each, name="Ana") for each in data.teachers))
    make_term(school)
    assert len({teacher.person_id for teacher in make_term(school, twins).teachers.all()}) == 2


def test_the_fast_reader_agrees_with_the_orm(school):
    term = make_term(school, full_school())
    term.calendar_days.create(date="2027-04-21")
    term.rules.filter(key="days").update(weight="0.1")
    for name, rows in read_rows(term).items():
        assert rows == {row.pop("id"): row for row in TABLES[name].of_term(term).values()}
    assert load_school(term).teachers[2].vacancy is True
