"""The kinds of rule, their built-in settings, and how a school's own settings override them."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from decimal import Decimal

from solver.rules.statements import STATEMENTS
from solver.school import Ref, RefKind, Rule, School

# The `limit` of `extra_days` that stands for the fewest days that hold a teacher's load.
FEWEST = "fewest"


@dataclass(frozen=True)
class Kind:
    key: str
    targets: tuple[RefKind, ...]  # who can have an exception
    weight: int | None = None  # None: required
    has_limit: bool = False  # it applies only where the `limit` parameter is set


_BOOKABLE: tuple[RefKind, ...] = ("teacher", "class", "resource", "subject")

KINDS: Mapping[str, Kind] = {
    kind.key: kind
    for kind in (
        Kind("unplaced", ("contract",)),
        Kind("teacher_clash", ("teacher",)),
        Kind("class_clash", ("class",)),
        Kind("resource_clash", ("resource",)),
        Kind("unavailable", _BOOKABLE),
        Kind("fixed", ("contract",)),
        Kind("daily_limit", ("contract",), has_limit=True),
        Kind("required_blocks", ("contract",)),
        Kind("bell_clash", ("teacher", "resource")),
        Kind("extra_days", ("teacher",), 9, has_limit=True),
        Kind("extra_shifts", ("teacher",), 9, has_limit=True),
        Kind("meal", ("teacher",), 6, has_limit=True),
        Kind("period_gaps", ("teacher",), 3, has_limit=True),
        Kind("shift_gaps", ("teacher",), 3, has_limit=True),
        Kind("day_gaps", ("teacher",), 3, has_limit=True),
        Kind("undesired", _BOOKABLE, 3),
        Kind("subject_group", ("class",), 3),
        Kind("split", ("contract",), 2),
        Kind("suggested_blocks", ("contract",), 1),
        Kind("across_break", ("contract",), 1, has_limit=True),
        Kind("class_gaps", ("class",), 12, has_limit=True),
        Kind("late_starts", ("class",), 12, has_limit=True),
    )
}

# Whatever a row or a violation can be of. A statement has no built-in weight and no exceptions.
EVERY_KIND: Mapping[str, Kind] = {**KINDS, **{key: Kind(key, ()) for key in STATEMENTS}}

# What a school that is typed in starts with. A file brings its own limits instead.
_NEW_SCHOOL_LIMITS: Mapping[str, int | str] = {
    "daily_limit": 2,
    "extra_days": FEWEST,
    "extra_shifts": 2,
    "meal": 0,
    "period_gaps": 0,
    "shift_gaps": 0,
    "class_gaps": 0,
    "late_starts": 0,
}
NEW_SCHOOL_RULES = tuple(
    Rule(key=kind, kind=kind, parameters={"limit": limit})
    for kind, limit in _NEW_SCHOOL_LIMITS.items()
)


@dataclass(frozen=True)
class Setting:
    """How one kind of rule holds for one target."""

    kind: str
    weight: Decimal | None  # for a required rule, only the search's penalty; None leaves it open
    required: bool
    active: bool = True
    limit: int | str | None = None
    own_limit: bool = False  # the limit comes from an exception, not from the school's default
    rule: str = ""  # of a statement, its key

    @property
    def applies(self) -> bool:
        if EVERY_KIND[self.kind].has_limit and self.limit is None:
            return False
        return self.active and (self.required or bool(self.weight))

    def overridden(self, rule: Rule) -> "Setting":
        sets_limit = "limit" in rule.parameters
        limit = rule.parameters.get("limit", self.limit)
        assert not isinstance(limit, frozenset)
        return Setting(
            self.kind,
            self.weight if rule.weight is None else rule.weight,
            self.required if rule.required is None else rule.required,
            self.active if rule.active is None else rule.active,
            limit,
            self.own_limit or (sets_limit and bool(rule.targets)),
        )


def stated(rule: Rule) -> Setting:
    """How a statement holds. Unless it says otherwise it is required, or else weighs 1."""
    required = rule.required is not False
    weight = None if required else Decimal(1) if rule.weight is None else rule.weight
    return Setting(rule.kind, weight, required, rule.active is not False, rule=rule.key)


class Settings:
    """A school's rules, resolved for each kind and target."""

    def __init__(self, school: School) -> None:
        self._defaults = {
            key: Setting(key, Decimal(kind.weight) if kind.weight else None, kind.weight is None)
            for key, kind in KINDS.items()
        }
        self._exceptions: dict[tuple[str, Ref], Setting] = {}
        rules = [rule for rule in school.rules if rule.kind in KINDS]
        for rule in rules:
            if not rule.targets:
                self._defaults[rule.kind] = self._defaults[rule.kind].overridden(rule)
        for rule in rules:
            for target in rule.targets:
                self._exceptions[rule.kind, target] = self.of(rule.kind, target).overridden(rule)

    def of(self, kind: str, target: Ref | None = None) -> Setting:
        exception = self._exceptions.get((kind, target)) if target else None
        return exception or self._defaults[kind]


def with_weights(school: School, weights: Mapping[str, Decimal]) -> School:
    """The school with these weights for everyone. A weight of 0 switches a rule off."""
    kept = tuple(
        replace(rule, weight=None, active=rule.active if weights[rule.kind] else None)
        if rule.kind in weights
        else rule
        for rule in school.rules
    )
    added = tuple(
        Rule(key=f"weight-{kind}", kind=kind, weight=weight, active=bool(weight))
        for kind, weight in weights.items()
    )
    return replace(school, rules=kept + added)
