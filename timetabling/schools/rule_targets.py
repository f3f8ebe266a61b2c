"""Keeping rules true to what they said while the things that they name come and go."""

from collections import defaultdict
from dataclasses import replace

from solver import school as plain
from solver.pruning import pruned, refs_of
from solver.rules.statements import STATEMENTS
from timetabling.schools.models import Contract, Rule, RuleTarget
from timetabling.schools.models.rules import TARGET_FIELDS
from timetabling.schools.store.columns import parameters_from, stored_parameters, timing_from
from timetabling.schools.store.loading import target_of
from timetabling.schools.store.rows import Fields, Rows

_TABLES = {f"{field}_id": field.replace("_", "") for field in TARGET_FIELDS.values()}


def copy_targets(source: Contract, copy: Contract) -> None:
    """Give the copy the source's exceptions, and the statements that hold for each lesson alone.

    It joins no rule that ties lessons together or counts them, which would then say more.
    """
    each_lesson = {"allowed_slots", "allowed_starts", "ends_day", "begins_day", plain.ROOM}
    links = source.rule_targets.filter(block="").exclude(rule__kind__in={*STATEMENTS} - each_lesson)
    RuleTarget.objects.bulk_create(
        RuleTarget(rule_id=rule, contract=copy) for rule in links.values_list("rule", flat=True)
    )


def prune_rules(before: Rows, now: Rows) -> None:
    """Take deleted things and blocks out of the rules, and delete those that this would distort."""
    lost = _lost_blocks(before, now)
    tables = [(c, t) for c, t in _TABLES.items() if before[t].keys() - now[t].keys()]
    if not lost and not tables:
        return
    dead = {
        pk
        for pk, link in before["ruletarget"].items()
        if (link["contract_id"], link["block"]) in lost
        or any(link[column] and link[column] not in now[table] for column, table in tables)
    }
    had, has = _by_rule(before), _by_rule(now)
    doomed, unlinked = [], []
    for pk in {before["ruletarget"][link]["rule_id"] for link in dead} & now["rule"].keys():
        stale = [n for n, link in has[pk].items() if (link["contract_id"], link["block"]) in lost]
        unlinked += stale
        # An edit that gave the rule new targets has itself said what it means.
        if has[pk].keys() - had[pk].keys():
            continue
        row = before["rule"][pk]
        targets = {n: target_of(before, link) for n, link in had[pk].items()}
        rule = plain.Rule(
            key=row["key"],
            kind=row["kind"],
            targets=tuple(targets.values()),
            parameters=parameters_from(row["parameters"]),
        )
        rule, joined = _with_joined_blocks(rule, had[pk], before, now)
        left = pruned(rule, {targets[n] for n in dead.intersection(targets)})
        if left is None:
            doomed.append(pk)
            continue
        if left.parameters != rule.parameters:
            Rule.objects.filter(pk=pk).update(parameters=stored_parameters(left.parameters))
        if joined:
            RuleTarget.objects.filter(pk__in=joined).update(block="")
            unlinked = [link for link in unlinked if link not in joined]
    RuleTarget.delete_ids(unlinked)
    Rule.delete_ids(doomed)


def _lost_blocks(before: Rows, now: Rows) -> set[tuple[int, str]]:
    """Of the contracts that remain: each one's id, and the key of a piece that it had."""
    lost = set()
    for pk, old in before["contract"].items():
        if old["separate"] and (new := now["contract"].get(pk, old)) != old:
            keys = [{piece.key for piece in timing_from(row).all_pieces()} for row in (old, new)]
            lost |= {(pk, key) for key in keys[0] - keys[1]}
    return lost


def _with_joined_blocks(
    rule: plain.Rule, links: dict[int, Fields], before: Rows, now: Rows
) -> tuple[plain.Rule, list[int]]:
    """A rule that chose all the blocks of a contract, now joined, chooses the contract.

    Also returns the links that are to name a contract in place of its first block.
    """
    statement, joined = STATEMENTS.get(rule.kind), []
    if not statement or statement.scope not in ("lessons", "people"):
        return rule, []
    for pk, link in links.items():
        row = now["contract"].get(link["contract_id"])
        if link["block"] and row and not row["separate"]:
            whole, *blocks = refs_of(timing_from(before["contract"][link["contract_id"]]))
            if whole not in rule.targets and set(blocks) <= set(rule.targets):
                rule = replace(rule, targets=(*rule.targets, whole))
                joined.append(pk)
    return rule, joined


def _by_rule(rows: Rows) -> dict[int, dict[int, Fields]]:
    links: dict[int, dict[int, Fields]] = defaultdict(dict)
    for pk, link in rows["ruletarget"].items():
        links[link["rule_id"]][pk] = link
    return links
