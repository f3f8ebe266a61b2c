import json
import re
from pathlib import Path

import pytest

from solver import formats

NAMES = ["clean.csv", "saved-by-excel.csv", "by-teacher.xlsx", "subjects-by-classes.xlsx"]


@pytest.mark.parametrize("name", NAMES)
def test_each_of_bilacs_spreadsheets_is_the_same_school(command, shared, name):
    outcome = command("convert", shared / "spreadsheets" / name, "school.xml")
    assert outcome.status == 0 and "assuming 5 days of 5 periods" in outcome.err
    school = formats.read(Path("school.xml").read_bytes()).school
    lists = (school.teachers, school.classes, school.subjects, school.contracts)
    assert [len(each) for each in lists] == [19, 9, 8, 72]
    assert sum(contract.lessons for contract in school.contracts) == 207
    command("convert", shared / "spreadsheets" / NAMES[0], "clean.xml")
    assert Path("school.xml").read_bytes() == Path("clean.xml").read_bytes()


def test_every_problem_is_listed_and_questions_can_be_answered(command):
    text = "teacher,subject,class,lessons\nFábio,Art,71,2\nFabio,Art,72,2\nAna,Art,07/jan,"
    Path("in.csv").write_text(text + "two", encoding="utf-8")
    outcome = command("convert", "in.csv", "out.json")
    assert outcome.status == 2 and not Path("out.json").exists()
    assert re.findall(r"in\.csv: Cell (\w+):", outcome.err) == ["D4", "C4", "A3"]

    Path("in.csv").write_text(text + "2", encoding="utf-8")
    date, name = re.findall(r"--answer (\w+)=(?:NAME|first)", outcome.err)
    answers = ("--answer", f"{date}=7-1", "--answer", f"{name}=first")
    assert command("convert", "in.csv", "out.json", *answers).status == 0
    school = json.loads(Path("out.json").read_bytes())["school"]
    assert [teacher["name"] for teacher in school["teachers"]] == ["Ana", "Fábio"]
    assert [each["name"] for each in school["classes"]] == ["7-1", "71", "72"]


def test_a_spreadsheet_is_checked_and_solved_into_hop_xml(command):
    Path("in.csv").write_text("Subject;71;72\nArt;Ana (2);Ana (2)\nMaths;Bia (12);Caio (4)")
    assert command("check", "in.csv").status == 0
    assert command("solve", "in.csv", "-T", "20", "-I", "20000", "-s", "1").status == 0
    solved = formats.read(Path("in.solved.xml").read_bytes())
    assert (solved.format, sum(map(len, solved.timetable.values()))) == ("hop", 20)
