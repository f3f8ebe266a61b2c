import random
import re
from dataclasses import replace
from decimal import Decimal

import pytest

from solver import formats
from solver.evaluate import evaluate
from solver.rules.catalog import Settings
from solver.school import Ref, Rule, Slot
from tests.formats.samples import RICH, RICH_TIMETABLE, SMALL, judged
from tests.solver import paper
from timetabling.wording.input_errors import describe

SCHOOLS = ["bilac", "ctism", "every-rule", "maneco", "three-shifts"]
ANNOTATED = (
    SMALL.replace("<instance>", '<!-- 2024 -->\n<instance city="Santa Maria">')
    .replace("<name>Bento</name>", "<name>Bento</name><phone>555</phone><!-- new -->")
    .encode()
)
MOVED = {"50": frozenset({Slot(0, 0, 0), Slot(2, 1, 2)}), "51": frozenset({Slot(1, 0, 1)})}


def without_flexible(source):
    pattern = rb"<flexibleAllocations ?/>|<flexibleAllocations>.*?</flexibleAllocations>"
    return re.sub(pattern, b"", source, flags=re.DOTALL).replace(b" />", b"/>").split()


def random_timetable(school):
    chance, slots = random.Random(7), list(school.week.slots())
    return {
        each.key: each.fixed | set(chance.sample(slots, each.lessons - len(each.fixed)))
        for each in school.contracts
    }


@pytest.mark.parametrize("name", SCHOOLS)
def test_a_shared_school_survives_every_route_and_the_judge_agrees(shared, tmp_path, name):
    path = shared / "schools" / f"{name}.xml"
    document = formats.read(path.read_bytes())
    school, timetable = document.school, random_timetable(document.school)
    patched = formats.write("hop", school, timetable, document.source)
    as_json = formats.read(formats.write("json", school, timetable).data)
    anew = formats.write("hop", as_json.school, as_json.timetable)

    assert document.notes == patched.notes == anew.notes == ()
    assert without_flexible(patched.data) == without_flexible(document.source)
    evaluation = evaluate(school, timetable)
    expected = {"hard": evaluation.hard, "cost": evaluation.cost, "rules": evaluation.counts}
    for written, rules_from in ((patched, path), (anew, tmp_path / "out.xml")):
        again = formats.read(written.data)
        assert (again.school, again.timetable) == (school, timetable)
        (tmp_path / "out.xml").write_bytes(written.data)
        assert judged(shared, rules_from, tmp_path / "out.xml") == expected


@pytest.mark.parametrize(("name", "cost"), [("bilac", 72), ("ctism", 0), ("maneco", 6)])
def test_a_best_known_timetable_keeps_its_cost_when_written_anew(shared, tmp_path, name, cost):
    document = formats.read((shared / "solved" / f"{name}.xml").read_bytes())
    anew = tmp_path / "anew.xml"
    anew.write_bytes(formats.write("hop", document.school, document.timetable).data)
    verdict = judged(shared, anew, anew)
    assert (verdict["hard"], verdict["cost"]) == (0, cost)


def test_patching_keeps_comments_and_unknown_elements():
    written = formats.write("hop", formats.read(ANNOTATED).school, MOVED, ANNOTATED).data
    assert formats.read(written).timetable == MOVED
    assert without_flexible(written.replace(b"--><i", b"-->\n<i")) == without_flexible(ANNOTATED)


def test_patching_adds_the_element_for_lessons_where_it_is_absent():
    source = b" ".join(without_flexible(SMALL.encode()))
    written = formats.write("hop", formats.read(source).school, MOVED, source).data
    assert formats.read(written).timetable == MOVED


def test_a_change_that_hop_does_not_hold_still_patches_the_original():
    school = replace(formats.read(ANNOTATED).school, name="Escola Aurora")
    assert b"<phone>555</phone>" in formats.write("hop", school, MOVED, ANNOTATED).data


def test_an_edited_school_is_not_written_into_its_stale_original():
    school = formats.read(ANNOTATED).school
    school = replace(school, teachers=(school.teachers[0], replace(school.teachers[1], name="Bia")))
    assert formats.read(formats.write("hop", school, MOVED, ANNOTATED).data).school == school


def test_what_hop_cannot_express_is_noted():
    notes = formats.write("hop", RICH, RICH_TIMETABLE).notes
    assert [(note.cause, *note.values.values()) for note in notes] == [
        ("hop_uneven_week",),
        ("hop_week_names",),
        ("hop_clock_times",),
        ("hop_grades",),
        ("hop_groups",),
        ("hop_vacancies",),
        ("hop_tags",),
        ("hop_rule_weight", "split"),
        ("hop_rule_left_out", "class_gaps"),
        ("hop_rule_left_out", "late_starts"),
    ]
    assert all(describe(note).startswith("HOP XML ") for note in notes)


@pytest.mark.parametrize(
    ("rule", "cause"),
    [
        (Rule(key="r", kind="split", active=False), "hop_rule_weight"),
        (Rule(key="r", kind="period_gaps", required=True), "hop_rule_weight"),
        (Rule(key="r", kind="unavailable", required=False, weight=Decimal(5)), "hop_rule_weight"),
        (Rule(key="r", kind="meal", parameters={"limit": 2}), "hop_rule_left_out"),
        (Rule(key="r", kind="period_gaps", active=False), None),
        (Rule(key="r", kind="split", weight=Decimal(2)), None),
    ],
)
def test_a_rule_is_noted_only_when_its_meaning_changes(rule, cause):
    school = formats.read(SMALL.encode()).school
    notes = formats.write("hop", replace(school, rules=(*school.rules, rule)), {}).notes
    assert [note.cause for note in notes] == ([cause] if cause else [])


def test_lessons_of_groups_side_by_side_do_not_clash_in_hop():
    written = formats.read(formats.write("hop", RICH, RICH_TIMETABLE).data)
    assert [each.name for each in written.school.classes] == ["6º A/1", "6º A/2"]
    assert written.timetable == {"0": RICH_TIMETABLE["english"], "1": RICH_TIMETABLE["spanish"]}
    assert evaluate(written.school, written.timetable).complete


def test_periods_that_do_not_exist_become_unavailable():
    school = formats.read(formats.write("hop", RICH, {}).data).school
    short_shift = {Slot(day, 1, 2) for day in range(3)}
    assert school.teachers[0].unavailable == short_shift | RICH.week.closed
    assert Slot(0, 1, 0) in school.classes[0].unavailable


def test_a_schools_defaults_are_written_out_for_each_teacher():
    school = formats.read(formats.write("hop", RICH, {}).data).school
    settings = Settings(school)
    assert [settings.of("extra_days", Ref("teacher", key)).limit for key in "01"] == [2, 1]
    assert settings.of("daily_limit", Ref("contract", "1")).limit == 2
    assert school.teachers[0].name == RICH.teachers[0].name


def test_a_daily_limit_that_gives_way_to_a_block_is_written_as_it_holds():
    triple = paper.contract("x", 3, blocks=(3,), blocks_required=True)
    school = paper.school(triple, rules=(paper.limit("daily_limit", 2),))
    document = formats.read(formats.write("hop", school, {"x": paper.at("000 001 002")}).data)
    assert evaluate(document.school, document.timetable).complete
