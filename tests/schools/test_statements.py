"""Separate blocks and statements: stored, edited, shown and exchanged."""

from dataclasses import replace

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from solver import formats
from solver.blocks import regrouped
from solver.clash_free import clash_free
from solver.errors import InputError
from solver.evaluate import evaluate
from solver.pruning import pruned
from solver.school import Day, Piece, Ref
from solver.validate import validate
from tests.polishing.conftest import Page
from tests.schools.edits import delete, make_change, rows_of
from tests.schools.factories import make_term
from tests.schools.stated import PLACED, at, rule, stated_school
from tests.workbook.books import Book, written
from timetabling.entry.grid.assigning import share_lessons
from timetabling.entry.week.reshaping import reshape
from timetabling.exchange.archive import container, import_school
from timetabling.exchange.archive.exporting import export_school
from timetabling.pages.network.schools import copy_school
from timetabling.schools.copying import copy_term
from timetabling.schools.editing import CannotUndo, editing, undo
from timetabling.schools.lessons import set_lessons
from timetabling.schools.store import load_school
from timetabling.solving.holding import with_pins
from timetabling.timetables.differences import Differences
from timetabling.timetables.shown import Shown, as_draft, as_published
from timetabling.timetables.store import current_draft, placements_of, save_draft
from timetabling.wording.input_errors import describe

SCHOOL = stated_school()


@pytest.fixture
def term(school):
    term = make_term(school, SCHOOL)
    save_draft(term, load_school(term), PLACED, revision=term.revision)
    return term


def loaded(term):
    return replace(load_school(term), name="")


def rules_of(term):
    return {each.key: each for each in load_school(term).rules}


def change_maths(**fields):
    return lambda term: term.contracts.filter(key="maths-6a").update(**fields)


def test_tasks_are_the_active_blocks_with_their_required_rooms():
    assert list(SCHOOL.task) == list(PLACED)
    assert [key for key, task in SCHOOL.task.items() if task.resources] == list(PLACED)[:2]
    assert evaluate(SCHOOL, PLACED).complete


def test_the_database_a_copy_and_an_archive_keep_everything(term, network):
    (restored,) = import_school(container.pack(export_school(term.school))[0], network).terms.all()
    assert loaded(term) == loaded(copy_term(term, "Next")) == loaded(restored) == SCHOOL
    assert placements_of(current_draft(restored)) == PLACED


@pytest.mark.parametrize("language", ["json", "en", "pt"])
def test_json_and_the_workbook_keep_everything(language):
    as_json = formats.write("json", SCHOOL, PLACED).data
    read = formats.read(as_json if language == "json" else written(SCHOOL, PLACED, None, language))
    assert (read.school, read.timetable, read.notes) == (SCHOOL, PLACED, ())


def test_a_workbook_is_edited_by_hand():
    book = Book(written(SCHOOL, PLACED))
    book.sheets["Contracts"].delete_rows(4)  # maths in 6º B, with its blocks and their rules
    book.add("Rules", "Rule, Who, Limit, Options", ["min_daily", "Ana; História", 2, "or none: no"])
    read = book.read().school
    assert [each.key for each in read.rules[:-1]] == [each.key for each in SCHOOL.rules[:-2]]
    typed = rule("", "min_daily", "teacher:ana subject:history", limit=2, or_none=0)
    assert replace(read.rules[-1], key="") == typed

    book.cell("Rules", 2, "Required").value = "no"  # one of the rows of the laboratory's rule
    with pytest.raises(InputError, match="workbook_rule_differs"):
        book.read()


