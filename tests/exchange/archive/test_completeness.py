"""If one of these fails, decide about the new model or field in `exchange/archive/layout.py`."""

import json
from pathlib import Path

import pytest
from django.apps import apps

from timetabling.exchange.archive import import_school, layout
from timetabling.exchange.archive.exporting import export_school
from timetabling.schools.models import TERM_TABLES, Term
from timetabling.schools.store import load_school

HERE = Path(__file__).parent


def test_every_model_and_field_is_either_exported_or_listed_as_left_out():
    models = [m for m in apps.get_models() if m.__module__.startswith("timetabling.")]
    fields = {
        f"{model._meta.label}.{field.name}": field
        for model in models
        for field in model._meta.fields
        if not field.auto_created
    }
    held = {f"{t.model._meta.label}.{name}" for t in layout.TABLES for name in t.fields}
    held |= set(layout.HELD_OTHERWISE)
    kept = {fields[name].model for name in held}
    # A term's rows stand inside it.
    held |= {name for name, f in fields.items() if f.model in kept and f.related_model is Term}
    listed = {label for _, labels in layout.LEFT_OUT.values() for label in labels}
    left = {name for name in fields if listed & {name, name.rpartition(".")[0]}}

    assert fields.keys() - held - left == set()
    assert held & left == set()
    assert listed - fields.keys() - {model._meta.label for model in models} == set()
    assert {table.model for table in layout.TERM_DATA} == set(TERM_TABLES)


@pytest.mark.parametrize("version", range(1, layout.VERSION + 1))
def test_a_file_of_every_version_is_still_read(network, version):
    school = import_school((HERE / f"version-{version}.json").read_bytes(), network)
    term = school.terms.get(name="=2027")
    assert (school.name, school.time_zone) == ("Escola Aurora", "America/Manaus")
    assert load_school(term).teacher["ana"].name == "Ana"
    assert term.teachers.get(key="ana").email == "ana@example.org"
    assert [each.published for each in term.timetables.all()] == [False, True, False, False]
    assert [str(change) for change in term.changes.all()][1:3] == ["Edited", "Undone: Edited"]


def test_the_current_version_is_written_as_its_sample_is(network):
    source = (HERE / f"version-{layout.VERSION}.json").read_bytes()
    sample, again = json.loads(source), export_school(import_school(source, network))
    assert (again["people"], again["terms"]) == (sample["people"], sample["terms"])
    assert all(any(term[table.name] for term in sample["terms"]) for table in layout.TERM_DATA)


def test_the_docs_name_every_table_and_field():
    text = (HERE.parents[2] / "docs/archive.md").read_text()
    names = {name for table in layout.TABLES for name in (table.name, *table.fields)}
    assert {name for name in names | layout.LEFT_OUT.keys() if f"`{name}`" not in text} == set()
