from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from datetime import date
from threading import Barrier

import pytest
from django.apps import apps
from django.db import connection
from django.http import Http404
from django.test.utils import CaptureQueriesContext
from django.utils import translation

from tests.schools.edits import add_teacher, assign, delete, make_change, rename, rows_of
from tests.schools.factories import full_school, make_term, repeated, school_from_file
from timetabling.accounts.models import Network, Person
from timetabling.schools.editing import (
    InvalidEdit,
    Phrase,
    StaleEdit,
    changes_since,
    editing,
    undo,
)
from timetabling.schools.models import TERM_TABLES, Item, Link, Teacher, Term
from timetabling.schools.store import load_school, save_school


def test_every_table_of_a_term_is_covered():
    tables = {model for model in apps.get_models() if issubclass(model, Item | Link)}
    assert tables == set(TERM_TABLES)


def test_an_edit_is_one_revision_and_one_entry(term, editor):
    start = term.revision
    with editing(term, editor, seen=start) as edit:
        ana = edit.get(Teacher, term.teachers.get(key="ana").pk)
        edit.describe("Renamed %(old)s to %(new)s", old=ana.name, new="100% Ana")
        ana.name = "100% Ana"
        ana.save()
        edit.term.teachers.create(key="caio", name="Caio")
    (entry,) = term.changes.all()
    assert entry == edit.change
    assert (entry.author, entry.revision, term.revision) == (editor, start + 1, start + 1)
    assert str(entry) == "Renamed Ana to 100% Ana"
    versions = dict(term.teachers.values_list("key", "version"))
    assert versions == {"ana": start + 1, "caio": start + 1, "bruno": 0, "vacancy": 0}


def test_an_entry_is_worded_in_the_language_of_its_reader(term, editor):
    with editing(term, editor, seen=None) as edit:
        rename("ana", "Anna")(edit.term)
        edit.describe("A new term of %(school)s", school=Phrase("School"))
    assert str(edit.change) == "A new term of School"
    with translation.override("pt-br"):
        assert str(term.changes.get()) == "Um novo período letivo de Escola"


def test_an_entry_outlives_its_author(term, editor):
    make_change(term, editor, rename("ana", "Anna"))
    editor.delete()
    assert term.changes.get().author_name == "Edu Esteves"


@pytest.mark.parametrize("act", [rename("ana", "Ana"), lambda t: save_school(t, full_school())])
def test_an_edit_that_changes_nothing_leaves_no_trace(term, editor, act):
    start = term.revision
    assert make_change(term, editor, act) is None
    assert (term.revision, term.changes.count()) == (start, 0)


def test_saving_a_whole_school_records_only_what_differs(term, editor):
    start, school = term.revision, full_school()
    newcomer = replace(school.teachers[1], key="caio", name="Caio")
    larger = replace(school, teachers=(newcomer, *school.teachers))
    change = make_change(term, editor, lambda t: save_school(t, larger))
    assert term.revision == start + 1
    assert change.touched == [("teacher", term.teachers.get(key="caio").pk)]


def test_an_error_in_the_block_changes_nothing(term, editor):
    before = rows_of(term)
    with pytest.raises(ZeroDivisionError), editing(term, editor, seen=None) as edit:
        edit.term.teachers.all().delete()
        raise ZeroDivisionError
    assert rows_of(term) == before


def test_an_edit_must_describe_itself_fully(term, editor):
    with pytest.raises(TypeError, match="describe"), editing(term, editor, seen=None) as edit:
        rename("ana", "Anna")(edit.term)
    with pytest.raises(KeyError), editing(term, editor, seen=None) as edit:
        edit.describe("Renamed %(name)s", nome="Ana")
    assert term.teachers.get(key="ana").name == "Ana"


