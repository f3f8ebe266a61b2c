"""A school's term as plain data. Keys are unique within their kind and survive copy and export."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from typing import Literal, NamedTuple, TypeAlias

# The search holds a day's periods, and a week's days, as bits of one signed 64-bit word.
MAX_DAYS = 60
MAX_PERIODS_A_DAY = 62
MAX_BLOCK_SIZES = 9  # different sizes in one contract's blocks
MAX_WEIGHT = Decimal(10_000)
WEIGHT_STEP = Decimal("0.001")

RefKind: TypeAlias = Literal["teacher", "class", "group", "subject", "resource", "contract"]


class Slot(NamedTuple):
    day: int
    shift: int
    period: int


class Ref(NamedTuple):
    kind: RefKind
    key: str


# Each contract's lessons by contract key, fixed ones included. An absent key has none placed.
Timetable: TypeAlias = Mapping[str, frozenset[Slot]]


@dataclass(frozen=True, kw_only=True)
class Day:
    key: str = ""  # outlasts a change of the week; empty: its position
    name: str = ""  # empty: the host names it, by weekday or else by position
    weekday: int | None = None  # 0 is Monday


@dataclass(frozen=True, kw_only=True)
class Shift:
    key: str = ""  # as a day's
    name: str = ""  # empty: the host names it by position
    periods: int


@dataclass(frozen=True, kw_only=True)
class Week:
    days: tuple[Day, ...]
    shifts: tuple[Shift, ...]
    closed: frozenset[Slot] = frozenset()  # periods that a shorter day lacks

    def slots(self) -> Iterator[Slot]:
        """Every slot of the grid in order, closed ones included."""
        for day in range(len(self.days)):
            for number, shift in enumerate(self.shifts):
                for period in range(shift.periods):
                    yield Slot(day, number, period)

    def holds(self, slot: Slot) -> bool:
        return (
            0 <= slot.day < len(self.days)
            and 0 <= slot.shift < len(self.shifts)
            and 0 <= slot.period < self.shifts[slot.shift].periods
        )


class PeriodTime(NamedTuple):
    shift: int
    period: int
    start: int  # minutes after midnight
    end: int


class Break(NamedTuple):
    shift: int
    after_period: int


@dataclass(frozen=True, kw_only=True)
class Bell:
    key: str
    name: str = ""
    times: tuple[PeriodTime, ...] = ()
    breaks: frozenset[Break] = frozenset()


@dataclass(frozen=True, kw_only=True)
class Bookable:
    """Anyone or anything that has an availability."""

    key: str
    name: str
    unavailable: frozenset[Slot] = frozenset()
    undesired: frozenset[Slot] = frozenset()


@dataclass(frozen=True, kw_only=True)
class Teacher(Bookable):
    short_name: str = ""
    vacancy: bool = False


@dataclass(frozen=True, kw_only=True)
class Subject(Bookable):
    short_name: str = ""
    group: int = 0  # a class should meet one subject of a group a day; 0 is no group


@dataclass(frozen=True, kw_only=True)
class Resource(Bookable):
    quantity: int = 1


@dataclass(frozen=True, kw_only=True)
class Grade:
    key: str
    name: str
    curriculum: Mapping[str, int] = field(default_factory=dict)  # weekly lessons by subject key


@dataclass(frozen=True, kw_only=True)
class SchoolClass(Bookable):
    grade: str | None = None
    bell: str | None = None  # None: the school's first bell
    shifts: frozenset[int] | None = None  # None: it attends them all
    parts: int = 1  # sets of pupils who always stay together, numbered from 0
    sync_groups: Mapping[int, int] = field(default_factory=dict)  # by day; 0 where absent


@dataclass(frozen=True, kw_only=True)
class Group:
    """Some of a class's pupils. Groups that share no part can have lessons side by side."""

    key: str
    name: str
    school_class: str
    parts: frozenset[int]


@dataclass(frozen=True, kw_only=True)
class Contract:
    key: str
    subject: str
    lessons: int
    teachers: tuple[str, ...] = ()
    classes: tuple[str, ...] = ()
    groups: tuple[str, ...] = ()
    resources: Mapping[str, int] = field(default_factory=dict)  # amount by resource key
    blocks: tuple[int, ...] = ()  # wanted sizes, one block a day
    blocks_required: bool = False
    fixed: frozenset[Slot] = frozenset()
    tags: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Rule:
    """A setting of one kind of rule: the school's default, or with targets an exception.

    What is None or absent is inherited: by an exception from the school's default, and by that
    from `solver.rules.catalog`. Of two exceptions for one target, the later wins.
    """

    key: str
    kind: str
    targets: tuple[Ref, ...] = ()
    parameters: Mapping[str, int | str | None] = field(default_factory=dict)
    weight: Decimal | None = None
    required: bool | None = None
    active: bool | None = None


@dataclass(frozen=True, kw_only=True)
class School:
    name: str = ""
    week: Week
    bells: tuple[Bell, ...] = ()
    grades: tuple[Grade, ...] = ()
    teachers: tuple[Teacher, ...] = ()
    classes: tuple[SchoolClass, ...] = ()
    groups: tuple[Group, ...] = ()
    subjects: tuple[Subject, ...] = ()
    resources: tuple[Resource, ...] = ()
    contracts: tuple[Contract, ...] = ()
    rules: tuple[Rule, ...] = ()

    @cached_property
    def teacher(self) -> Mapping[str, Teacher]:
        return {teacher.key: teacher for teacher in self.teachers}

    @cached_property
    def school_class(self) -> Mapping[str, SchoolClass]:
        return {school_class.key: school_class for school_class in self.classes}

    @cached_property
    def group(self) -> Mapping[str, Group]:
        return {group.key: group for group in self.groups}

    @cached_property
    def subject(self) -> Mapping[str, Subject]:
        return {subject.key: subject for subject in self.subjects}

    @cached_property
    def resource(self) -> Mapping[str, Resource]:
        return {resource.key: resource for resource in self.resources}

    @cached_property
    def contract(self) -> Mapping[str, Contract]:
        return {contract.key: contract for contract in self.contracts}

    def classes_of(self, contract: Contract) -> tuple[SchoolClass, ...]:
        """The classes that attend, whole or through a group."""
        divided = (self.group[key].school_class for key in contract.groups)
        return tuple(self.school_class[key] for key in dict.fromkeys((*contract.classes, *divided)))

    def bell_of(self, school_class: SchoolClass | None) -> Bell | None:
        wanted = school_class.bell if school_class else None
        return next((bell for bell in self.bells if wanted in (None, bell.key)), None)

    def blocked_slots(self, bookable: Bookable) -> frozenset[Slot]:
        """Where it can have no lesson: marked so, closed, or outside a class's shifts."""
        blocked = bookable.unavailable | self.week.closed
        if isinstance(bookable, SchoolClass) and bookable.shifts is not None:
            return blocked | {s for s in self.week.slots() if s.shift not in bookable.shifts}
        return blocked
