"""Saying with fewer and plainer rules what FET says with many. No timetable is judged otherwise."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

from solver.rules.statements import number, parameter, slots_of
from solver.school import Contract, Ref, Rule, contract_of_block

_PAIRED = ("same_time", "same_day", "consecutive")


def tidied(rules: Sequence[Rule], contracts: Sequence[Contract]) -> tuple[Rule, ...]:
    return tuple(_as_settings(_between_contracts(rules, {each.key: each for each in contracts})))


def _between_contracts(rules: Sequence[Rule], contracts: Mapping[str, Contract]) -> list[Rule]:
    """Links of the first blocks, the second blocks and so on become one link of the contracts."""
    series: dict[object, dict[int, Rule]] = defaultdict(dict)
    for rule in rules:
        if rule.kind in _PAIRED and all(target.kind == "block" for target in rule.targets):
            wholes = tuple(contract_of_block(target.key) for target in rule.targets)
            blocks = [_longest_first(contracts[key]) for key in wholes]
            for place, keys in enumerate(zip(*blocks, strict=False)):
                if keys == tuple(target.key for target in rule.targets):
                    series[rule.kind, wholes, rule.weight, rule.active][place] = rule
    merged: dict[str, Rule | None] = {}
    for links in series.values():
        first = links[min(links)]
        wholes = tuple(contract_of_block(target.key) for target in first.targets)
        if all(len(contracts[key].blocks) == len(links) for key in wholes):
            merged |= dict.fromkeys(rule.key for rule in links.values())
            merged[first.key] = replace(first, targets=tuple(Ref("contract", k) for k in wholes))
    return [kept for rule in rules if (kept := merged.get(rule.key, rule))]


def _longest_first(contract: Contract) -> list[str]:
    """In the order in which a link pairs the blocks of whole contracts."""
    blocks = sorted(contract.split(), key=lambda block: -block.lessons)
    return [block.key for block in blocks if block.active]


def _as_settings(rules: Sequence[Rule]) -> list[Rule]:
    """Limits that every school has become its defaults and exceptions.

    An exception overrides where FET's constraints add up, so only a stricter one is made so.
    """
    limits: dict[tuple[str, Ref | None], int] = {}
    settings: dict[str, Rule] = {}
    groups_are_away = any(rule.kind == "away" for rule in rules)
    for rule in sorted(rules, key=lambda rule: bool(rule.targets)):
        kind = _setting_kind(rule)
        if kind is None or (kind == "class_gaps" and groups_are_away):
            continue
        limit, places = number(rule), [(kind, each) for each in rule.targets or [None]]
        if limits.keys().isdisjoint(places) and limit <= limits.get((kind, None), limit):
            limits |= dict.fromkeys(places, limit)
            settings[rule.key] = replace(rule, kind=kind, parameters={"limit": limit})
    return [settings.get(rule.key, rule) for rule in rules]


def _setting_kind(rule: Rule) -> str | None:
    if rule.kind not in ("max_days", "max_gaps") or not (rule.required and rule.active):
        return None
    whose = {str(target.kind) for target in rule.targets} or {str(parameter(rule, "every"))}
    if rule.kind == "max_days":
        return "extra_days" if whose == {"teacher"} and not slots_of(rule) else None
    if parameter(rule, "per") != "week":
        return None
    return "period_gaps" if whose == {"teacher"} else "class_gaps" if whose == {"class"} else None