def rename_term(name):
    return lambda term: Term.objects.filter(pk=term.pk).update(name=name)


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (rename("ana", "Anna"), rename("ana", "Aninha")),
        (rename("ana", "Anna"), delete("teachers", "ana")),
        (assign("ana", "divided"), assign("bruno", "divided")),
        (assign("ana", "divided"), delete("subjects", "english")),
        (rename_term("2028"), rename_term("2029")),
    ],
)
def test_the_second_to_edit_the_same_thing_is_told_who_was_first(
    term, editor, school_admin, first, second
):
    seen = term.revision
    make_change(term, school_admin, first, seen=seen, message="The first edit")
    before = rows_of(term)
    with pytest.raises(StaleEdit, match=r"Alice Alves .*: The first edit"):
        make_change(term, editor, second, seen=seen)
    assert rows_of(term) == before
    assert make_change(term, editor, second, seen=term.revision)


def test_edits_of_different_things_from_one_revision_both_stand(term, editor, school_admin):
    seen = term.revision
    make_change(term, school_admin, rename("ana", "Anna"), seen=seen)
    make_change(term, editor, rename("bruno", "Breno"), seen=seen)
    make_change(term, editor, assign("ana", "divided"), seen=seen)
    assert [teacher.name for teacher in term.teachers.all()[:2]] == ["Breno", "Anna"]


def test_asking_for_a_deleted_item_says_who_deleted_it(term, editor, school_admin):
    seen, pk = term.revision, term.teachers.get(key="ana").pk
    make_change(term, school_admin, delete("teachers", "ana"))
    with pytest.raises(StaleEdit, match="Alice Alves"), editing(term, editor, seen=seen) as edit:
        edit.get(Teacher, pk)


def test_a_row_loaded_before_an_edit_cannot_be_saved_over_it(term, editor, school_admin):
    loaded_early = term.teachers.get(key="ana")
    make_change(term, school_admin, rename("ana", "Anna"))
    loaded_early.email = "ana@example.org"
    with pytest.raises(StaleEdit):
        make_change(term, editor, lambda _: loaded_early.save())


def test_a_row_loaded_before_its_deletion_cannot_be_saved_back(term, editor, school_admin):
    loaded_early = term.teachers.get(key="ana")
    make_change(term, school_admin, delete("teachers", "ana"))
    with pytest.raises(StaleEdit):
        make_change(term, editor, lambda _: loaded_early.save())


@pytest.mark.django_db(transaction=True)
def test_of_two_edits_at_the_same_moment_one_is_refused(term, editor, school_admin):
    seen, together = term.revision, Barrier(2)

    def attempt(author):
        own = Term.objects.get(pk=term.pk)
        together.wait()
        try:
            return make_change(own, author, rename("ana", author.name), seen=seen)
        except StaleEdit:
            return None
        finally:
            connection.close()

    with ThreadPoolExecutor(2) as pool:
        (winner,) = filter(None, pool.map(attempt, (editor, school_admin)))
    assert term.teachers.get(key="ana").name == winner.author_name
    assert list(term.changes.all()) == [winner]


def test_another_terms_items_are_out_of_reach(term, editor, other_school):
    stranger = make_term(other_school).teachers.first()
    with pytest.raises(Http404), editing(term, editor, seen=None) as edit:
        edit.get(Teacher, stranger.pk)
    with pytest.raises(InvalidEdit, match="not in the term"):
        make_change(term, editor, lambda t: t.contracts.first().teachers.add(stranger))


def test_a_teacher_links_only_to_a_person_of_the_network(term, editor, network):
    near = Person.objects.create(network=network, name="Ana")
    far = Person.objects.create(network=Network.objects.create(name="Outra"), name="Ana")
    assert make_change(term, editor, lambda t: t.teachers.filter(key="ana").update(person=near))
    with pytest.raises(InvalidEdit):
        make_change(term, editor, lambda t: t.teachers.filter(key="ana").update(person=far))


