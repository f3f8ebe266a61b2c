"""A term's stored rules, read as the school's defaults and each target's own overrides."""

from collections import defaultdict
from collections.abc import Mapping
from decimal import Decimal
from typing import Any, NamedTuple, TypeAlias

from solver import school as plain
from solver.rules.catalog import KINDS, Setting, Settings
from solver.school import RefKind
from timetabling.schools.models import Item, Rule, RuleTarget, Term
from timetabling.schools.models.rules import TARGET_FIELDS

# What a rule sets, of "limit", "weight", "required" and "active". What is absent is inherited.
Overrides: TypeAlias = Mapping[str, Any]

_KIND_OF_TABLE = {field.replace("_", ""): kind for kind, field in TARGET_FIELDS.items()}


class Target(NamedTuple):
    kind: RefKind
    id: int

    @classmethod
    def of(cls, item: Item) -> "Target":
        return cls(_KIND_OF_TABLE[type(item).__name__.lower()], item.pk)

    def __str__(self) -> str:
        return f"{self.kind}:{self.id}"


class Membership(NamedTuple):
    """A stored link from an exception to one of its targets."""

    id: int
    target: Target


class Cohort(NamedTuple):
    """The targets that have the same exception to a rule."""

    overrides: Overrides
    targets: list[Target]


class Rulebook:
    def __init__(self, term: Term) -> None:
        self.week = term.week
        self._rules = list(Rule.of_term(term).filter(kind__in=KINDS))
        self.members: dict[int, list[Membership]] = defaultdict(list)  # by rule id
        links = RuleTarget.of_term(term).filter(rule__kind__in=KINDS)
        for link, rule, *ids in links.values_list("pk", "rule", *TARGET_FIELDS.values()):
            target = next(Target(k, pk) for k, pk in zip(TARGET_FIELDS, ids, strict=True) if pk)
            self.members[rule].append(Membership(link, target))

    def default_rules(self, kind: str) -> list[Rule]:
        return [rule for rule in self._rules if rule.kind == kind and not self.members[rule.pk]]

    def exception_rules(self, kind: str) -> list[Rule]:
        return [rule for rule in self._rules if rule.kind == kind and self.members[rule.pk]]

    def default_overrides(self, kind: str) -> Overrides:
        return {k: v for rule in self.default_rules(kind) for k, v in overrides_of(rule).items()}

    def exceptions(self, kind: str) -> dict[Target, Overrides]:
        own: dict[Target, Overrides] = {}
        for rule in self.exception_rules(kind):
            overrides = overrides_of(rule)
            for _, target in self.members[rule.pk]:
                own[target] = {**own.get(target, {}), **overrides}
        return own

    def cohorts(self, kind: str) -> list[Cohort]:
        found: dict[frozenset[Any], Cohort] = {}
        for target, overrides in self.exceptions(kind).items():
            cohort = found.setdefault(frozenset(overrides.items()), Cohort(overrides, []))
            cohort.targets.append(target)
        return list(found.values())

    def setting(self, kind: str, exception: Overrides | None = None) -> Setting:
        """How the rule holds for the school, or for someone who has this exception."""
        layers = (self.default_overrides(kind), exception or {})
        rules = tuple(plain.Rule(key=kind, kind=kind, **stored_fields(own)) for own in layers)
        return Settings(plain.School(week=self.week, rules=rules)).of(kind)


def overrides_of(rule: Rule) -> Overrides:
    # The column pads 9 to 9.0000.
    weight = None if rule.weight is None else Decimal(f"{rule.weight.normalize():f}")
    columns = {"weight": weight, "required": rule.required, "active": rule.active}
    return {**rule.parameters, **{k: v for k, v in columns.items() if v is not None}}


def stored_fields(overrides: Overrides) -> dict[str, Any]:
    return {
        "parameters": {"limit": overrides["limit"]} if "limit" in overrides else {},
        **{name: overrides.get(name) for name in ("weight", "required", "active")},
    }
