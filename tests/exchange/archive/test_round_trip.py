import json
from datetime import date, timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from tests.exchange.archive.schools import database, exported, fill, portrait
from tests.routes.visits import rolled_back
from tests.schools.edits import make_change, rename
from tests.schools.factories import make_term
from tests.solver.random_schools import random_school, random_timetable
from timetabling.accounts import members
from timetabling.accounts.models import Person, Role
from timetabling.exchange.archive import container, import_school, is_archive
from timetabling.exchange.archive.exporting import export_school
from timetabling.publishing.versions import publish
from timetabling.schools.editing import changes_since, editing, last_undoable, undo
from timetabling.schools.store import load_school
from timetabling.sharing.models import PublicLink
from timetabling.timetables.store import current_draft, save_draft

NAMES = st.builds(
    str.__add__,
    st.sampled_from(["", "=", "+", "-", "@", "%s", "\\u0000", " "]),
    st.text(st.characters(exclude_categories=["Cc", "Cs", "Cn"]), min_size=1, max_size=12),
)
ACTIONS = ["rename", "delete", "holiday", "undo", "draft", "publish"]


def act(term, author, action, name, seed):
    if action == "draft":
        school = load_school(term)
        placed = random_timetable(seed, school)
        save_draft(term, school, placed, revision=term.revision, author=author, name=name)
    elif action == "publish" and (draft := current_draft(term)):
        publish(draft, term.revision, date(2027, 1, 1) + timedelta(seed), author)
    elif action == "undo" and (change := last_undoable(term, author)):
        undo(term, change, author)
    else:
        with editing(term, author, seen=None) as edit:
            edit.describe("Did %(name)s", name=name)
            items = (term.teachers, term.classes, term.subjects, term.resources)[seed % 4]
            first = items.filter(pk__in=items.values("pk")[:1])
            if action == "holiday":
                day = date(2027, 1, 1) + timedelta(term.revision)
                term.calendar_days.create(date=day, name=name)
            elif action == "delete":
                first.delete()
            else:
                first.update(name=name)


@settings(
    max_examples=8,
    deadline=None,
    derandomize=True,
    database=None,
    suppress_health_check=list(HealthCheck),
)
@given(
    seed=st.integers(0, 999),
    steps=st.lists(
        st.tuples(st.sampled_from(ACTIONS), NAMES, st.integers(0, 99)), min_size=4, max_size=8
    ),
)
def test_a_round_trip_loses_nothing(school, editor, elsewhere, seed, steps):
    with rolled_back():
        term = make_term(school, random_school(seed))
        for step in (("draft", "First", seed), *steps):
            act(term, editor, *step)
        copy = import_school(exported(school), elsewhere)
        assert portrait(copy) == portrait(school)
        assert export_school(copy)["terms"] == export_school(school)["terms"]


def test_a_school_with_everything_comes_back_beside_the_rows_that_were_there(
    school, term, elsewhere
):
    before = database()
    copy = import_school(exported(school), elsewhere)
    assert (copy.name, portrait(copy)) == (school.name, portrait(school))
    now = database()
    assert all(now[table][: len(rows)] == rows for table, rows in before.items())


def test_a_copy_in_the_same_network_shares_no_person_or_author(school, term):
    copy = import_school(exported(school), school.network)
    assert copy.name == "Escola Aurora (2)"
    people = Person.objects.filter(teachers__term__school=copy)
    assert people.exists()
    assert not people.filter(teachers__term__school=school).exists()
    twin = copy.terms.get(name=term.name)
    assert {*twin.changes.values_list("author"), *twin.timetables.values_list("author")} == {
        (None,)
    }


def test_work_goes_on_in_the_imported_school(school, term, client_of, network_admin):
    twin = import_school(exported(school), school.network).terms.get(name=term.name)
    draft, client = current_draft(twin), client_of(network_admin)
    assert len(changes_since(twin, draft.revision)) == len(changes_since(term, draft.revision))
    assert last_undoable(twin, network_admin) is None
    undo(twin, make_change(twin, network_admin, rename("ana", "Aninha")), network_admin)
    for route in ("history", "drafts", "published", "timetable"):
        assert "Edu Esteves" in client.get(reverse(route, args=[twin.pk])).text


def test_the_file_holds_no_secret_and_nobody_of_another_school(
    school, term, editor, school_admin, other_school, client_of
):
    invitation = members.invite(school_admin, school, "guest@example.org", Role.VIEWER, None)
    link = PublicLink.objects.create(school=school)
    Person.objects.create(network=school.network, name="Stranger")
    make_term(other_school, name="Foreign")
    client = client_of(editor)
    response = client.get(reverse("school_json", args=[school.pk]))
    text = response.getvalue().decode()
    assert response.filename == f"escola-aurora-{school.today()}.json"
    assert "Edu Esteves" in text
    for secret in (
        *(editor.password, editor.email, client.session.session_key, link.token),
        *(invitation.split("/")[-2], school.invitations.get().token_digest, "Stranger", "Foreign"),
    ):
        assert secret not in text
    page = client.get(reverse("school_export", args=[school.pk])).text
    assert all(sentence in page for sentence in json.loads(text)["left_out"].values())


def test_more_terms_take_no_more_queries(school, term, editor):
    def queries():
        with CaptureQueriesContext(connection) as made:
            export_school(school)
        return len(made)

    few = queries()
    fill(school, editor)
    assert queries() == few


def test_a_file_too_large_to_upload_is_zipped(school, term, elsewhere, monkeypatch):
    monkeypatch.setattr(container, "MAX_UPLOAD_BYTES", 10_000)
    content, ending = container.pack(export_school(school))
    assert (ending, len(content) < 10_000, is_archive(content)) == ("zip", True, True)
    assert portrait(import_school(content, elsewhere)) == portrait(school)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_an_editor_may_respace_reorder_and_recode_the_file(school, term, elsewhere, encoding):
    text = json.dumps(json.loads(exported(school)), indent=4, sort_keys=True, ensure_ascii=False)
    content = text.replace("\n", "\r\n").encode(encoding)
    assert is_archive(content)
    assert portrait(import_school(content, elsewhere)) == portrait(school)
