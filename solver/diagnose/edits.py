"""Small changes to a school, of which fixes are made."""

from dataclasses import dataclass, replace
from decimal import Decimal
from hashlib import sha256
from typing import Any, Literal, TypeAlias

from solver.distribution import refit
from solver.rules.catalog import Settings
from solver.school import Contract, Ref, Rule, School, Slot

Action: TypeAlias = Literal["free", "unpin", "limit", "suggest", "quantity", "prefer", "drop"]

_FIELDS = {
    "teacher": "teachers",
    "class": "classes",
    "subject": "subjects",
    "resource": "resources",
    "contract": "contracts",
}


@dataclass(frozen=True)
class Edit:
    action: Action
    target: Ref
    slots: tuple[Slot, ...] = ()  # free, unpin
    rule: str = ""  # limit, prefer
    value: int = 0  # the new limit or quantity; for drop, the lessons that remain

    def apply(self, school: School) -> School:
        if self.action == "limit":
            return self._with_exception(school, parameters={"limit": self.value})
        if self.action == "prefer":
            weight = Settings(school).of(self.rule, self.target).weight
            return self._with_exception(school, required=False, weight=weight or Decimal(1))
        field = _FIELDS[self.target.kind]
        items: Any = tuple(
            self._changed(school, item) if item.key == self.target.key else item
            for item in getattr(school, field)
        )
        return replace(school, **{field: items})

    def _changed(self, school: School, item: Any) -> Any:
        match self.action:
            case "free":
                return replace(item, unavailable=item.unavailable - set(self.slots))
            case "unpin":
                return replace(item, fixed=item.fixed - set(self.slots))
            case "suggest":
                return replace(item, blocks_required=False)
            case "quantity":
                return replace(item, quantity=self.value)
            case _:
                return _shortened(item, self.value, len(school.week.days))

    def _with_exception(self, school: School, **changes: Any) -> School:
        """Change the target's own exception, or add one where it shares it or has none."""
        rules = list(school.rules)
        naming = [
            at
            for at, rule in enumerate(rules)
            if rule.kind == self.rule and self.target in rule.targets
        ]
        if naming and rules[naming[-1]].targets == (self.target,):
            rules[naming[-1]] = replace(rules[naming[-1]], **changes)
        else:
            key = sha256(repr((self.rule, self.target, len(rules))).encode()).hexdigest()[:12]
            rules.append(Rule(key=key, kind=self.rule, targets=(self.target,), **changes))
        return replace(school, rules=tuple(rules))


def _shortened(contract: Contract, lessons: int, days: int) -> Contract:
    blocks = sorted(contract.blocks, reverse=True)
    while sum(blocks) > lessons:
        blocks[-1:] = [blocks[-1] - 1] if blocks[-1] > 1 else []
    return replace(contract, lessons=lessons, blocks=refit(tuple(blocks), lessons, days))


@dataclass(frozen=True)
class Fix:
    edits: tuple[Edit, ...]

    def apply(self, school: School) -> School:
        for edit in self.edits:
            school = edit.apply(school)
        return school
