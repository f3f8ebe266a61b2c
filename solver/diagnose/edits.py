"""Small changes to a school, of which fixes are made."""

from dataclasses import dataclass, replace
from decimal import Decimal
from hashlib import sha256
from typing import Any, Literal, TypeAlias

from solver.distribution import refit
from solver.rules.catalog import Settings
from solver.rules.statements import slots_of
from solver.school import Contract, Parameter, Ref, Rule, School, Slot

Action: TypeAlias = Literal[
    "free", "unpin", "limit", "suggest", "quantity", "prefer", "drop", "skip"
]

# Stated rules whose slots are those that lessons may take, and those that they may not.
ALLOWING, BARRING = ("allowed_slots", "allowed_starts"), ("away", "breaks")
_FLAGS = {"together_in_day": "together", "max_blocks_daily": "two_a_day"}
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
    target: Ref  # for unpin and skip, a contract's key may be that of one of its blocks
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
        key = self.item(school).key
        items: Any = tuple(
            self._changed(school, item) if item.key == key else item
            for item in getattr(school, field)
        )
        return replace(school, **{field: items})

    def item(self, school: School) -> Ref:
        """What is changed: for a block, its contract."""
        # The part of a school on which a fix is tried may lack it.
        contract = school.contract.get(self.target.key) if self.target.kind == "contract" else None
        return Ref("contract", contract.whole) if contract else self.target

    def _changed(self, school: School, item: Any) -> Any:
        match self.action:
            case "free":
                return replace(item, unavailable=item.unavailable - set(self.slots))
            case "unpin":
                key = self.target.key
                return item.with_fixed({key: school.contract[key].fixed - set(self.slots)})
            case "skip":
                pieces = (
                    replace(piece, active=False) if block.key == self.target.key else piece
                    for piece, block in zip(item.all_pieces(), item.split(), strict=True)
                )
                return replace(item, pieces=tuple(pieces))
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
class Restatement:
    """A change to one stated rule."""

    action: Literal["allow", "raise", "lower", "soften", "untick", "switch_off"]
    statement: str  # its key
    slots: tuple[Slot, ...] = ()  # allow
    rule: str = ""  # untick: the kind of rule that it no longer brings with it
    value: int = 0  # the new limit

    def apply(self, school: School) -> School:
        rules = (self._changed(r) if r.key == self.statement else r for r in school.rules)
        return replace(school, rules=tuple(rules))

    def _changed(self, rule: Rule) -> Rule:
        changes: dict[str, Parameter] = {}
        match self.action:
            case "soften":
                return replace(rule, required=False, weight=rule.weight or Decimal(1))
            case "untick":
                changes[_FLAGS[self.rule]] = 0
            case "raise" | "lower":
                changes["limit"] = self.value
            case "allow" if rule.kind in ALLOWING:
                changes["slots"] = slots_of(rule).union(self.slots)
            case "allow" if left := slots_of(rule).difference(self.slots):
                changes["slots"] = left
            case _:
                return replace(rule, active=False)
        return replace(rule, parameters={**rule.parameters, **changes})


@dataclass(frozen=True)
class Fix:
    edits: tuple[Edit | Restatement, ...]

    def apply(self, school: School) -> School:
        for edit in self.edits:
            school = edit.apply(school)
        return school
