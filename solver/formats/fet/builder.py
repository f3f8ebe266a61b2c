"""A school as a new `.fet` file, with a note of each rule that FET cannot be told."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from decimal import Decimal

from solver.errors import Note
from solver.formats.fet import lesson_constraints, people_constraints, room_constraints
from solver.formats.fet.new_constraints import REQUIRED, Constraints, InexpressibleError, ids
from solver.formats.fet.new_file import NewFile
from solver.formats.xml_tree import Element
from solver.rules.catalog import KINDS, Setting, Settings
from solver.rules.model import recent_model
from solver.rules.rows import Row
from solver.school import Bookable, Parameter, Ref, RefKind, Rule

_WRITERS = {**lesson_constraints.WRITERS, **people_constraints.WRITERS, **room_constraints.WRITERS}
# What activities, locks and availability say by themselves.
_BUILT_IN = ("unplaced", "teacher_clash", "class_clash", "resource_clash", "fixed")
_WRITTEN_APART = ("unavailable", "undesired", "required_blocks", "split")
_AS_STATEMENTS: dict[str, tuple[str, dict[str, Parameter]]] = {
    "extra_days": ("max_days", {}),
    "period_gaps": ("max_gaps", {"per": "week"}),
    "class_gaps": ("max_gaps", {"per": "week"}),
    "late_starts": ("max_late_days", {}),
}
_APART = Setting("split", Decimal("0.95"), False)  # what FET proposes for a split activity


def build(file: NewFile) -> tuple[Element, tuple[Note, ...]]:
    out = Constraints(file)
    lost: dict[str, None] = {}

    @contextmanager
    def noting(kind: str) -> Iterator[None]:
        try:
            yield
        except InexpressibleError:
            lost[kind] = None

    _write_availability(out)
    _write_blocks(out)
    room_constraints.write_own_rooms(out)
    for resource in file.school.resources:
        with noting("resource_clash"):
            room_constraints.write_counted(out, resource)
    for kind, rows in _rows_of_settings(out).items():
        for row in rows:
            with noting(kind):
                _write_setting(out, row)
    for rule in file.school.rules:
        with noting(rule.kind):
            if rule.kind in _WRITERS:
                _WRITERS[rule.kind](out, rule)
            elif rule.kind not in KINDS:
                raise InexpressibleError
    root = file.root()
    root.extend((out.time, out.space))
    notes = [Note("fet_rule_left_out", values={"rule": kind}) for kind in lost]
    return root, (*_other_losses(out), *notes)


def _write_availability(out: Constraints) -> None:
    school, settings = out.school, Settings(out.school)
    if school.week.closed:
        out.add("BreakTimes", REQUIRED, **out.times("Break_Time", school.week.closed))
    lists: dict[RefKind, tuple[Bookable, ...]] = {
        "teacher": school.teachers,
        "class": school.classes,
        "subject": school.subjects,
        "resource": school.resources,
    }
    for kind, bookables in lists.items():
        for each in bookables:
            ref, blocked = Ref(kind, each.key), school.blocked_slots(each)
            marked = {"unavailable": blocked - school.week.closed, "undesired": each.undesired}
            for rule, slots in marked.items():
                if (setting := settings.of(rule, ref)).applies:
                    people_constraints.write_away(out, setting, ref, slots)


def _write_blocks(out: Constraints) -> None:
    """An ordinary contract's blocks belong on different days."""
    settings = Settings(out.school)
    for contract in out.school.contracts:
        blocks, ref = out.file.of_task.get(contract.key, []), Ref("contract", contract.key)
        in_a_day = Counter(block.slots[0].day for block in blocks if block.slots)
        if contract.blocks and contract.blocks_required:
            setting = settings.of("required_blocks", ref)
        else:
            split = settings.of("split", ref)
            setting = replace(_APART, required=split.required, active=split.applies)
        most = 1 if setting.required else 2  # FET lets no more share a day
        fit = len(blocks) <= most * len(out.file.days) and max(in_a_day.values(), default=0) <= most
        if len(blocks) > 1 and setting.applies and fit:
            fields = {"Consecutive_If_Same_Day": False, **ids(blocks), "MinDays": 1}
            out.add("MinDaysBetweenActivities", setting, **fields)


def _rows_of_settings(out: Constraints) -> dict[str, list[Row]]:
    """The defaults and exceptions as they come out for each teacher, class and contract."""
    rows: dict[str, dict[Ref, Row]] = defaultdict(dict)
    for row in recent_model(out.school).rows:
        kind = row.setting.kind
        if kind in KINDS and kind not in (*_BUILT_IN, *_WRITTEN_APART):
            rows[kind].setdefault(row.who[0], row)
    return {kind: list(own.values()) for kind, own in rows.items()}


def _write_setting(out: Constraints, row: Row) -> None:
    setting, who = row.setting, row.who[:1]
    if setting.kind == "daily_limit":
        if out.school.contract[who[0].key].lessons > row.high:
            week = frozenset(out.school.week.slots())
            people_constraints.write_daily_most(out, setting, who, row.high, week)
        return
    # FET allows a late start of one period a day, and a limit here allows a longer one.
    if setting.kind not in _AS_STATEMENTS or (setting.kind == "late_starts" and row.high > 1):
        raise InexpressibleError
    kind, given = _AS_STATEMENTS[setting.kind]
    parameters: dict[str, Parameter] = {"limit": row.high, **given}
    rule = Rule(key=kind, kind=kind, targets=who, parameters=parameters, required=setting.required)
    people_constraints.write_for_people(out, rule)


def _other_losses(out: Constraints) -> Iterator[Note]:
    school = out.school
    lost = {
        "fet_shifts": len(school.week.shifts) > 1,
        "fet_bells": len(school.bells) > 1 or any(bell.breaks for bell in school.bells),
        "fet_curricula": any(grade.curriculum for grade in school.grades),
        "fet_vacancies": any(teacher.vacancy for teacher in school.teachers),
        "fet_blocks": any(c.lessons > 1 and not c.blocks_required for c in school.tasks),
        "fet_weights": out.rescaled,
    }
    return (Note(cause) for cause, found in lost.items() if found)
