import json
from random import Random

import pytest

from solver import formats
from solver.diagnose.counting import count_causes
from solver.diagnose.deep import diagnose
from timetabling.cli import main, watch

from .planting import overloaded_teacher, short_slot

# The numbers of each cause, and the teachers that it is about beside those it must name.
EXPECTED = {
    "teacher-overloaded.xml": (("15 lessons", "14 periods"), ()),
    "daily-limit.xml": (("3 lessons", "1 a day", "2 days"), ()),
    "block-does-not-fit.xml": (("block of 4", "4 available periods in a row"), ("Valéria",)),
    "lab-overbooked.xml": (("15 lessons", "12 periods"), ()),
    "period-short-of-teachers.xml": (("Wednesday, period 1", "21 classes", "20 teachers"), ()),
    "squeezed-by-fixed-lessons.xml": (("18 lessons", "17 periods", "Fixed lessons"), ()),
    "ring-of-shared-lessons.xml": (("3 lessons", "only 2"), ()),
}


def school_in(path):
    return formats.read(path.read_bytes()).school


@pytest.mark.parametrize("name", EXPECTED)
def test_an_impossible_file_has_one_cause_with_numbers_and_no_bystander(
    shared, name, capsys, tmp_path
):
    path, output = shared / "impossible" / name, tmp_path / "out.xml"
    must_name = json.loads((shared / "impossible/expected.json").read_text())[name]["must_name"]
    numbers, colleagues = EXPECTED[name]
    assert main(["solve", str(path), "-o", str(output), "--json"]) == 3
    (cause,) = json.loads(capsys.readouterr().out)["causes"]
    told = " ".join([cause["message"], *cause["details"]])
    assert [word for word in (*must_name, *numbers) if word not in told] == []
    named = {teacher.name for teacher in school_in(path).teachers if teacher.name in told}
    assert named <= {*must_name, *colleagues}
    assert not output.exists()


@pytest.mark.parametrize("name", EXPECTED)
def test_each_fix_removes_the_cause(shared, name):
    school = school_in(shared / "impossible" / name)
    (finding,) = count_causes(school)
    assert finding.fixes
    assert not any(count_causes(fix.apply(school), fixes=False) for fix in finding.fixes)


def test_the_fix_for_the_lab_gives_a_school_that_has_a_timetable(shared):
    school = school_in(shared / "impossible/lab-overbooked.xml")
    (finding,) = count_causes(school)
    assert diagnose(finding.fixes[0].apply(school), 60).verdict == "possible"


def test_schools_that_have_a_timetable_raise_no_alarm(shared):
    paths = [*(shared / "schools").glob("*.xml"), *(shared / "repair").glob("*.xml")]
    assert len(paths) >= 5
    assert [path.name for path in paths if count_causes(school_in(path))] == []


def test_a_shortage_of_teachers_is_reported_beside_an_overloaded_one(shared):
    solved = formats.read(next((shared / "solved").glob("maneco*")).read_bytes())
    school, who = overloaded_teacher(solved.school, solved.timetable, Random(1))
    school, slot = short_slot(school, solved.timetable, Random(1))
    findings = count_causes(school, fixes=False)
    assert who in [set(finding.who) for finding in findings]
    assert (21, 20) in [(f.need, f.have) for f in findings if slot in f.slots and not f.who]


@pytest.mark.parametrize("limit", [["-I", "5"], ["-T", "30", "--threads", "1"]])
def test_a_school_too_large_to_count_first_is_refused_after_its_search(
    shared, limit, monkeypatch, capsys, tmp_path
):
    monkeypatch.setattr(watch, "_QUICK_TO_COUNT", 0)
    monkeypatch.setattr(watch, "_STALL_SECONDS", 0.2)
    path, output = shared / "impossible/teacher-overloaded.xml", tmp_path / "out.xml"
    assert main(["solve", str(path), "-o", str(output), "--json", *limit]) == 3
    assert [cause["cause"] for cause in json.loads(capsys.readouterr().out)["causes"]] == ["load"]
    assert not output.exists()
