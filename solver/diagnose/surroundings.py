"""The part of a school around some tasks, on which a fix is quicker to try."""

from collections.abc import Collection, Iterator
from dataclasses import replace

from solver.rules.statements import STATEMENTS
from solver.school import Contract, Ref, Rule, School, family


def surroundings(school: School, tasks: Collection[str]) -> School:
    """These tasks, and all that share a teacher, a class or a resource with one."""
    near = {ref for key in tasks for ref in _booked(school, school.task[key])}
    touching = (task for task in school.tasks if not near.isdisjoint(_booked(school, task)))
    return part(school, {task.key for task in touching})


def part(school: School, tasks: Collection[str]) -> School:
    """The contracts of these tasks, whole."""
    wholes = {school.task[key].whole for key in tasks}
    kept = [task for task in school.tasks if task.whole in wholes]
    refs = {ref for task in kept for ref in _booked(school, task)}
    refs |= {Ref("subject", task.subject) for task in kept}
    refs |= {Ref("block", task.key) for task in kept}
    rules = tuple(_rules(school, refs))
    for rule in rules:
        for ref in rule.targets:
            refs.add(
                Ref("class", school.group[ref.key].school_class) if ref.kind == "group" else ref
            )
    return replace(
        school,
        contracts=tuple(each for each in school.contracts if each.key in wholes),
        teachers=tuple(each for each in school.teachers if Ref("teacher", each.key) in refs),
        classes=tuple(each for each in school.classes if Ref("class", each.key) in refs),
        resources=tuple(each for each in school.resources if Ref("resource", each.key) in refs),
        rules=rules,
    )


def _rules(school: School, refs: set[Ref]) -> Iterator[Rule]:
    """A statement keeps all its targets, without which it would say something else."""
    for rule in school.rules:
        if rule.kind in STATEMENTS:
            named = [ref for ref in rule.targets if family(ref.kind) == "contract"]
            if not named or STATEMENTS[rule.kind].scope == "each" or not refs.isdisjoint(named):
                yield rule
        elif not rule.targets or not refs.isdisjoint(rule.targets):
            yield replace(rule, targets=tuple(ref for ref in rule.targets if ref in refs))


def _booked(school: School, task: Contract) -> list[Ref]:
    return [
        Ref("contract", task.whole),
        *(Ref("teacher", key) for key in task.teachers),
        *(Ref("class", each.key) for each in school.classes_of(task)),
        *(Ref("resource", key) for key in task.resources),
    ]
