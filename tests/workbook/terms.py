"""Hypothesis strategies for whole terms, with the most awkward names that are valid."""

from datetime import date
from decimal import Decimal

from hypothesis import strategies as st

from solver import school as plain
from solver.formats.details import CalendarDay, Details
from solver.planning import planning_exceptions
from solver.rules.catalog import FEWEST, KINDS

AWKWARD = (
    *("=1+1", "+55", "-", "@a", "'=x", "#N/A", "", " ", " Ana ", "Ana", "ANA", "Ana [a]", "a; b"),
    *(
        "71",
        "007",
        "3,0",
        "1-3",
        "A + B",
        "Lab",
        "Lab (2)",
        '"q"',
        "two\nlines",
        "\r",
        "—",
        "_x0041_",
    ),
    *(
        "Mon",
        "Seg",
        "Day 1",
        "Dia 2",
        "Shift 1",
        "Manhã",
        "Morning",
        "Mon Morning",
        "Name",
        "Term",
        "Id",
    ),
)
texts = st.sampled_from(AWKWARD) | st.text(
    st.characters(exclude_categories=("Cc", "Cs", "Cn")), max_size=6
)
keys = st.sampled_from(("a", "A", "0", "1", " ", "=k", "#0", "x;y", "]")) | texts.filter(bool)
dates = st.dates(date(1899, 1, 1), date(2100, 1, 1))
small = st.integers(0, 9)


def some(items, most=3):
    items = list(items)
    return st.lists(st.sampled_from(items), unique=True, max_size=most) if items else st.just([])


@st.composite
def weeks(draw):
    def part_keys(count):
        explicit = draw(st.permutations(["0", "1", "2", "d", "e", "f", "g", "h"]))[:count]
        return draw(st.sampled_from(([""] * count, explicit)))

    days = tuple(
        plain.Day(key=key, name=draw(texts), weekday=draw(st.none() | st.integers(0, 6)))
        for key in part_keys(draw(st.sampled_from((1, 2, 5, 8))))
    )
    shifts = tuple(
        plain.Shift(key=key, name=draw(texts), periods=draw(st.integers(1, 4)))
        for key in part_keys(draw(st.integers(1, 4)))
    )
    closed = draw(some(plain.Week(days=days, shifts=shifts).slots()))
    return plain.Week(days=days, shifts=shifts, closed=frozenset(closed))


@st.composite
def terms(draw):
    """A school, its timetable and its details."""
    week = draw(weeks())
    slots = some(week.slots(), 6).map(frozenset)
    periods = sorted({slot[1:] for slot in week.slots()})

    def several(make, least=0):
        chosen = draw(st.lists(keys, unique=True, min_size=least, max_size=3))
        return {key: make(key) for key in chosen}

    def one(items):
        return draw(st.sampled_from(list(items)))

    def named(key):
        return {"key": key, "name": draw(texts)}

    def bookable(key):
        return named(key) | {"unavailable": draw(slots), "undesired": draw(slots)}

    def bell(key):
        spans = st.sampled_from(((0, 1), (450, 500), (1400, 1440)))
        times = tuple(plain.PeriodTime(*at, *draw(spans)) for at in draw(some(periods)))
        breaks = frozenset(plain.Break(*at) for at in draw(some(periods)))
        return plain.Bell(**named(key), times=times, breaks=breaks)

    def school_class(key):
        return plain.SchoolClass(
            **bookable(key),
            grade=one([None, *grades]),
            bell=one([None, *bells]),
            shifts=draw(st.none() | some(range(len(week.shifts))).map(frozenset)),
            parts=draw(st.integers(1, 4)),
            sync_groups={day: draw(small) for day in draw(some(range(len(week.days))))},
        )

    def group(key):
        owner = one(classes.values())
        parts = draw(st.frozensets(st.integers(0, owner.parts - 1), min_size=1))
        return plain.Group(**named(key), school_class=owner.key, parts=parts)

    def contract(key):
        return plain.Contract(
            key=key,
            subject=one(subjects),
            lessons=draw(small),
            teachers=tuple(draw(some(teachers))),
            classes=tuple(draw(some(classes))),
            groups=tuple(draw(some(groups))),
            resources={each: draw(st.integers(1, 2)) for each in draw(some(resources))},
            blocks=tuple(draw(st.lists(st.integers(1, 3), max_size=3))),
            blocks_required=draw(st.booleans()),
            fixed=draw(slots),
            tags=tuple(draw(st.lists(texts, max_size=2))),
        )

    def rule(key):
        kind = one(KINDS.values())
        refs = [plain.Ref(each, item) for each in kind.targets for item in items[each]]
        limits = [None, 0, 3, 10**9, *[FEWEST] * (kind.key == "extra_days")]
        return plain.Rule(
            key=key,
            kind=kind.key,
            targets=tuple(draw(some(refs))),
            parameters=one([{}, *({"limit": limit} for limit in limits if kind.has_limit)]),
            weight=draw(st.none() | st.decimals(0, Decimal(10_000), places=3)),
            required=one((None, True, False)),
            active=one((None, True, False)),
        )

    bells = several(bell)
    subjects = several(
        lambda key: plain.Subject(**bookable(key), short_name=draw(texts), group=draw(small)), 1
    )
    grades = several(
        lambda key: plain.Grade(
            **named(key), curriculum={s: draw(small) for s in draw(some(subjects))}
        )
    )
    teachers = several(
        lambda key: plain.Teacher(
            **bookable(key), short_name=draw(texts), vacancy=draw(st.booleans())
        )
    )
    classes = several(school_class, 1)
    groups = several(group)
    resources = several(lambda key: plain.Resource(**bookable(key), quantity=draw(small)))
    contracts = several(contract)
    items = {"teacher": teachers, "class": classes, "group": groups, "subject": subjects}
    items |= {"resource": resources, "contract": contracts}
    rules = several(rule)

    optional = {
        "email": st.sampled_from(("=a@example.org", "b@example.org")),
        "subjects": st.permutations(list(subjects)).map(lambda found: tuple(found[:2])),
        "contracted_lessons": small,
        "planning_lessons": small,
    }
    fields = {("teacher", k): draw(st.fixed_dictionaries({}, optional=optional)) for k in teachers}
    planning = []
    for subject in draw(some(subjects, 1)):
        fields["subject", subject] = {"planning_share": draw(st.integers(0, 100))}
        alone = (c for c in contracts.values() if not (c.classes or c.groups))
        planning = [each.key for each in alone if each.subject == subject]
        fields |= {("contract", key): {"planning_time": True} for key in planning}
    first, last = sorted((draw(dates), draw(dates)))
    details = Details(
        name=draw(texts),
        starts_on=one((None, first)),
        ends_on=one((None, last)),
        calendar=tuple(
            CalendarDay(key=str(day), date=day, name=draw(texts), follows_day=one((None, 0)))
            for day in sorted(draw(st.sets(dates, max_size=2)))
        ),
        fields={item: found for item, found in fields.items() if found},
    )
    school = plain.School(
        name=draw(texts),
        week=week,
        bells=tuple(bells.values()),
        grades=tuple(grades.values()),
        teachers=tuple(teachers.values()),
        classes=tuple(classes.values()),
        groups=tuple(groups.values()),
        subjects=tuple(subjects.values()),
        resources=tuple(resources.values()),
        contracts=tuple(contracts.values()),
        rules=(*planning_exceptions(planning, rules), *rules.values()),
    )
    placed = {key: each.fixed | draw(slots) for key, each in contracts.items()}
    return school, {key: found for key, found in placed.items() if found}, details
