import random
from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from solver.school import Day
from tests.schools.edits import add_teacher, assign, delete, make_change, rename, rows_of
from tests.schools.factories import make_term, school_from_file
from timetabling.accounts.models import Person
from timetabling.schools.editing import CannotUndo, StaleEdit, last_undoable, undo
from timetabling.schools.models import Change, Term
from timetabling.schools.store import load_school, save_school


def move_to_a_new_subject(term):
    term.contracts.update(subject=term.subjects.create(name="Artes"))
    term.subjects.get(key="english").delete()


def add_a_day(term):
    term.week = replace(term.week, days=(*term.week.days, Day(name="Extra")))
    term.starts_on = date(2027, 2, 8)
    term.save()


def replace_a_teacher(term):
    term.contracts.get(key="joined").teachers.set([term.teachers.get(key="vacancy")])


EDITS = {
    "creation": add_teacher("caio"),
    "update": rename("ana", "Anna"),
    "many rows": lambda t: t.contracts.update(lessons=4, tags=["x"]),
    "decimals": lambda t: t.rules.update(weight=Decimal("0.5")),
    "dates": lambda t: t.calendar_days.create(date=date(2027, 4, 21), name="Tiradentes"),
    "the term itself": add_a_day,
    "links": replace_a_teacher,
    "a cascade": delete("subjects", "maths"),
    "a cascade with orphans": delete("classes", "6a"),
    "a cleared reference": delete("grades", "6"),
    "a moved reference": move_to_a_new_subject,
    "a new exception": lambda t: t.rules.get(key="gaps").targets.create(teacher=t.teachers.first()),
    "the order": lambda t: t.teachers.filter(key="bruno").update(position=9),
    "a whole school": lambda t: save_school(t, school_from_file("every-rule")),
}


@pytest.mark.parametrize("name", EDITS)
def test_undo_and_redo_restore_every_row(term, editor, name):
    start, before = term.revision, rows_of(term)
    change = make_change(term, editor, EDITS[name])
    after = rows_of(term)
    assert after != before
    undoing = undo(term, Change.objects.get(pk=change.pk), editor)
    assert rows_of(term) == before
    redoing = undo(term, Change.objects.get(pk=undoing.pk), editor)
    assert rows_of(term) == after
    assert (str(undoing), str(redoing)) == ("Undone: Edited", "Redone: Edited")
    assert term.revision == start + 3


@pytest.mark.parametrize("seed", range(3))
def test_a_series_of_edits_unwinds_step_by_step(school, editor, seed):
    term, chance = make_term(school, "every-rule"), random.Random(seed)

    def act(term):
        table = chance.choice([term.teachers, term.classes, term.subjects, term.contracts])
        contract = chance.choice(term.contracts.all()[:3])
        contract.teachers.add(chance.choice(term.teachers.all()), term.teachers.create(name="Zé"))
        chance.choice(table.all()).delete()

    states = []
    for _ in range(5):
        states.append(rows_of(term))
        make_change(term, editor, act)
    while change := last_undoable(term, editor):
        undo(term, change, editor)
        assert rows_of(term) == states.pop()
    assert not states


def test_undo_leaves_a_colleagues_other_work_alone(term, editor, school_admin):
    change = make_change(term, editor, rename("ana", "Anna"))
    make_change(term, school_admin, rename("bruno", "Breno"))
    assert last_undoable(term, editor) == change
    undo(term, change, editor)
    assert [teacher.name for teacher in load_school(term).teachers[:2]] == ["Breno", "Ana"]


def except_caio(term):
    term.rules.create(kind="meal").targets.create(teacher=term.teachers.get(key="caio"))


@pytest.mark.parametrize(
    ("mine", "theirs"),
    [
        (rename("ana", "Anna"), rename("ana", "Aninha")),
        (rename("ana", "Anna"), delete("teachers", "ana")),
        (assign("ana", "divided"), assign("bruno", "divided")),
        (add_teacher("caio"), assign("caio", "joined")),
        (add_teacher("caio"), except_caio),
        (lambda t: t.grades.create(key="7"), lambda t: t.classes.update(grade=t.grades.last())),
        (delete("contracts", "divided"), delete("subjects", "english")),
    ],
)
def test_undo_names_the_later_change_that_is_in_its_way(term, editor, school_admin, mine, theirs):
    start = rows_of(term)
    change = make_change(term, editor, mine)
    obstacle = make_change(term, school_admin, theirs, message="Their edit")
    before = rows_of(term)
    with pytest.raises(CannotUndo, match="by Alice Alves: Their edit") as refusal:
        undo(term, change, editor)
    assert refusal.value.change == obstacle
    assert rows_of(term) == before

    undo(term, obstacle, school_admin)
    undo(term, change, editor)
    assert rows_of(term) == start


@pytest.mark.parametrize(
    ("mine", "theirs", "cause"),
    [
        (delete("teachers", "bruno"), add_teacher("bruno"), "taken its place"),
        (add_a_day, lambda t: t.teachers.update(undesired=[[3, 0, 0]]), "no longer fits"),
    ],
)
def test_undo_never_leaves_a_term_that_makes_no_sense(term, editor, mine, theirs, cause):
    change = make_change(term, editor, mine)
    make_change(term, editor, theirs)
    before = rows_of(term)
    with pytest.raises(CannotUndo, match=cause):
        undo(term, change, editor)
    assert rows_of(term) == before


def test_only_the_author_can_undo_and_only_once(term, editor, school_admin):
    change = make_change(term, editor, rename("ana", "Anna"))
    with pytest.raises(CannotUndo, match="Only the person"):
        undo(term, change, school_admin)
    with pytest.raises(CannotUndo, match="Only the person"):
        undo(make_term(term.school), change, editor)
    undo(term, change, editor)
    with pytest.raises(CannotUndo, match="already"):
        undo(term, change, editor)


def test_a_form_drawn_before_an_undo_is_stale(term, editor, school_admin):
    change = make_change(term, editor, rename("ana", "Anna"))
    seen = Term.objects.get(pk=term.pk).revision
    undo(term, change, editor)
    with pytest.raises(StaleEdit, match="Undone"):
        make_change(term, school_admin, rename("ana", "Aninha"), seen=seen)


def test_a_teacher_comes_back_without_a_person_who_has_gone(term, editor, network):
    person = Person.objects.create(network=network, name="Ana")
    term.teachers.filter(key="ana").update(person=person)
    change = make_change(term, editor, delete("teachers", "ana"))
    person.delete()
    undo(term, change, editor)
    assert term.teachers.get(key="ana").person is None