def test_hop_xml_holds_the_tasks_and_lists_the_rest():
    data, notes = formats.write("hop", SCHOOL, PLACED)
    assert list(formats.read(data).timetable.values()) == list(PLACED.values())
    assert {"hop_separate_blocks", "hop_switched_off"} <= {note.cause for note in notes}
    left_out = {note.values["rule"] for note in notes if note.cause == "hop_rule_left_out"}
    assert {"home_room", "max_daily"} <= left_out
    assert not {"room", "consecutive"} & left_out


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        (rule("r", "same_time", "block:maths-6a#7"), "too_few_targets"),
        (rule("r", "same_time", "block:maths-6a#7 block:maths-6a#9"), "unknown_id"),
        (rule("r", "room", "teacher:ana subject:maths"), "needs_target"),
        (rule("r", "max_daily"), "missing_parameter"),
        (rule("r", "max_gaps", limit=1, per="year"), "bad_parameter"),
        (rule("r", "breaks", slots=3), "bad_parameter"),
        (rule("r", "breaks", slots=at(9, 0)), "slot_outside_week"),
        ({"lessons": 4}, "separate_blocks_sum"),
        ({"fixed": at(0, 0)}, "fixed_in_blocks"),
        ({"separate": False}, "stray_pieces"),
        ({"pieces": (Piece(key="7"), Piece(key="7"))}, "duplicate_id"),
        ({"pieces": (Piece(key="a#b"),)}, "bad_block_key"),
    ],
)
def test_faults_are_named(fault, cause):
    if isinstance(fault, dict):
        school = replace(SCHOOL, rules=(), contracts=(replace(SCHOOL.contracts[0], **fault),))
    else:
        school = replace(SCHOOL, rules=(fault,))
    with pytest.raises(InputError) as caught:
        validate(school)
    assert caught.value.cause == cause
    assert describe(caught.value).startswith(("In rule r", "In contract maths-6a"))


@pytest.mark.parametrize(
    ("kind", "targets", "gone", "stays"),
    [
        ("max_daily", "teacher:a tag:t", "teacher:a", False),
        ("max_daily", "teacher:a subject:s", "subject:s", False),
        ("max_daily", "teacher:a class:c tag:t", "teacher:a", True),
        ("allowed_slots", "teacher:a class:c", "teacher:a", False),
        ("allowed_slots", "contract:a block:b#1", "contract:a", True),
        ("room", "resource:r subject:s teacher:a", "resource:r", False),
        ("home_room", "resource:r teacher:a teacher:b", "resource:r", False),
        ("home_room", "resource:r teacher:a teacher:b", "teacher:a", True),
        ("same_time", "contract:a contract:b", "contract:a", False),
        ("same_time", "contract:a contract:b contract:c", "contract:b", True),
        ("consecutive", "contract:a contract:b contract:c", "contract:a", True),
        ("consecutive", "contract:a contract:b contract:c", "contract:b", False),
        ("grouped", "contract:a contract:b contract:c", "contract:b", False),
        ("min_days_between", "block:a#1 block:b#1", "block:b#1", False),
    ],
)
def test_a_rule_goes_rather_than_say_something_else(kind, targets, gone, stays):
    left = pruned(rule("r", kind, targets), {Ref(*gone.split(":"))})
    assert left == (rule("r", kind, targets.replace(gone, "")) if stays else None)


@pytest.mark.parametrize(
    ("act", "gone"),
    [
        (delete("teachers", "ana"), {"early"}),
        (delete("resources", "lab"), {"lab"}),
        (delete("contracts", "maths-6b"), {"chain", "order"}),
        (delete("classes", "6a"), {"apart", "lab", "gaps", "order"}),
        (change_maths(blocks=[2], lessons=2), {"order"}),
        (change_maths(separate=False), {"order"}),
    ],
)
def test_deleting_takes_the_rules_that_depend_on_it_and_can_be_undone(term, editor, act, gone):
    before, keys = rows_of(term), rules_of(term).keys()
    change = make_change(term, editor, act)
    after = rows_of(term)
    assert keys - rules_of(term).keys() == gone
    undone = undo(term, change, editor)
    assert rows_of(term) == before
    undo(term, undone, editor)
    assert rows_of(term) == after


def test_a_lost_block_leaves_the_first_set_of_an_order(term, editor):
    change = make_change(term, editor, lambda t: set_lessons(t.contracts.get(key="maths-6b"), 1))
    undo(term, undo(term, change, editor), editor)
    wanted = rule("order", "in_order", "block:maths-6b#1 block:maths-6a#8", first=1)
    assert rules_of(term)["order"] == replace(wanted, active=False)


def test_a_block_that_a_later_rule_names_cannot_be_undone(term, editor):
    change = make_change(term, editor, change_maths(blocks=[2, 1, 1], lessons=4))

    def name_it(term):
        added = term.rules.create(kind="ends_day")
        added.targets.create(contract=term.contracts.get(key="maths-6a"), block="1")

    make_change(term, editor, name_it)
    with pytest.raises(CannotUndo):
        undo(term, change, editor)


