"""What is left of a rule when some of its targets are deleted."""

from collections.abc import Container, Iterable, Sequence
from dataclasses import replace

from solver.rules.statements import STATEMENTS, Statement, number
from solver.school import HOME_ROOM, Contract, Ref, Rule, family


def pruned(rule: Rule, gone: Container[Ref]) -> Rule | None:
    """None if the rest would say nothing, or something that the rule did not say."""
    kept = tuple(target for target in rule.targets if target not in gone)
    if len(kept) == len(rule.targets):
        return rule
    statement = STATEMENTS.get(rule.kind)
    if not kept or (statement and not _still_holds(statement, rule, kept)):
        return None
    if statement and rule.kind == "in_order" and (first := number(rule, "first")):
        first = sum(target in kept for target in rule.targets[:first])
        if not 0 < first < len(kept):
            return None
        rule = replace(rule, parameters={**rule.parameters, "first": first})
    return replace(rule, targets=kept)


def with_contracts(rules: Iterable[Rule], contracts: Iterable[Contract]) -> tuple[Rule, ...]:
    """The rules, less what they say of any other contracts and blocks."""
    alive = {ref for contract in contracts for ref in refs_of(contract)}
    kept = (
        pruned(rule, {t for t in rule.targets if family(t.kind) == "contract"} - alive)
        for rule in rules
    )
    return tuple(rule for rule in kept if rule)


def refs_of(contract: Contract) -> list[Ref]:
    blocks = (Ref("block", task.key) for task in contract.split() if task.part_of)
    return [Ref("contract", contract.key), *blocks]


def _still_holds(statement: Statement, rule: Rule, kept: Sequence[Ref]) -> bool:
    if len(kept) < statement.least or _choices(statement, kept) != _choices(
        statement, rule.targets
    ):
        return False
    if statement.section == "spacing":
        return [target.kind for target in kept] != ["block"]
    if rule.kind == HOME_ROOM and number(rule, "together"):
        return len(kept) > statement.least  # or it would take in one class's own lessons
    if rule.kind == "consecutive" or (
        rule.kind == "in_order" and number(rule, "same_day_only") and not number(rule, "first")
    ):
        start = rule.targets.index(kept[0])  # the neighbours of a lost link were never tied
        return rule.targets[start : start + len(kept)] == kept
    return rule.kind != "grouped"  # nor were the two ends of three


def _choices(statement: Statement, targets: Iterable[Ref]) -> set[str]:
    """The kinds of target that each narrow the rule, which would widen without them."""
    families = {family(target.kind) for target in targets}
    if statement.scope == "each":
        return families & {statement.needs[0]} if statement.needs else set()
    if statement.scope == "people":
        return {"teacher" if each == "class" else each for each in families}
    return families
