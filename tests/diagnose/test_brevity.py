"""What is said of a cause has no repetition, and its fixes ask for no more than they need."""

from solver.diagnose.counting import count_causes
from solver.diagnose.deep import diagnose
from solver.diagnose.edits import Edit
from solver.school import Ref, Resource, SchoolClass, Teacher
from tests.diagnose.test_causes import only
from tests.solver.paper import WEEK, at, contract, school
from timetabling.wording.findings import describe, details


def test_a_joined_lesson_that_overloads_two_classes_is_the_first_to_cut():
    lessons = len(list(WEEK.slots()))
    overloaded = school(
        contract("a", lessons),
        contract("b", lessons, "bia", "6b"),
        contract("choir", 1, "caio", classes=("6a", "6b")),
        teachers=[Teacher(key="caio", name="caio")],
    )
    first, _ = count_causes(overloaded)
    assert first.fixes[0].edits == (Edit("drop", Ref("contract", "choir"), value=0),)
    assert not count_causes(first.fixes[0].apply(overloaded))
    assert len(first.fixes) == 2


def test_many_effects_of_one_absence_are_counted():
    doubles = (contract(f"c{n}", 2, blocks=(2,), blocks_required=True) for n in range(5))
    scattered = school(*doubles, teachers=[only(Teacher, "ana", "000 002 100 102")])
    (finding,) = count_causes(scattered, fixes=False)
    assert details(scattered, finding)[2:] == ["3 more problems are linked to this."]


def test_people_with_the_same_periods_share_a_line():
    keys = "abcde"
    ring = school(
        *(contract(k, 1, teachers=(k, keys[n - 1]), classes=()) for n, k in enumerate(keys)),
        teachers=[only(Teacher, key, "000 001") for key in keys],
    )
    (finding,) = diagnose(ring, 60).findings
    assert "no way to place 5 lessons" in describe(ring, finding)
    (line,) = (line for line in details(ring, finding) if "availability" in line)
    assert line.endswith("leaves only Monday, Morning, periods 1 and 2.")


def test_no_fix_is_another_with_more_added():
    crowded = school(
        contract("a", 3, resources={"lab": 1}),
        contract("b", 2, "bia", "6b", resources={"lab": 1}),
        contract("pin", 1, "bia", "6c", fixed=at("002")),
        classes=[SchoolClass(key="6c", name="6c")],
        resources=[only(Resource, "lab", "000 001 100 101")],
    )
    (finding,) = count_causes(crowded)
    edits = [set(fix.edits) for fix in finding.fixes]
    assert edits
    assert not any(one < other for one in edits for other in edits)