def test_joining_and_separating_blocks_keeps_pins_rooms_and_the_draft(term, editor):
    make_change(term, editor, change_maths(separate=False))
    shown = as_draft(current_draft(term))
    joined = shown.school.task["maths-6a"]
    assert (joined.fixed, joined.resources) == (at(2, 0), {"lab": 1})
    assert shown.placements["maths-6a"] == at(0, 0, 1) | at(2, 0)

    make_change(term, editor, change_maths(separate=True, blocks=[1, 2]))
    school = load_school(term)
    assert school.task["maths-6a#1"].fixed == at(2, 0)
    placed = regrouped(school, shown.placements)
    assert (placed["maths-6a#1"], placed["maths-6a#2"]) == (at(2, 0), at(0, 0, 1))


def test_a_resized_block_keeps_its_rules_and_waits_to_be_placed_whole(term, editor):
    make_change(term, editor, change_maths(blocks=[1, 3], lessons=4))
    shown = as_draft(current_draft(term))
    assert [piece.key for piece in shown.school.contract["maths-6a"].pieces] == ["8", "7"]
    assert shown.placements == {k: at for k, at in PLACED.items() if k != "maths-6a#7"}
    assert shown.school.rules == SCHOOL.rules


def test_sharing_lessons_ties_nothing_new_together(term, editor):
    def share(term):
        share_lessons(term.contracts.get(key="maths-6a"), term.teachers.get(key="bruno").pk, 1)

    make_change(term, editor, share)
    school = load_school(term)
    assert (school.contracts[0].blocks, school.contracts[1].blocks) == ((2,), (1,))
    assert school.rules[0] == SCHOOL.rules[0]


def test_rules_and_pinned_blocks_follow_a_new_week(term, editor):
    days = tuple(Day(key=str(day), weekday=day) for day in (1, 2, 3))
    with editing(term, editor, seen=None) as edit:
        losses = reshape(edit, replace(SCHOOL.week, days=days), {})
    assert "early" not in rules_of(term)
    assert rules_of(term)["friday"].parameters == {"slots": at(2, 3)}
    assert load_school(term).task["maths-6a#8"].fixed == at(1, 0)
    assert (len(losses.rules), len(losses.rule_periods)) == (1, 1)


def test_a_school_copied_without_teachers_keeps_no_rule_about_them(term, editor):
    copy = copy_school(term, "Annex", editor, with_teachers=False)
    assert set(rules_of(copy)) == {"gaps", "friday", "unused"}


def test_an_edit_of_one_contract_costs_no_query_for_rules(term, school, editor):
    def queries(term):
        with CaptureQueriesContext(connection) as made:
            make_change(term, editor, change_maths(tags=["new"]))
        return len(made)

    assert queries(term) == queries(make_term(school, name="Plain"))


def test_grids_show_required_and_granted_rooms(term):
    lessons = as_published(current_draft(term))
    assert set(lessons.of(Ref("resource", "lab"))) == at(0, 0, 1) | at(2, 0)
    assert set(lessons.of(Ref("resource", "hall"))) == PLACED["history-6a"] | PLACED["history-6b"]
    assert not any(each.fixed for own in lessons.of(Ref("class", "6a")).values() for each in own)


def test_a_clash_takes_out_a_whole_block():
    clashing = PLACED | {"maths-6b#1": at(0, 1)}
    pinned = with_pins(SCHOOL, {"maths-6b#1": at(0, 1)})
    assert "maths-6a#7" not in clash_free(pinned, clashing)


def test_two_blocks_that_change_places_are_no_difference():
    swapped = PLACED | {"maths-6b#1": at(3, 0), "maths-6b#2": at(1, 0)}
    assert not Differences(Shown(SCHOOL, PLACED), Shown(SCHOOL, swapped)).rows


def test_a_block_is_picked_up_moved_and_pinned_whole(term, editor, client_of):
    page = Page(client_of(editor), term)
    hand = page.marks("maths-6a#7", "0.0.1", single="1")
    assert hand["slots"] == ["0.0.0", "0.0.1"]
    assert page.move(*hand["marks"]["4.0.1"]["steps"])[0] == 200
    assert placements_of(current_draft(term))["maths-6a#7"] == at(4, 0, 1)
    assert page.post("pin", contract="maths-6a#7", slots="4.0.0,4.0.1", on="true")[0] == 200
    assert load_school(term).task["maths-6a#7"].fixed == at(4, 0, 1)
