"""Schools and terms for tests."""

from dataclasses import replace
from decimal import Decimal
from functools import cache
from pathlib import Path

from solver import school as plain
from solver.formats import read
from solver.school import Ref, Slot
from timetabling.schools.examples import EXAMPLES
from timetabling.schools.models import Term
from timetabling.schools.store import save_school

SCHOOL_FILES = {
    **{key: example.path for key, example in EXAMPLES.items()},
    **{path.stem: path for path in sorted(Path(__file__).with_name("data").glob("*.xml"))},
}


def make_term(school, data=None, *, name="2027"):
    """A term of `school` (an accounts.School) that holds `data`.

    `data` is a solver School or a key of SCHOOL_FILES, and by default `small_school()`.
    """
    if isinstance(data, str):
        data = school_from_file(data)
    term = Term.objects.create(school=school, name=name)
    save_school(term, data or small_school())
    return term


@cache
def school_from_file(key):
    return read(SCHOOL_FILES[key].read_bytes()).school


def small_school():
    """Two teachers, two classes and four contracts of three lessons."""
    return plain.School(
        week=plain.Week(
            days=tuple(plain.Day(weekday=day) for day in range(5)),
            shifts=(plain.Shift(periods=4),),
        ),
        teachers=(plain.Teacher(key="ana", name="Ana"), plain.Teacher(key="bruno", name="Bruno")),
        classes=(
            plain.SchoolClass(key="6a", name="6º A"),
            plain.SchoolClass(key="6b", name="6º B"),
        ),
        subjects=(
            plain.Subject(key="maths", name="Matemática"),
            plain.Subject(key="history", name="História"),
        ),
        contracts=tuple(
            plain.Contract(
                key=f"{subject}-{key}",
                subject=subject,
                lessons=3,
                teachers=(teacher,),
                classes=(key,),
            )
            for subject, teacher in (("maths", "ana"), ("history", "bruno"))
            for key in ("6a", "6b")
        ),
    )


def full_school():
    """A small school that uses every field of the data model, with nothing in sorted order."""
    marks = {"unavailable": frozenset({Slot(0, 0, 0)}), "undesired": frozenset({Slot(1, 1, 1)})}
    return plain.School(
        week=plain.Week(
            days=(plain.Day(weekday=0), plain.Day(name="Dia B"), plain.Day(weekday=5)),
            shifts=(plain.Shift(name="Manhã", periods=4), plain.Shift(periods=2)),
            closed=frozenset({Slot(2, 1, 0), Slot(2, 1, 1)}),
        ),
        bells=(
            plain.Bell(
                key="main",
                name="Geral",
                times=(plain.PeriodTime(0, 0, 450, 500), plain.PeriodTime(0, 1, 500, 550)),
                breaks=frozenset({plain.Break(0, 1)}),
            ),
            plain.Bell(key="late"),
        ),
        grades=(plain.Grade(key="6", name="6º ano", curriculum={"maths": 3, "english": 2}),),
        teachers=(
            plain.Teacher(key="bruno", name='Bruno <b> "B"', short_name="Bru", **marks),
            plain.Teacher(key="ana", name="Ana"),
            plain.Teacher(key="vacancy", name="Vaga Inglês 1", vacancy=True),
        ),
        classes=(
            plain.SchoolClass(
                key="6a",
                name="6º A",
                grade="6",
                bell="late",
                shifts=frozenset({0}),
                parts=3,
                sync_groups={0: 1, 2: 2},
                **marks,
            ),
            plain.SchoolClass(key="6b", name="6º B"),
        ),
        groups=(
            plain.Group(key="g2", name="Inglês", school_class="6a", parts=frozenset({1, 2})),
            plain.Group(key="g1", name="Espanhol", school_class="6a", parts=frozenset({0})),
        ),
        subjects=(
            plain.Subject(key="maths", name="Matemática", short_name="Mat", group=2, **marks),
            plain.Subject(key="english", name="Inglês"),
            plain.Subject(key="meeting", name="Reunião"),
        ),
        resources=(plain.Resource(key="lab", name="Laboratório", quantity=2, **marks),),
        contracts=(
            plain.Contract(
                key="joined",
                subject="maths",
                lessons=3,
                teachers=("ana", "bruno"),
                classes=("6b", "6a"),
                resources={"lab": 2},
                blocks=(2, 1),
                blocks_required=True,
                fixed=frozenset({Slot(1, 0, 0)}),
                tags=("prática", "exatas"),
            ),
            plain.Contract(
                key="divided", subject="english", lessons=2, teachers=("vacancy",), groups=("g2",)
            ),
            plain.Contract(key="meeting", subject="meeting", lessons=1, teachers=("ana",)),
        ),
        rules=(
            plain.Rule(
                key="gaps", kind="period_gaps", parameters={"limit": 0}, weight=Decimal("2.125")
            ),
            plain.Rule(
                key="days",
                kind="extra_days",
                targets=(Ref("teacher", "ana"),),
                parameters={"limit": "fewest"},
                required=True,
            ),
            plain.Rule(
                key="undesired",
                kind="undesired",
                targets=(Ref("subject", "maths"), Ref("class", "6a"), Ref("resource", "lab")),
                weight=Decimal(100),
            ),
            plain.Rule(
                key="limit",
                kind="daily_limit",
                targets=(Ref("contract", "divided"),),
                parameters={"limit": None},
                active=False,
            ),
        ),
    )


def repeated(school, times):
    """A larger school: `times` copies of the teachers, classes and contracts, side by side."""

    def keys(originals, copy):
        return tuple(f"{key}.{copy}" for key in originals)

    def copies(items, changes):
        return tuple(
            replace(item, key=f"{item.key}.{copy}", **changes(item, copy))
            for copy in range(times)
            for item in items
        )

    def renamed(item, copy):
        return {"name": f"{item.name} {copy + 1}"}

    def targets(rule):
        return tuple(
            dict.fromkeys(
                ref if ref.kind in ("subject", "resource") else Ref(ref.kind, f"{ref.key}.{copy}")
                for copy in range(times)
                for ref in rule.targets
            )
        )

    return replace(
        school,
        teachers=copies(school.teachers, renamed),
        classes=copies(school.classes, renamed),
        groups=copies(school.groups, lambda g, n: {"school_class": f"{g.school_class}.{n}"}),
        resources=tuple(replace(r, quantity=r.quantity * times) for r in school.resources),
        contracts=copies(
            school.contracts,
            lambda c, n: {f: keys(getattr(c, f), n) for f in ("teachers", "classes", "groups")},
        ),
        rules=tuple(replace(rule, targets=targets(rule)) for rule in school.rules),
    )
