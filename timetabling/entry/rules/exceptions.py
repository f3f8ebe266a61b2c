"""Changing a term's rules. Call these inside an `editing` block.

A change names any of `limit`, `weight`, `required` and `active`. What it leaves out stays as it
is, and `INHERIT` clears a field. A `limit` of None is no limit.
"""

from collections.abc import Iterable
from typing import Any

from solver.rules.catalog import KINDS, NEW_SCHOOL_RULES
from timetabling.entry.rules.rulebook import (
    Overrides,
    Rulebook,
    Target,
    overrides_of,
    stored_fields,
)
from timetabling.schools.models import Item, Rule, RuleTarget, Term
from timetabling.schools.models.rules import TARGET_FIELDS

INHERIT = object()
NO_EXCEPTION: Overrides = dict.fromkeys(("limit", "weight", "required", "active"), INHERIT)


def exceptions_of(term: Term, item: Item) -> dict[str, Overrides]:
    """The item's own overrides, by kind of rule."""
    book, target = Rulebook(term), Target.of(item)
    return {kind: own for kind in KINDS if (own := book.exceptions(kind).get(target))}


def set_default(term: Term, kind: str, **changes: Any) -> None:
    book = Rulebook(term)
    _store_default(term, book, kind, _changed(book.default_overrides(kind), changes))


def set_exception(term: Term, kind: str, targets: Iterable[Item | Target], **changes: Any) -> None:
    """Change these targets' exceptions, and nobody else's.

    A target leaves the exception that it shared, and joins one that says the same as its own.
    """
    book = Rulebook(term)
    current, rules = book.exceptions(kind), book.exception_rules(kind)
    moving: dict[Target, Overrides] = {}
    for each in targets:
        target = each if isinstance(each, Target) else Target.of(each)
        own = current.get(target, {})
        if (wanted := _changed(own, changes)) != own:
            moving[target] = wanted

    homes = {frozenset(overrides_of(rule).items()): rule for rule in rules}
    links = []
    for target, wanted in moving.items():
        if not wanted:
            continue
        content = frozenset(wanted.items())
        if content not in homes:
            homes[content] = Rule(term=term, kind=kind, is_exception=True, **stored_fields(wanted))
        column = f"{TARGET_FIELDS[target.kind]}_id"
        links.append(RuleTarget(rule=homes[content], **{column: target.id}))

    left = [link for rule in rules for link, target in book.members[rule.pk] if target in moving]
    RuleTarget.delete_ids(left)
    Rule.objects.bulk_create(rule for rule in homes.values() if rule.pk is None)
    RuleTarget.objects.bulk_create(links)
    term.rules.filter(pk__in=[rule.pk for rule in rules], targets=None).delete()


def restore_defaults(term: Term, *, keep_exceptions: bool) -> None:
    """Give the school the rules that a new one starts with."""
    book = Rulebook(term)
    starting = {rule.kind: rule.parameters for rule in NEW_SCHOOL_RULES}
    for kind in KINDS:
        _store_default(term, book, kind, starting.get(kind, {}))
    if not keep_exceptions:
        Rule.delete_ids([rule.pk for kind in KINDS for rule in book.exception_rules(kind)])


def _changed(overrides: Overrides, changes: Overrides) -> Overrides:
    if unknown := changes.keys() - NO_EXCEPTION.keys():
        raise TypeError(f"A rule has no {', '.join(sorted(unknown))}")
    return {
        name: value
        for name, value in {**overrides, **changes}.items()
        if value is not INHERIT and (value is not None or name == "limit")
    }


def _store_default(term: Term, book: Rulebook, kind: str, overrides: Overrides) -> None:
    if overrides == book.default_overrides(kind):
        return
    # An emptied row stays, so that a colleague's older form is still found to be stale.
    rule, *others = book.default_rules(kind) or [Rule(term=term, kind=kind)]
    for name, value in stored_fields(overrides).items():
        setattr(rule, name, value)
    rule.save()
    Rule.delete_ids([other.pk for other in others])
