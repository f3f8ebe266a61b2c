"""A school's term as plain data. Keys are unique within their kind and survive copy and export."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import cached_property
from itertools import count
from typing import Literal, NamedTuple, TypeAlias

# The search holds a day's periods, and a week's days, as bits of one signed 64-bit word.
MAX_DAYS = 60
MAX_PERIODS_A_DAY = 62
MAX_BLOCK_SIZES = 9  # different sizes in one contract's blocks
MAX_WEIGHT = Decimal(10_000)
WEIGHT_STEP = Decimal("0.0001")

BLOCK_MARK = "#"  # in a block's task key, between its contract's key and its own

# A block's key is its task's, and a tag's is its text.
RefKind: TypeAlias = Literal[
    "teacher", "class", "group", "subject", "resource", "contract", "block", "tag"
]


class Slot(NamedTuple):
    day: int
    shift: int
    period: int


class Ref(NamedTuple):
    kind: RefKind
    key: str


Parameter: TypeAlias = int | str | frozenset[Slot] | None

# Each task's lessons by task key, fixed ones included. An absent key has none placed.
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
class Piece:
    """What one separate block has of its own."""

    key: str  # letters and digits, unique in its contract
    fixed: frozenset[Slot] = frozenset()
    tags: tuple[str, ...] = ()  # besides the contract's
    active: bool = True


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
    active: bool = True
    separate: bool = False  # each block is a rigid task, and two may share a day
    pieces: tuple[Piece, ...] = ()  # the separate blocks, in the order of `blocks`; may be left out
    part_of: str = ""  # only on a block's task: its contract's key

    def __post_init__(self) -> None:
        if self.separate and not self.part_of and len(self.pieces) < len(self.blocks):
            object.__setattr__(self, "pieces", self.all_pieces())

    @property
    def whole(self) -> str:
        """The key of the contract: of a block's task, the one that it is part of."""
        return self.part_of or self.key

    def all_pieces(self) -> tuple[Piece, ...]:
        """A piece for each separate block. Those left out take the lowest free numbers."""
        if not self.separate:
            return ()
        given = self.pieces[: len(self.blocks)]
        taken = {piece.key for piece in self.pieces}
        free = (key for key in map(str, count(1)) if key not in taken)
        return given + tuple(Piece(key=next(free)) for _ in self.blocks[len(given) :])

    def with_fixed(self, fixed: Timetable) -> "Contract":
        """With these as the fixed lessons of those of its tasks that `fixed` has."""
        if not self.pieces:
            return replace(self, fixed=fixed[self.key]) if self.key in fixed else self
        pieces = (
            replace(piece, fixed=fixed.get(block_key(self.key, piece.key), piece.fixed))
            for piece in self.pieces
        )
        return replace(self, pieces=tuple(pieces))

    def split(self) -> tuple["Contract", ...]:
        """Itself or each of its separate blocks, active or not."""
        if not self.separate or self.part_of:
            return (self,)
        return tuple(
            replace(
                self,
                key=block_key(self.key, piece.key),
                lessons=size,
                blocks=(size,),
                blocks_required=True,
                fixed=piece.fixed,
                tags=tuple(dict.fromkeys((*self.tags, *piece.tags))),
                active=self.active and piece.active,
                pieces=(),
                part_of=self.key,
            )
            for size, piece in zip(self.blocks, self.all_pieces(), strict=True)
        )


def block_key(contract: str, piece: str) -> str:
    return f"{contract}{BLOCK_MARK}{piece}"


def contract_of_block(block: str) -> str:
    return block.rpartition(BLOCK_MARK)[0]


@dataclass(frozen=True, kw_only=True)
class Rule:
    """A setting of one kind of rule: the school's default, or with targets an exception.

    What is None or absent is inherited: by an exception from the school's default, and by that
    from `solver.rules.catalog`. Of two exceptions for one target, the later wins.
    A kind that is a statement has no exceptions: each of its rules holds by itself.
    """

    key: str
    kind: str
    targets: tuple[Ref, ...] = ()
    parameters: Mapping[str, Parameter] = field(default_factory=dict)
    weight: Decimal | None = None
    required: bool | None = None
    active: bool | None = None


