"""Two small schools: one in HOP XML, and one that uses everything HOP lacks."""

import json
import subprocess
import sys
from decimal import Decimal
from pathlib import Path

import pytest

from solver import formats
from solver.errors import InputError
from solver.rules.catalog import NEW_SCHOOL_RULES
from solver.school import (
    Bell,
    Break,
    Contract,
    Day,
    Grade,
    Group,
    PeriodTime,
    Ref,
    Resource,
    Rule,
    School,
    SchoolClass,
    Shift,
    Slot,
    Subject,
    Teacher,
    Week,
)
from timetabling.wording.input_errors import describe

SMALL_PATH = Path(__file__).with_name("small.xml")
SMALL = SMALL_PATH.read_text("utf-8")

RICH = School(
    name="Escola <São João> & Cia",
    week=Week(
        days=(Day(weekday=0), Day(weekday=1), Day(name="Sábado letivo", weekday=5)),
        shifts=(Shift(name="Manhã", periods=3), Shift(periods=2)),
        closed=frozenset({Slot(2, 0, 2)}),
    ),
    bells=(Bell(key="main", times=(PeriodTime(0, 0, 450, 500),), breaks=frozenset({Break(0, 1)})),),
    grades=(Grade(key="sixth", name="6º ano", curriculum={"languages": 4}),),
    teachers=(
        Teacher(key="ana", name='Ana "<&>"', undesired=frozenset({Slot(1, 0, 0), Slot(0, 1, 1)})),
        Teacher(key="post", name="Vaga 1", short_name="V1", vacancy=True),
    ),
    classes=(
        SchoolClass(
            key="6a", name="6º A", grade="sixth", shifts=frozenset({0}), parts=2, sync_groups={1: 3}
        ),
    ),
    groups=(
        Group(key="en", name="Inglês", school_class="6a", parts=frozenset({0})),
        Group(key="es", name="Espanhol", school_class="6a", parts=frozenset({1})),
    ),
    subjects=(Subject(key="languages", name="Línguas", group=2),),
    resources=(Resource(key="lab", name="Laboratório", quantity=3),),
    contracts=(
        Contract(
            key="english",
            subject="languages",
            lessons=3,
            teachers=("ana",),
            groups=("en",),
            resources={"lab": 2},
            blocks=(2, 1),
            fixed=frozenset({Slot(0, 0, 0)}),
            tags=("optativa",),
        ),
        Contract(key="spanish", subject="languages", lessons=1, teachers=("post",), groups=("es",)),
    ),
    rules=(
        *NEW_SCHOOL_RULES,
        Rule(key="own", kind="split", targets=(Ref("contract", "english"),), weight=Decimal("2.5")),
    ),
)
RICH_TIMETABLE = {
    "english": frozenset({Slot(0, 0, 0), Slot(0, 0, 1), Slot(1, 0, 0)}),
    "spanish": frozenset({Slot(0, 0, 0)}),
}


def edited(old, new):
    """The small school with the first `old` replaced, and the line where that was."""
    return SMALL.replace(old, new, 1).encode(), SMALL[: SMALL.index(old)].count("\n") + 1


def refusal(source):
    """The error that reading gives, once it is known to have words."""
    with pytest.raises(InputError) as caught:
        formats.read(source)
    assert "%(" not in describe(caught.value)
    return caught.value


def judged(shared, school, solved):
    command = [sys.executable, shared / "judges/hop_judge.py", school, solved]
    return json.loads(subprocess.run(command, capture_output=True).stdout)
