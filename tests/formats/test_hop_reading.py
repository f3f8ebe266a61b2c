import codecs
import unicodedata

import pytest

from solver import formats
from solver.rules.catalog import KINDS, Settings
from solver.school import Break, Contract, Ref, Slot, Teacher
from tests.formats.samples import SMALL, edited
from timetabling.wording.input_errors import describe

DOCUMENT = formats.read(SMALL.encode())


def limits(school, target):
    settings = [Settings(school).of(kind, target) for kind in KINDS if KINDS[kind].has_limit]
    return {setting.kind: setting.limit for setting in settings if setting.applies}


def test_a_teacher_has_a_name_and_an_availability():
    assert DOCUMENT.school.teacher["10"] == Teacher(
        key="10",
        name="Amélia Conceição",
        short_name="Amélia",
        unavailable=frozenset({Slot(2, 0, 0)}),
        undesired=frozenset({Slot(2, 0, 1)}),
    )


def test_a_contract_has_its_people_resources_blocks_and_fixed_lessons():
    assert DOCUMENT.school.contract["50"] == Contract(
        key="50",
        subject="30",
        lessons=3,
        teachers=("10",),
        classes=("20",),
        resources={"40": 2},
        blocks=(2, 1),
        blocks_required=True,
        fixed=frozenset({Slot(0, 0, 0)}),
    )


def test_the_timetable_is_the_fixed_and_the_flexible_lessons():
    assert DOCUMENT.timetable["50"] == {Slot(0, 0, 0), Slot(1, 1, 0), Slot(1, 1, 1)}


def test_limits_become_rules():
    assert limits(DOCUMENT.school, Ref("teacher", "10")) == {
        "extra_days": 2,
        "extra_shifts": 1,
        "meal": 0,
        "period_gaps": 0,
        "shift_gaps": 1,
        "day_gaps": 2,
    }
    assert limits(DOCUMENT.school, Ref("contract", "50")) == {"daily_limit": 2, "across_break": 0}


def test_an_absent_element_means_no_rule():
    assert limits(DOCUMENT.school, Ref("teacher", "11")) == {}
    assert limits(DOCUMENT.school, Ref("contract", "51")) == {}


@pytest.mark.parametrize(
    ("old", "new", "kind"),
    [
        ("<workShiftsByDay>1", "<workShiftsByDay>0", "extra_shifts"),
        ("<maxLessonsByDay>2", "<maxLessonsByDay>0", "daily_limit"),
        ("<maxPeriodHoles>0", "<maxPeriodHoles> ", "period_gaps"),
        ("<lessonsBetweenShifts>false", "<lessonsBetweenShifts>true", "meal"),
        ("Lessons>true", "Lessons>false", "across_break"),
    ],
)
def test_a_value_that_means_no_limit_makes_no_rule(old, new, kind):
    school = formats.read(edited(old, new)[0]).school
    assert {r.kind for r in DOCUMENT.school.rules} - {r.kind for r in school.rules} == {kind}


def test_equal_limits_share_a_rule():
    school = formats.read(edited("Bento</name>", "Bento</name><freeDays>1</freeDays>")[0]).school
    [rule] = [rule for rule in school.rules if rule.kind == "extra_days"]
    assert rule.targets == (Ref("teacher", "10"), Ref("teacher", "11"))


def test_classes_with_the_same_intervals_share_a_bell():
    school = DOCUMENT.school
    breaks = [school.bell_of(school_class).breaks for school_class in school.classes]
    assert breaks == [{Break(0, 1)}, set(), {Break(0, 1)}]
    assert len(school.bells) == 2


def test_quantity_and_usage_default_to_one():
    source = SMALL.replace("<quantity>2</quantity>", "").replace("<usage>2</usage>", "")
    school = formats.read(source.encode()).school
    assert school.resource["40"].quantity == 1
    assert school.contract["50"].resources == {"40": 1}


def test_a_misspelt_element_is_noted_with_its_line():
    source, line = edited("<freeDays>1</freeDays>", "<freedays>1</freedays>")
    [note] = formats.read(source).notes
    assert describe(note).startswith(f"Line {line}: <freedays> does not belong here")
    assert DOCUMENT.notes == ()


SAVED_OTHERWISE = {
    "byte order mark": codecs.BOM_UTF8 + SMALL.encode(),
    "UTF-16 that still says UTF-8": SMALL.encode("utf-16"),
    "UTF-16 without a mark": SMALL.replace("UTF-8", "UTF-16").encode("utf-16-be"),
    "Latin-1": SMALL.replace("UTF-8", "ISO-8859-1").encode("latin-1"),
    "UTF-8 that still says Latin-1": SMALL.replace("UTF-8", "ISO-8859-1").encode(),
    "Windows-1252": SMALL.replace("UTF-8", "windows-1252").encode("cp1252"),
    "separate accents": unicodedata.normalize("NFD", SMALL).encode(),
    "Windows line ends": SMALL.replace("\n", "\r\n").encode(),
    "blank lines first": b"\n\n " + SMALL.encode(),
    "no declaration": SMALL.partition("\n")[2].encode(),
    "namespace": edited("<instance>", '<instance xmlns="urn:hop">')[0],
    "padded values": edited(">false<", ">\n  False\n<")[0],
    "comment in a value": edited("<days>3", "<days><!-- Mon to Wed -->3")[0],
    "leading zero": edited("<id>10", "<id>010")[0],
    "CDATA": edited(">Bento<", "><![CDATA[Bento]]><")[0],
}


@pytest.mark.parametrize("how", SAVED_OTHERWISE)
def test_a_file_saved_another_way_is_the_same_school_and_can_be_patched(how):
    document = formats.read(SAVED_OTHERWISE[how])
    assert (document.school, document.timetable) == (DOCUMENT.school, DOCUMENT.timetable)
    written = formats.read(formats.write("hop", document.school, {}, document.source).data)
    assert (written.school, written.timetable) == (DOCUMENT.school, {"50": {Slot(0, 0, 0)}})
