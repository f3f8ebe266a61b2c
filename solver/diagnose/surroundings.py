"""The part of a school around some contracts, on which a fix is quicker to try."""

from collections.abc import Collection
from dataclasses import replace

from solver.school import Contract, Ref, School


def surroundings(school: School, contracts: Collection[str]) -> School:
    """These contracts, and all that share a teacher, a class or a resource with one."""
    near = {ref for key in contracts for ref in _booked(school, school.contract[key])}
    touching = (each for each in school.contracts if not near.isdisjoint(_booked(school, each)))
    return part(school, {contract.key for contract in touching})


def part(school: School, contracts: Collection[str]) -> School:
    kept = tuple(contract for contract in school.contracts if contract.key in contracts)
    refs = {ref for contract in kept for ref in _booked(school, contract)}
    refs |= {Ref("subject", contract.subject) for contract in kept}
    return replace(
        school,
        contracts=kept,
        teachers=tuple(each for each in school.teachers if Ref("teacher", each.key) in refs),
        classes=tuple(each for each in school.classes if Ref("class", each.key) in refs),
        resources=tuple(each for each in school.resources if Ref("resource", each.key) in refs),
        rules=tuple(
            replace(rule, targets=tuple(ref for ref in rule.targets if ref in refs))
            for rule in school.rules
            if not rule.targets or not refs.isdisjoint(rule.targets)
        ),
    )


def _booked(school: School, contract: Contract) -> list[Ref]:
    return [
        Ref("contract", contract.key),
        *(Ref("teacher", key) for key in contract.teachers),
        *(Ref("class", each.key) for each in school.classes_of(contract)),
        *(Ref("resource", key) for key in contract.resources),
    ]
