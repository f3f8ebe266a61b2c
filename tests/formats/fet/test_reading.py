from dataclasses import replace
from decimal import Decimal

import pytest

from solver import formats
from solver.errors import InputError
from solver.school import Ref, Slot
from tests.formats.fet.tiny import BREAK, constraint, ids, lock, school, times
from timetabling.wording.fet import left_out_groups
from timetabling.wording.input_errors import describe


def read(*constraints, **options):
    return formats.read(school(*constraints, **options))


def pupils(students, lessons):
    activities = [
        (10 * number, [1] * count, "Art", [], [name], [])
        for number, (name, count) in enumerate(lessons.items(), 1)
    ]
    data = read(students=students, activities=activities).school
    return (
        [grade.name for grade in data.grades],
        {each.name: each.parts for each in data.classes},
        [group.name for group in data.groups],
    )


def test_a_split_activity_is_one_contract_whose_blocks_keep_their_ids():
    contract = read().school.contract["1"]
    assert (contract.lessons, contract.blocks, contract.tags) == (4, (2, 1, 1), ("hard",))
    assert [piece.key for piece in contract.pieces] == ["1", "2", "3"]


def test_a_part_with_another_teacher_is_its_own_contract_and_still_the_second_part():
    second = constraint(
        "SubactivitiesPreferredTimeSlots",
        Component_Number=2,
        Subject_Name="Maths",
        **times("Preferred_Time_Slot", "Preferred_", [0]),
    )
    head, *parts = school(second).split(b"<Teacher>Ana</Teacher>")
    teachers = [b"Ana", b"Bia", b"Ana", b"Ana", b"Ana"]
    source = head + b"".join(
        b"<Teacher>%s</Teacher>%s" % p for p in zip(teachers, parts, strict=True)
    )
    data = formats.read(source).school
    assert data.contract["1"].blocks == (2, 1)
    assert data.rules[0].targets == (Ref("contract", "2"), Ref("block", "4#5"))


def test_the_class_is_the_level_that_has_lessons_together():
    tree = {"Y": {"A": {"A1": {}, "A2": {}}, "B": {"B1": {}}}}
    assert pupils(tree, {"Y": 1, "A": 8, "A1": 2, "B": 9}) == (["Y"], {"A": 2, "B": 1}, ["A1"])
    assert pupils(tree, {"Y": 8, "A": 2, "B": 2}) == ([], {"Y": 2}, ["A", "B"])
    assert pupils(tree, {"A1": 9, "A2": 9, "B1": 9})[:2] == (
        ["A", "B"],
        {"A1": 1, "A2": 1, "B1": 1},
    )


def test_a_year_divided_by_categories_shows_only_the_groups_that_are_used():
    cells = [a + b + c for a in "fg" for b in "xy" for c in "12"]
    tree = {"8A": {key: {cell: {} for cell in cells if key in cell} for key in "fgxy12"}}
    assert pupils(tree, {"8A": 1, "f": 4, "g": 4, "x": 4, "y": 4}) == ([], {"8A": 4}, list("fgxy"))


def test_breaks_absences_and_locks_are_no_rules():
    away = constraint(
        "TeacherNotAvailableTimes", Teacher="Bia", **times("Not_Available_Time", "", [0], ["Tue"])
    )
    document = read(BREAK, away, lock(1, 1, 3))
    assert document.school.rules == ()
    assert document.school.week.closed == {Slot(0, 0, 2), Slot(2, 0, 2)}
    assert document.school.teachers[1].unavailable == {Slot(1, 0, 0)}
    assert document.school.task["1#1"].fixed == {Slot(1, 0, 3), Slot(1, 0, 4)}
    assert document.timetable == {"1#1": document.school.task["1#1"].fixed}


def test_rules_name_a_contract_where_they_name_all_its_blocks():
    rules = read(
        constraint("MinDaysBetweenActivities", 99.75, **ids(1, 2, 3, 4), MinDays=1),
        constraint("ActivitiesSameStartingTime", **ids(4, 10)),
        constraint("ActivitiesSameStartingTime", **ids(5, 11)),
        constraint("ActivitiesSameStartingDay", **ids(4, 11)),
        constraint("ActivitiesSameStartingDay", **ids(5, 10)),
    ).school.rules
    assert rules[0].weight == Decimal("0.9975")
    assert [[target.key for target in rule.targets] for rule in rules] == [
        ["1", "4#4"],
        ["4", "10"],
        ["4#4", "10#11"],
        ["4#5", "10#10"],
    ]


def test_only_a_stricter_limit_becomes_an_exception():
    rules = read(
        constraint("TeacherMaxGapsPerWeek", Teacher_Name="Ana", Max_Gaps=1),
        constraint("TeacherMaxGapsPerWeek", Teacher_Name="Bia", Max_Gaps=5),
        constraint("TeachersMaxGapsPerWeek", Max_Gaps=3),
    ).school.rules
    assert [rule.kind for rule in rules] == ["period_gaps", "max_gaps", "period_gaps"]


