from dataclasses import replace

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from tests.schools.factories import full_school, make_term, repeated
from timetabling.schools.store import load_school

LISTS = ("classes", "subjects", "teachers", "resources")
PANELS = {
    "edit_class": "classes",
    "edit_subject": "subjects",
    "edit_teacher": "teachers",
    "edit_resource": "resources",
}


def test_query_counts_do_not_grow_with_the_school(visit, school):
    def queries(term):
        with CaptureQueriesContext(connection) as made:
            assert {visit(term, route).status_code for route in LISTS} == {200}
        return len(made)

    small, large = (make_term(school, repeated(full_school(), n), name=str(n)) for n in (1, 4))
    assert queries(small) == queries(large)


def test_an_imported_school_opens_everywhere_and_a_saved_class_is_unchanged(visit, school):
    term = make_term(school, "ctism")
    before = load_school(term)
    assert {visit(term, route).status_code for route in LISTS} == {200}
    for route, items in PANELS.items():
        assert visit(term, route, getattr(term, items).first().pk).status_code == 200
    first = term.classes.first()
    form = visit(term, "edit_class", first.pk).context["form"]
    shown = {field.name: field.value() for field in form if field.value() is not None}
    assert visit(term, "edit_class", first.pk, **shown).redirect_chain
    assert load_school(term) == before


@pytest.mark.parametrize(("route", "items"), PANELS.items())
def test_names_stay_text(visit, school, route, items):
    data = full_school()
    named = tuple(replace(item, name='<i>"x"') for item in getattr(data, items))
    term = make_term(school, replace(data, **{items: named}))
    for page in (visit(term, items), visit(term, route, getattr(term, items).first().pk)):
        assert "&lt;i&gt;&quot;x&quot;" in page.text
        assert "<i>" not in page.text


def test_resources_are_added_and_changed_and_a_bad_quantity_is_named(visit, term):
    visit(term, "resources", name="Quadra", quantity=1)
    court = term.resources.get()
    visit(term, "edit_resource", court.pk, name="Quadra coberta", quantity=2)
    page = visit(term, "resources", name="quadra coberta", quantity=-1)
    assert list(page.context["form"].errors) == ["name", "quantity"]
    assert list(term.resources.values_list("name", "quantity")) == [("Quadra coberta", 2)]
