"""A school with something in every table, and a description of one that knows no ids."""

import json
from datetime import date
from io import BytesIO

from django.apps import apps
from PIL import Image

from solver import formats
from tests.schools.edits import delete, make_change, rename
from tests.schools.factories import full_school, make_term, small_school
from tests.timetables.factories import FULL, make_draft
from timetabling.accounts.models import Person
from timetabling.exchange.archive.container import pack
from timetabling.exchange.archive.exporting import export_school
from timetabling.publishing.logo import logo_of, set_logo
from timetabling.publishing.versions import publish, withdraw
from timetabling.schools.editing import Phrase, editing, undo
from timetabling.schools.editing.snapshot import REFERENCES, TERM
from timetabling.schools.models import TERM_TABLES, ImportedFile
from timetabling.timetables.locks import Lock, save_locks


def fill(school, author):
    picture = BytesIO()
    Image.new("RGB", (8, 8), "red").save(picture, "PNG")
    set_logo(school, picture.getvalue())
    school.time_zone = "America/Manaus"
    school.save()
    old = make_term(school, name="2026")
    ImportedFile.objects.create(term=old, content=formats.write("hop", small_school(), {}).data)
    term = make_term(school, full_school(), name="=2027")
    with editing(term, author, seen=None) as edit:
        edit.term.starts_on, edit.term.ends_on = date(2027, 2, 1), date(2027, 12, 17)
        edit.term.save()
        term.calendar_days.create(date=date(2027, 3, 6), name="Sábado letivo", follows_day=0)
        ana = term.teachers.get(key="ana")
        ana.email, ana.contracted_lessons = "ana@example.org", 20
        ana.save()
        ana.subjects.add(term.subjects.get(key="maths"))
        edit.describe("Set %(what)s: %(count)d", what=Phrase("Teachers"), count=3)
    draft = make_draft(term, FULL, author=author, name="Plano A")
    withdraw(publish(draft, term.revision, date(2027, 2, 1), author))
    publish(draft, term.revision, date(2027, 2, 8), author)
    save_locks(make_draft(term, FULL, author=author), [Lock("teacher", "ana")])
    undo(term, make_change(term, author, rename("ana", "+Ana")), author)
    make_change(term, author, lambda term: term.teachers.create(key="zé", name="@Zé"))
    make_change(term, author, delete("teachers", "zé"))
    return term


def exported(school):
    return pack(export_school(school))[0]


def unsealed(archive):
    return json.dumps(archive | {"checksum": None}).encode()


def database():
    return {
        model._meta.label: list(model._default_manager.order_by("pk").values_list())
        for model in apps.get_models()
    }


def portrait(school):
    """Read from the models' own fields, so that it also shows what an export forgets."""
    people = {}

    def person(pk):
        found = Person.objects.get(pk=pk, network=school.network_id)
        return people.setdefault(pk, len(people)), found.name, found.email

    terms = [_term_portrait(term, person) for term in school.terms.order_by("pk")]
    return {"time_zone": school.time_zone, "logo": logo_of(school), "terms": terms}


def _term_portrait(term, person):
    tables = {table.__name__.lower(): list(table.of_term(term).values()) for table in TERM_TABLES}
    places = {(name, row["id"]): n for name, rows in tables.items() for n, row in enumerate(rows)}
    places[TERM, term.pk] = 0

    def place(table, pk):
        return pk and places.setdefault((table, pk), f"deleted {len(places)}")

    def fields(table, row):
        if row is None:
            return None
        row = _without(row, "id")
        for column, target in REFERENCES.get(table, {}).items():
            if column in row:
                row[column] = place(target, row[column])
        return row | ({"person_id": person(row["person_id"])} if row.get("person_id") else {})

    return {
        "own": _without(vars(term), "_state", "id", "school_id"),
        "tables": {name: [fields(name, row) for row in rows] for name, rows in tables.items()},
        "timetables": [
            _without(vars(each), "_state", "id", "term_id", "author_id")
            | {"author_name": each.made_by}
            | {"people": {key: person(pk) for key, pk in sorted(each.people.items())}}
            for each in term.timetables.filter(proposed=False)
        ],
        "history": [
            _without(vars(each), "_state", "id", "term_id", "author_id", "page", "undoes_id")
            | {
                "words": str(each),
                "undoes": each.undoes and each.undoes.revision,
                "touched": [(table, place(table, pk)) for table, pk in each.touched],
                "differences": [
                    (table, place(table, pk), fields(table, before), fields(table, after))
                    for table, pk, before, after in each.differences
                ],
            }
            for each in term.changes.all()
        ],
        "hop": [bytes(each.content) for each in ImportedFile.objects.filter(term=term)],
    }


def _without(row, *names):
    return {name: value for name, value in row.items() if name not in names}