# Rules that give lessons a room, which is their target of kind "resource".
ROOM, HOME_ROOM = "room", "home_room"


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
        """The contracts and, so that any key can be named, all their separate blocks."""
        blocks = {block.key: block for contract in self.contracts for block in contract.split()}
        return {contract.key: contract for contract in self.contracts} | blocks

    @cached_property
    def tasks(self) -> tuple[Contract, ...]:
        """What a timetable places: the active contracts, with separate blocks one by one.

        A room that a rule requires is among its task's resources.
        """
        rooms = self.room_rules
        if not rooms and all(c.active and not c.separate for c in self.contracts):
            return self.contracts
        return tuple(_with_rooms(task, rooms.get(task.key, ())) for task in self._active)

    @cached_property
    def task(self) -> Mapping[str, Contract]:
        return {task.key: task for task in self.tasks}

    @cached_property
    def rule(self) -> Mapping[str, Rule]:
        return {rule.key: rule for rule in self.rules}

    @cached_property
    def room_rules(self) -> Mapping[str, Sequence[Rule]]:
        """By task key, the active rules that give it a room. Home rooms yield to the others."""
        found: dict[str, list[Rule]] = defaultdict(list)
        rules = [r for r in self.rules if r.kind in (ROOM, HOME_ROOM) and r.active is not False]
        for rule in rules:
            if rule.kind == ROOM:
                for number in self.matching(t for t in rule.targets if t.kind != "resource"):
                    found[self._active[number].key].append(rule)
        housed = set(found)
        for rule in rules:
            if rule.kind == HOME_ROOM:
                for task in self._at_home(rule):
                    if task.key not in housed:
                        found[task.key].append(rule)
        return dict(found)

    def named(self, ref: Ref) -> Sequence[int]:
        """The numbers of the tasks that have this teacher, class, tag and so on, in order."""
        return self._named.get(ref, ())

    def matching(self, targets: Iterable[Ref]) -> list[int]:
        """The numbers of the tasks that have one of the targets of each family; of none, all."""
        families: dict[str, set[int]] = defaultdict(set)
        for target in targets:
            families[family(target.kind)].update(self.named(target))
        if not families:
            return list(range(len(self._active)))
        return sorted(set.intersection(*families.values()))

    @cached_property
    def _active(self) -> tuple[Contract, ...]:
        return tuple(task for whole in self.contracts for task in whole.split() if task.active)

    @cached_property
    def _named(self) -> Mapping[Ref, Sequence[int]]:
        found: dict[Ref, list[int]] = defaultdict(list)
        groups: dict[str, list[Group]] = defaultdict(list)
        for group in self.groups:
            groups[group.school_class].append(group)
        for number, task in enumerate(self._active):
            refs = {Ref("contract", task.whole), Ref("subject", task.subject)}
            if task.separate:
                refs.add(Ref("block", task.key))
            refs.update(Ref("teacher", key) for key in task.teachers)
            refs.update(Ref("tag", tag) for tag in task.tags)
            refs.update(Ref("resource", key) for key in task.resources)
            for key in task.classes:
                refs.add(Ref("class", key))
                refs.update(Ref("group", group.key) for group in groups[key])
            for own in (self.group[key] for key in task.groups):
                refs.add(Ref("class", own.school_class))
                sharing = (g for g in groups[own.school_class] if g.parts & own.parts)
                refs.update(Ref("group", group.key) for group in sharing)
            for ref in refs:
                found[ref].append(number)
        return found

    def _at_home(self, rule: Rule) -> Iterator[Contract]:
        """The tasks of one of its teachers alone, or one of its classes or groups alone.

        With the parameter `together`, those of exactly all its classes and groups.
        """
        owners = {target for target in rule.targets if target.kind != "resource"}
        homes = [owners] if rule.parameters.get("together") else [{owner} for owner in owners]
        for number in sorted({number for owner in owners for number in self.named(owner)}):
            task = self._active[number]
            teachers = {Ref("teacher", key) for key in task.teachers}
            pupils = {Ref("class", key) for key in task.classes}
            pupils.update(Ref("group", key) for key in task.groups)
            if teachers in homes or pupils in homes:
                yield task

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


def family(kind: RefKind) -> str:
    """Targets of one family widen a rule's choice of lessons; each further family narrows it."""
    return {"block": "contract", "group": "class"}.get(kind, kind)


def room_of(rule: Rule) -> str:
    return next(target.key for target in rule.targets if target.kind == "resource")


def _with_rooms(task: Contract, rules: Iterable[Rule]) -> Contract:
    rooms = {room_of(rule): 1 for rule in rules if rule.required is not False}
    return replace(task, resources=rooms | dict(task.resources)) if rooms else task
