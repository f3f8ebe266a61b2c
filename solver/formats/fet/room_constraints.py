"""From resources and room rules to FET's constraints. An activity has one room at most."""

from collections.abc import Callable, Mapping

from solver.formats.fet.kinds import ROOM_LOCK
from solver.formats.fet.new_constraints import REQUIRED, Constraints, InexpressibleError, ids
from solver.rules.catalog import stated
from solver.school import HOME_ROOM, ROOM, Contract, Ref, Resource, Rule, School, room_of


def required_room(school: School, task: Contract) -> str | None:
    """The first of its resources that only one lesson can have at a time."""
    own = (*school.contract[task.whole].resources, *task.resources)
    return next((key for key in own if school.resource[key].quantity == 1), None)


def write_own_rooms(out: Constraints) -> None:
    for block in out.file.blocks:
        room = required_room(out.school, block.task)
        if room and room in out.school.contract[block.task.whole].resources:
            name = out.file.names[Ref("resource", room)]
            out.add(ROOM_LOCK, REQUIRED, Activity_Id=block.id, Room=name, Permanently_Locked=True)


def write_counted(out: Constraints, resource: Resource) -> None:
    """Where a resource is not the room of all who use it, their number at a time is limited."""
    blocks = [block for block in out.file.blocks if resource.key in block.task.resources]
    if all(required_room(out.school, block.task) == resource.key for block in blocks):
        return
    for block in blocks if resource.unavailable else ():
        times = out.all_but(resource.unavailable)
        out.add("ActivityPreferredTimeSlots", REQUIRED, Activity_Id=block.id, **times)
    out.add(
        "ActivitiesMaxSimultaneousInSelectedTimeSlots",
        REQUIRED,
        **ids(blocks),
        **out.times("Selected_Time_Slot", out.school.week.slots()),
        Max_Number_of_Simultaneous_Activities=resource.quantity,
    )
    if any(block.task.resources[resource.key] > 1 for block in blocks):
        raise InexpressibleError


def _room(out: Constraints, rule: Rule) -> None:
    school, room, setting = out.school, room_of(rule), stated(rule)
    if school.resource[room].quantity != 1:
        if setting.required and setting.active:
            return  # it is counted
        raise InexpressibleError
    names, name = out.file.names, out.file.names[Ref("resource", room)]
    targets = [target for target in rule.targets if target.kind != "resource"]
    if rule.kind == HOME_ROOM and not rule.parameters.get("together"):
        for target in targets:
            kind, field = (
                ("Teacher",) * 2 if target.kind == "teacher" else ("StudentsSet", "Students")
            )
            out.add(f"{kind}HomeRoom", setting, **{field: names[target]}, Room=name)
        return
    blocks = out.matching(targets)
    if rule.kind == HOME_ROOM:
        blocks = [block for block in blocks if rule in school.room_rules.get(block.task.key, ())]
    free = [block for block in blocks if required_room(school, block.task) in (None, room)]
    chosen = {field: text for field, text in (out.filter(targets) or {}).items() if text}
    if free == blocks and chosen and chosen.keys() <= {"Subject", "Activity_Tag"}:
        out.add("".join(chosen).replace("_", "") + "PreferredRoom", setting, **chosen, Room=name)
        return
    for block in free:
        out.add(ROOM_LOCK, setting, Activity_Id=block.id, Room=name, Permanently_Locked=True)


WRITERS: Mapping[str, Callable[[Constraints, Rule], None]] = {ROOM: _room, HOME_ROOM: _room}