@pytest.mark.parametrize(
    ("act", "cause"),
    [
        (lambda t: t.teachers.filter(key="ana").update(unavailable=[[9, 0, 0]]), "teacher Ana"),
        (lambda t: t.classes.update(parts=1), "group Inglês"),
        (lambda t: t.calendar_days.create(date="2027-03-06", follows_day=3), "calendar"),
        (add_teacher("ana"), "already in the term"),
    ],
)
def test_an_edit_that_makes_no_sense_is_refused(term, editor, act, cause):
    before = rows_of(term)
    with pytest.raises(InvalidEdit, match=cause):
        make_change(term, editor, act)
    assert rows_of(term) == before


def test_an_exception_goes_with_its_last_target(term, editor):
    make_change(term, editor, delete("teachers", "ana"))
    make_change(term, editor, delete("resources", "lab"))
    targets = {rule.key: len(rule.targets) for rule in load_school(term).rules}
    assert targets == {"gaps": 0, "undesired": 2, "limit": 1}


def test_an_exception_made_in_an_edit_never_becomes_everyones_rule(term, editor):
    def except_bruno(term):
        rule = term.rules.create(key="meal", kind="meal", active=False)
        rule.targets.create(teacher=term.teachers.get(key="bruno"))

    make_change(term, editor, except_bruno)
    make_change(term, editor, lambda t: t.rules.get(key="meal").targets.all().delete())
    assert not term.rules.filter(key="meal").exists()


@pytest.mark.parametrize(
    ("table", "key", "left"),
    [
        ("classes", "6a", ["joined", "meeting"]),
        ("classes", "6b", ["joined", "divided", "meeting"]),
        ("groups", "g2", ["joined", "meeting"]),
        ("teachers", "ana", ["joined", "divided"]),
        ("teachers", "vacancy", ["joined", "divided", "meeting"]),
    ],
)
def test_a_contract_goes_when_nobody_is_left_to_attend(term, editor, table, key, left):
    make_change(term, editor, delete(table, key))
    school = load_school(term)
    assert [contract.key for contract in school.contracts] == left
    assert ("limit" in {rule.key for rule in school.rules}) == ("divided" in left)


def test_changes_since_a_revision_leave_out_what_was_undone(term, editor):
    early = make_change(term, editor, rename("vacancy", "Vaga"))
    drafted = term.revision
    kept = make_change(term, editor, rename("ana", "Anna"))
    dropped = make_change(term, editor, rename("bruno", "Breno"))
    undoing = undo(term, dropped, editor)
    assert changes_since(term, drafted) == [kept]
    undo(term, undoing, editor)
    early_undone = undo(term, early, editor)
    assert changes_since(term, drafted) == [kept, dropped, early_undone]


def test_edits_of_the_calendar_alone_outdate_no_timetable(term, editor):
    def set_own(**fields):
        return lambda term: Term.objects.filter(pk=term.pk).update(**fields)

    holiday = make_change(term, editor, lambda t: t.calendar_days.create(date=date(2027, 4, 21)))
    drafted = term.revision
    undo(term, holiday, editor)
    make_change(term, editor, set_own(starts_on=date(2027, 2, 1)))
    assert changes_since(term, drafted) == []
    renamed = make_change(term, editor, set_own(ends_on=date(2027, 12, 1), name="2028"))
    assert changes_since(term, drafted) == [renamed]


def test_an_edit_takes_as_many_queries_at_sixty_classes_as_at_nine(school, editor):
    counts = []
    for data in ("bilac", repeated(school_from_file("three-shifts"), 2)):
        term = make_term(school, data)
        pk = term.teachers.first().pk
        with CaptureQueriesContext(connection) as queries:
            make_change(term, editor, lambda t, pk=pk: t.teachers.filter(pk=pk).update(name="Zé"))
        counts.append(len(queries))
    assert counts[0] == counts[1]


def test_wizard_progress_is_kept_and_is_not_history(term, editor):
    start = term.revision
    make_change(term, editor, lambda t: Term.objects.filter(pk=t.pk).update(wizard_step="bells"))
    assert (term.wizard_step, term.revision, term.changes.count()) == ("bells", start, 0)
