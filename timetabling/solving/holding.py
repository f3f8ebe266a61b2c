"""The lessons that a run must leave where they are."""

from collections import defaultdict
from dataclasses import replace

from solver.clash_free import clash_free
from solver.evaluate import evaluate
from solver.school import Ref, Rule, School, Slot, Timetable
from timetabling.solving.models import Run
from timetabling.solving.runs import start_of
from timetabling.timetables.lessons import owners_of
from timetabling.timetables.locks import Lock, locked
from timetabling.timetables.store import fit


def locked_lessons(run: Run, school: School) -> Timetable:
    """As the draft showed them: a lesson that clashes is in the tray, where no lock holds it."""
    if not run.locks:
        return {}
    locks = {Lock(*stored) for stored in run.locks}
    lessons = defaultdict[str, frozenset[Slot]](frozenset)
    shown = clash_free(school, fit(school, start_of(run), school.week))
    for key, slot, _ in locked(school, shown, locks):
        lessons[key] |= {slot}
    return dict(lessons)


def still_available(school: School, lessons: Timetable) -> Timetable:
    """Those that may be where they are, at least as far as availability goes."""
    blocked = {
        (found.who[0], slot)
        for found in evaluate(school, lessons).violations
        if found.required and found.rule == "unavailable"
        for slot in found.slots
    }
    kept = {}
    for key, slots in lessons.items():
        contract = school.task[key]
        concerned = [Ref("subject", contract.subject), *owners_of(school, contract)]
        if free := {slot for slot in slots if all((ref, slot) not in blocked for ref in concerned)}:
            kept[key] = frozenset(free)
    return kept


def with_pins(school: School, lessons: Timetable) -> School:
    """The school with those lessons pinned too. Its own pins go first where there is no room."""
    if not lessons:
        return school
    fixed = {}
    for task in (school.task[key] for key in lessons):
        room = max(task.lessons - len(task.fixed), 0)
        fixed[task.key] = task.fixed.union(sorted(lessons[task.key] - task.fixed)[:room])
    contracts = (contract.with_fixed(fixed) for contract in school.contracts)
    # A lock holds even in a school that has eased the rule on pins.
    targets = tuple(dict.fromkeys(Ref("contract", school.task[key].whole) for key in lessons))
    rule = Rule(key="locks", kind="fixed", targets=targets, required=True, active=True)
    return replace(school, contracts=tuple(contracts), rules=(*school.rules, rule))
