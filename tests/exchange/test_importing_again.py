from dataclasses import replace

import pytest
from django.urls import reverse

from solver.school import Contract, Ref, Rule, Shift, Slot
from tests.exchange.previewing import HEADER, cells, imported, preview
from tests.schools.factories import full_school, make_term, school_from_file, small_school
from timetabling.entry.meetings.changes import set_planning_share
from timetabling.entry.starting import start_term
from timetabling.schools.editing import editing, last_undoable, undo
from timetabling.schools.store import load_school

WITH_SHIFT = f"{HEADER};Turno"
SMALL = small_school()
JOINED = Contract(key="j", subject="maths", lessons=3, teachers=("ana",), classes=("6a", "6b"))


@pytest.fixture
def client(client_of, editor):
    return client_of(editor)


def test_only_the_named_classes_lose_contracts(client, school):
    after = imported(client, make_term(school), cells("ANA;matematica;6 a;3"))
    kept = tuple(c for c in SMALL.contracts if c.key != "history-6a")
    assert after == replace(SMALL, name=school.name, contracts=kept)


def test_a_changed_contract_keeps_its_key_and_details(client, school):
    before = load_school(term := make_term(school, full_school()))
    term.teachers.filter(key="ana").update(email="ana@example.org")
    rows = ("Ana;Matemática;6º A+6º B;5", "Ana;Inglês;6º A;2")
    joined, divided, meeting = before.contracts
    assert imported(client, term, cells(*rows)) == replace(
        before,
        contracts=(
            replace(joined, lessons=5, blocks=(2, 2, 1), teachers=("ana",)),
            replace(divided, teachers=("ana",)),
            meeting,
        ),
    )
    assert term.teachers.get(key="ana").email == "ana@example.org"


def test_a_real_schools_own_contracts_change_nothing(client, school):
    data = school_from_file("bilac")
    rows = (
        f"{data.teacher[c.teachers[0]].name};{data.subject[c.subject].name};"
        f"{data.school_class[c.classes[0]].name};{c.lessons}"
        for c in data.contracts
    )
    assert preview(client, make_term(school, data), cells(*rows)).text("no-changes")


def test_the_terms_own_list_of_contracts_changes_nothing(client, school):
    term = make_term(school, full_school())
    term.classes.update(shifts=[0])  # a joined contract's row has one shift for all its classes
    shown = preview(client, term, client.get(reverse("term_csv", args=[term.pk])).getvalue())
    assert shown.text("no-changes"), shown.text("changes") + shown.text("errors")


def test_one_row_agrees_with_contracts_that_add_up_to_it(client, school):
    lab = replace(SMALL.contracts[0], key="lab", lessons=2)
    term = make_term(school, replace(SMALL, contracts=(SMALL.contracts[0], lab)))
    assert preview(client, term, cells("Ana;Matemática;6º A;5")).text("no-changes")


def test_a_joined_contract_stays_for_a_class_that_the_file_does_not_name(client, school):
    term = make_term(school, replace(SMALL, contracts=(JOINED,)))
    assert preview(client, term, cells("Ana;Matemática;6º A;3")).text("no-changes")
    kept, own = imported(client, term, cells("Bruno;Matemática;6º A;4")).contracts
    assert kept == replace(JOINED, classes=("6b",))
    assert (own.classes, own.teachers, own.lessons) == (("6a",), ("bruno",), 4)


def test_joining_and_parting_classes_keeps_one_key(client, school):
    term = make_term(school, replace(SMALL, contracts=SMALL.contracts[:2]))
    (line,) = preview(client, term, cells("Ana;Matemática;6º A+6º B;3")).lines(
        "contract", "changed"
    )
    assert line.endswith("→ 6º A + 6º B")
    joined = imported(client, term, cells("Ana;Matemática;6º A+6º B;3"))
    assert joined.contracts == (replace(JOINED, key="maths-6a"),)
    first, second = imported(client, term, cells("Ana;Matemática;6º A, 6º B;3")).contracts
    assert (first, second.classes) == (SMALL.contracts[0], ("6b",))


def test_an_exception_goes_only_with_its_last_contract(client, school):
    gone, stays = Ref("contract", "history-6a"), Ref("contract", "history-6b")
    only = Rule(key="only", kind="split", targets=(gone,), active=False)
    both = replace(only, key="both", targets=(gone, stays))
    term = make_term(school, replace(SMALL, rules=(only, both)))
    after = imported(client, term, cells("Ana;Matemática;6º A;3"))
    assert after.rules == (replace(both, targets=(stays,)),)


def test_a_contract_of_many_lessons_gets_its_daily_limit_once(client, school):
    term = make_term(school)
    for lessons in (15, 16):
        (rule,) = imported(client, term, cells(f"Ana;Matemática;6º A;{lessons}")).rules
        assert (rule.kind, rule.targets) == ("daily_limit", (Ref("contract", "maths-6a"),))


def test_planning_time_follows_the_new_loads(client, school, editor):
    term = make_term(school)
    with editing(term, editor, seen=None) as edit:
        set_planning_share(edit, 50)
    imported(client, term, cells("Ana;Matemática;6º A;5", "Bruno;História;6º A;3"))
    assert term.contracts.get(planning_time=True, teachers__key="ana").lessons == 4
    assert not term.rules.exists()


def test_a_shift_column_sets_the_classes_shifts(client, school):
    term = start_term(school, "2027")
    rows = ("Ana;Arte;6A;2;matutino", "Ana;Arte;7A;2;Noite", "Ana;Arte;8A;2;TARDE")
    after = imported(client, term, cells(*rows, header=WITH_SHIFT))
    assert [shift.key for shift in after.week.shifts] == ["morning", "afternoon", "evening"]
    assert {c.name: c.shifts for c in after.classes} == {"6A": {0}, "7A": {2}, "8A": {1}}
    assert {time.shift for time in after.bells[0].times} == {0, 1, 2}


def test_a_new_earlier_shift_leaves_availability_where_it_was(client, school, editor):
    data = replace(
        SMALL,
        week=replace(SMALL.week, shifts=(Shift(name="Vespertino", periods=4),)),
        teachers=(replace(SMALL.teachers[0], unavailable={Slot(2, 0, 1)}), SMALL.teachers[1]),
    )
    before = load_school(term := make_term(school, data))
    shown = preview(client, term, cells("Ana;Matemática;6º A;3;Manhã", header=WITH_SHIFT))
    assert not shown.ready
    shown.answer("A new shift")
    assert shown.lines("schoolclass", "changed") == ["6º A Shifts: Vespertino → Morning"]
    shown.confirm()
    after = load_school(term)
    assert [shift.name for shift in after.week.shifts] == ["Morning", "Vespertino"]
    assert [c.shifts for c in after.classes] == [{0}, {1}]
    assert after.teacher["ana"].unavailable == {Slot(2, 1, 1)}
    undo(term, last_undoable(term, editor), editor)
    assert load_school(term) == before
