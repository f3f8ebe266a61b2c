"""What a constraint means, held against fet-cl in both directions."""

import shutil
from dataclasses import replace

import pytest

from solver import formats
from solver.evaluate import evaluate
from solver.school import Contract, Ref, Rule
from solver.search.options import Options
from solver.search.solve import solve
from tests.formats.fet.fet_cl import fet_cl
from tests.formats.fet.tiny import BREAK, BUSY_LAB, FORMS, constraint, lock
from tests.formats.fet.tiny import school as tiny
from tests.schools.factories import make_term, school_from_file
from timetabling.schools.store import load_school

pytestmark = pytest.mark.skipif(not shutil.which("fet-cl"), reason="fet-cl is not installed")


def solved(data):
    result = solve(data, {}, Options(seed=1, threads=1, iterations=20))
    assert result.evaluation.complete
    return result


@pytest.mark.parametrize(("kind", "soft", "fields"), FORMS, ids=[form[0] for form in FORMS])
def test_fet_and_sineta_accept_each_other_s_timetables(kind, soft, fields):
    others = (BREAK, *(BUSY_LAB if "Room" in kind else ()))
    source = tiny(*others, constraint(kind, **fields))
    document = formats.read(source)
    data = document.school
    assert document.report.left_out == ()
    assert data != formats.read(tiny(*others)).school
    assert evaluate(data, formats.read(fet_cl(source).solved).timetable).complete
    anew = formats.write("fet", data, solved(data).timetable)
    assert anew.notes == ()
    assert fet_cl(anew.data).soft == 0
    if soft and "Room" not in kind:
        # At 1%, FET all but ignores it, and counts what it broke.
        source = tiny(*others, constraint(kind, 1, **fields))
        theirs = fet_cl(source)
        ours = evaluate(formats.read(source).school, formats.read(theirs.solved).timetable)
        assert (ours.hard, ours.cost) == (0, theirs.soft)


def test_a_preferred_room_goes_to_one_of_two_lessons_at_a_time():
    wishes = [
        constraint("ActivityPreferredRoom", w, Activity_Id=n, Room="Lab")
        for n, w in ((7, 2), (8, 1))
    ]
    source = tiny(*wishes, lock(7, 0, 0), lock(8, 0, 0))
    data = formats.read(source).school
    result = solved(data)
    written = formats.write("fet", data, result.timetable, source).data
    assert formats.read(written).school.contract["7"].resources == {"r1": 1}
    assert float(result.evaluation.cost) == float(fet_cl(written).soft) == 0.01


def test_a_version_7_file_is_written_for_version_6():
    rules = [constraint(kind, 1 if soft else 100, **fields) for kind, soft, fields in FORMS[:13]]
    rules = [rule for rule in rules if "NotAvailable" not in rule]
    rules.append(constraint("TeacherMaxHoursDaily", Teacher_Name="Ana", Maximum_Hours_Daily=3))
    source = tiny(*rules, constraint("ActivitiesMaxHourlySpan"), version="7.5.5")
    for old in (b"Preferred_Starting_", b"Preferred_"):
        source = source.replace(old + b"Day>", b"Day>").replace(old + b"Hour>", b"Hour>")
    source = source.replace(b"_Name>", b">").replace(b"Institution>", b"Institution_Name>")
    source = source.replace(b"</Name>", b"</Name><Long_Name>x</Long_Name>")
    data = formats.read(source).school
    result = solved(data)
    written = formats.write("fet", data, result.timetable, source)
    assert [note.cause for note in written.notes] == ["fet_too_new"]
    assert fet_cl(written.data).soft == result.evaluation.cost


def test_ids_outlast_the_database_and_an_edit(school):
    source = tiny(BREAK, lock(6, 1, 0), constraint("TeachersMaxDaysPerWeek", Max_Days_Per_Week=2))
    data = load_school(make_term(school, formats.read(source).school))
    assert formats.write("fet", data, {}, source).notes == ()
    added = Contract(key="2", subject="s2", lessons=2, teachers=("t2",), classes=("c2",))
    limit = Rule(
        key="new", kind="max_daily", targets=(Ref("subject", "s1"),), parameters={"limit": 4}
    )
    edited = replace(data, contracts=(*data.contracts[1:], added), rules=(*data.rules, limit))
    timetable = solved(edited).timetable
    written = formats.write("fet", edited, timetable, source)
    assert "fet_written_anew" in [note.cause for note in written.notes]
    back = formats.read(fet_cl(written.data).solved)
    assert all(back.timetable[key] == slots for key, slots in timetable.items() if key != "2")
    assert [each.key for each in back.school.contracts] == ["4", "6", "7", "8", "9", "10", "12"]
    assert [each.name for each in back.school.classes] == ["7A", "7B"]


def test_rules_that_ask_for_nothing_do_not_make_fet_refuse_the_file():
    data = formats.read(tiny()).school
    nothing = (Ref("subject", "s3"), Ref("teacher", "t1"))
    rules = (
        Rule(key="a", kind="ends_day", targets=nothing),
        Rule(key="b", kind="no_overlap", targets=(Ref("tag", "hard"), Ref("tag", "unused"))),
        Rule(key="c", kind="min_daily", parameters={"limit": 1}),
        Rule(key="d", kind="min_days", parameters={"limit": 1, "every": "class"}),
    )
    written = formats.write("fet", replace(data, rules=rules), {})
    assert [note.values for note in written.notes] == [{"rule": "min_days"}]
    assert fet_cl(written.data).solved


def test_a_school_from_elsewhere_opens_in_fet_with_its_timetable():
    data = school_from_file("ctism")
    result = solve(data, {}, Options(seed=1, threads=1, iterations=300))
    written = formats.write("fet", data, result.timetable)
    assert "period_gaps" in [note.values.get("rule") for note in written.notes]
    assert sum(map(len, formats.read(fet_cl(written.data).solved).timetable.values())) == 200


@pytest.mark.parametrize("name", ["argentina", "greece-primary", "romania"])
def test_fet_s_timetable_of_a_real_school_has_fet_s_cost(shared, name):
    source = (shared / f"fet/{name}.fet").read_bytes()
    theirs = fet_cl(source, cpu_seconds=20)
    ours = evaluate(formats.read(source).school, formats.read(theirs.solved).timetable)
    assert (ours.hard, ours.cost) == (0, theirs.soft)