def test_what_is_inactive_is_kept_and_switched_off():
    off = BREAK.replace("</Weight_Percentage>", "</Weight_Percentage><Active>false</Active>")
    source = school(off).replace(b"<Active>true", b"<Active>false", 1)
    document = formats.read(source)
    assert [(rule.kind, rule.active) for rule in document.school.rules] == [("breaks", False)]
    assert not document.school.week.closed
    assert [piece.active for piece in document.school.contract["1"].pieces] == [False, True, True]
    assert document.report.counts["switched_off"] == 1


def test_old_and_new_spellings_give_the_same_school():
    rules = (
        constraint("MinDaysBetweenActivities", 95, **ids(1, 2), MinDays=1),
        constraint("TeacherMaxHoursDaily", Teacher_Name="Ana", Maximum_Hours_Daily=3),
        lock(6, 0, 0),
    )
    new = school(*rules, version="7.5.5").replace(b"Teacher_Name", b"Teacher")
    old = school(*rules, version="5.6.0").replace(b"MinDaysB", b"MinNDaysB")
    old = old.replace(b"<Day><Name>", b"<Name>").replace(b"</Name>\n</Day>", b"</Name>")
    old = old.replace(b"<fet ", b"<FET ").replace(b"</fet>", b"</FET>")
    assert formats.read(new.replace(b"Preferred_", b"")).school == read(*rules).school
    assert formats.read(old).school == read(*rules).school


CHOICE = constraint("SubjectPreferredRooms", Subject="French", Preferred_Room=["Lab", "Hall"])


def test_the_report_lists_what_is_left_out_with_names():
    source = school(
        CHOICE,
        constraint("ActivityPreferredRoom", 90, Activity_Id=8, Room="Both"),
        constraint("TeacherMaxBuildingChangesPerDay", Teacher="Ana"),
        constraint("TeachersMaxHoursDaily", Maximum_Hours_Daily=4, Except_On="Mon"),
        rooms=[{"Name": "Lab"}, {"Name": "Hall"}, {"Name": "Both", "Virtual": "true"}],
    ).replace(b"Official", b"Terms")
    report = formats.read(source).report
    assert not report.faithful
    assert {each.reason: each.names for each in report.left_out if each.active} == {
        "mode": ("Terms",),
        "room_choice": ("French", "Lab", "Hall"),
        "virtual_room": ("German · 7A de · Caio (#8)", "Both"),
        "buildings": ("Ana",),
        "unknown_option": ("<Except_On>",),
    }
    heading = "Subject preferred rooms: Sineta does not choose among several rooms"
    assert dict(left_out_groups(report))[heading][0].startswith("French, Lab, Hall (line ")


def test_a_choice_of_rooms_that_a_lock_has_made_loses_nothing():
    document = read(CHOICE, constraint("ActivityPreferredRoom", Activity_Id=7, Room="Hall"))
    assert document.report.left_out == ()
    assert document.school.contract["7"].resources == {"r2": 1}


def test_rooms_that_contradict_or_do_not_fit_are_reported():
    lab = constraint("SubjectPreferredRoom", Subject="French", Room="Lab")
    hall = constraint("ActivityPreferredRoom", Activity_Id=7, Room="Hall")
    assert [each.reason for each in read(lab, hall).report.left_out] == ["two_rooms"]
    crowd = school(lab).replace(b"<Id>7<", b"<Number_Of_Students>101</Number_Of_Students><Id>7<")
    assert [each.reason for each in formats.read(crowd).report.left_out] == ["room_too_small"]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (b"<Teacher>Ana<", b"<Teacher>Anna<", '<Teacher> names "Anna"'),
        (b"<Activity_Id>6<", b"<Activity_Id>66<", '<Activity_Id> names "66"'),
        (b"<Preferred_Day>Mon<", b"<Preferred_Day>Sun<", '<Day> names "Sun"'),
        (b"<Id>2<", b"<Id>1<", '<Id> "1" appears twice'),
        (b"<Duration>2<", b"<Duration>two<", 'whole number, not "two"'),
        (b"<Duration>2<", b"<Duration>7<", "must be from 1 to 6"),
        (b"Percentage>100<", b"Percentage>NaN<", 'from 0 to 100, not "NaN"'),
        (b'"6.8.5"', b'"4.2.0"', "from FET 4.2.0"),
    ],
)
def test_an_error_names_its_line_and_cause(old, new, message):
    source = school(lock(6, 0, 0)).replace(old, new, 1)
    with pytest.raises(InputError) as caught:
        formats.read(source)
    assert message in describe(caught.value)
    assert caught.value.line == source[: source.rindex(new)].count(b"\n") + 1


def test_the_two_versions_of_one_school_differ_in_61_switches(shared):
    older, newer = (
        formats.read((shared / f"fet/written-by-{version}.fet").read_bytes()).school
        for version in ("6.18", "7.5")
    )
    assert replace(older, rules=()) == replace(newer, rules=())
    different = [(a, b) for a, b in zip(older.rules, newer.rules, strict=True) if a != b]
    assert len(different) == 61
    assert all(a == replace(b, active=False) for a, b in different)


@pytest.mark.parametrize(
    ("name", "classes"), [("spain", 37), ("saudi-arabia", 19), ("bulgaria", 17)]
)
def test_classes_are_found_at_each_level_of_real_schools(shared, name, classes):
    document = formats.read((shared / f"fet/{name}.fet").read_bytes())
    assert len(document.school.classes) == classes
    assert document.report.faithful
