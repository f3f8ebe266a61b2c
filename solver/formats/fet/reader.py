"""Reading a `.fet` file as a school, with a report of what came in and what did not."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import TypeVar

from solver.formats.document import Document
from solver.formats.fet.contracts import Items
from solver.formats.fet.file import OFFICIAL, FetFile
from solver.formats.fet.findings import Findings
from solver.formats.fet.kinds import BASIC
from solver.formats.fet.names import shown, tidy
from solver.formats.fet.room_rules import is_room_rule, read_room_rules
from solver.formats.fet.tidying import tidied
from solver.formats.fet.time_rules import TimeRules
from solver.formats.fet.week import bells_of, week_of
from solver.formats.report import ImportReport, LeftOut
from solver.formats.xml_tree import Element, child, listed, text_of
from solver.school import Bookable, Ref, Resource, School, Slot, Subject, Teacher
from solver.validate import validate

_B = TypeVar("_B", bound=Bookable)


def read_fet(root: Element, source: bytes) -> Document:
    file = FetFile(root)
    items = Items(file)
    found = read_constraints(file, items)
    school = school_of(file, items, found)
    timetable = {task.key: task.fixed for task in school.tasks if task.fixed}
    validate(school, timetable)
    left_out = sorted((*_out_of_scope(file), *found.left_out.values()), key=lambda e: e.line or 0)
    report = ImportReport(counts=_counts(file, school, found), left_out=tuple(left_out))
    return Document(school=school, timetable=timetable, source=source, format="fet", report=report)


def read_constraints(file: FetFile, items: Items) -> Findings:
    found = Findings(file)
    time_rules = TimeRules(file, items, found)
    for constraint in file.constraints:
        if not (
            constraint.kind in BASIC or is_room_rule(constraint) or time_rules.read(constraint)
        ):
            reason = "buildings" if "Building" in constraint.kind else "unsupported"
            found.leave_out(constraint, reason)
    read_room_rules(file, items, found)
    for constraint in file.constraints:
        if constraint not in found.left_out and (options := constraint.fields.unread()):
            found.leave_out(constraint, "unknown_option", *(f"<{name}>" for name in options))
    return found


def school_of(file: FetFile, items: Items, found: Findings) -> School:
    def away(ref: Ref) -> frozenset[Slot]:
        return frozenset(found.unavailable.get(ref, ()))

    def bookables(model: type[_B], refs: Mapping[str, Ref]) -> tuple[_B, ...]:
        names = shown(refs)
        return tuple(model(key=r.key, name=names[n], unavailable=away(r)) for n, r in refs.items())

    contracts = items.contracts(found.fixed, found.rooms)
    classes = items.pupils.classes
    return School(
        name=tidy(file.name),
        week=week_of(file, found.closed),
        bells=bells_of(file),
        grades=items.pupils.grades,
        teachers=bookables(Teacher, items.teachers),
        classes=tuple(replace(each, unavailable=away(Ref("class", each.key))) for each in classes),
        groups=tuple(items.pupils.groups),
        subjects=bookables(Subject, items.subjects),
        resources=bookables(Resource, items.rooms),
        contracts=contracts,
        rules=tidied(found.rules, contracts),
    )


def _out_of_scope(file: FetFile) -> Iterator[LeftOut]:
    """Rooms and buildings act only through constraints, which are listed for themselves."""
    if file.mode != OFFICIAL:
        yield LeftOut(kind="Mode", reason="mode", names=(tidy(file.mode),))
    if virtual := tuple(tidy(room.name) for room in file.rooms.values() if room.virtual):
        yield LeftOut(kind="Virtual_Room", reason="virtual_room", names=virtual, active=False)
    if buildings := listed(file.root, "Buildings_List", "Building"):
        names = tuple(tidy(text_of(child(each, "Name"))) for each in buildings)
        yield LeftOut(kind="Building", reason="buildings", names=names, active=False)


def _counts(file: FetFile, school: School, found: Findings) -> dict[str, int]:
    taken = [c for c in file.constraints if c not in found.left_out and c.kind not in BASIC]
    return {
        "teachers": len(school.teachers),
        "classes": len(school.classes),
        "groups": len(school.groups),
        "subjects": len(school.subjects),
        "rooms": len(school.resources),
        "contracts": len(school.contracts),
        "activities": len(file.activities),
        "lessons": sum(task.lessons for task in school.tasks),
        "locked": len(found.fixed),
        "rules": len(taken),
        "switched_off": sum(not each.active for each in taken),
        "inactive_activities": sum(not each.active for each in file.activities.values()),
    }
