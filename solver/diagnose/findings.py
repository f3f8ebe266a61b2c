"""What the checks report, as keys and numbers, and the same as JSON."""

from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass
from typing import Any, Literal, TypeAlias

from solver.diagnose.edits import Edit, Fix, Restatement
from solver.school import Ref, Slot

Verdict: TypeAlias = Literal["possible", "impossible", "undecided"]


@dataclass(frozen=True)
class Condition:
    """A rule that takes part in a cause, and those for whom it does."""

    rule: str
    who: tuple[Ref, ...]
    slots: tuple[Slot, ...] = ()
    limit: int = 0
    statement: str = ""  # the key of the stated rule, if it is one


@dataclass(frozen=True, kw_only=True)
class Finding:
    """Something needs more than there is. The cause says of what."""

    cause: str
    who: tuple[Ref, ...]  # those whom it is about
    need: int = 0
    have: int = 0
    contracts: tuple[str, ...] = ()  # the keys of the tasks that cannot all be placed
    rule: str = ""  # for causes that any of several rules can give
    limit: int = 0
    slots: tuple[Slot, ...] = ()
    days: tuple[int, ...] = ()
    conditions: tuple[Condition, ...] = ()
    effects: tuple["Finding", ...] = ()  # further shortages that come of the same availability
    fixes: tuple[Fix, ...] = ()  # alternatives, the mildest first

    @property
    def places(self) -> tuple[Ref, ...]:
        """Whose data to look at, the likeliest first."""
        involved = (ref for condition in self.conditions for ref in condition.who)
        return tuple(dict.fromkeys((*self.who, *involved)))


@dataclass(frozen=True)
class Diagnosis:
    verdict: Verdict
    findings: tuple[Finding, ...] = ()


def to_json(value: Finding | Fix) -> dict[str, Any]:
    return asdict(value)


def finding_from_json(data: Mapping[str, Any]) -> Finding:
    conditions = tuple(
        Condition(**{**each, "who": _refs(each["who"]), "slots": _slots(each["slots"])})
        for each in data["conditions"]
    )
    rebuilt = {
        "who": _refs(data["who"]),
        "contracts": tuple(data["contracts"]),
        "slots": _slots(data["slots"]),
        "days": tuple(data["days"]),
        "conditions": conditions,
        "effects": tuple(map(finding_from_json, data["effects"])),
        "fixes": tuple(map(fix_from_json, data["fixes"])),
    }
    return Finding(**{**data, **rebuilt})


def fix_from_json(data: Mapping[str, Any]) -> Fix:
    return Fix(tuple(map(_edit, data["edits"])))


def _edit(data: Mapping[str, Any]) -> Edit | Restatement:
    if "statement" in data:
        return Restatement(**{**data, "slots": _slots(data["slots"])})
    return Edit(**{**data, "target": Ref(*data["target"]), "slots": _slots(data["slots"])})


def _refs(items: Iterable[Any]) -> tuple[Ref, ...]:
    return tuple(Ref(*item) for item in items)


def _slots(items: Iterable[Any]) -> tuple[Slot, ...]:
    return tuple(Slot(*item) for item in items)
