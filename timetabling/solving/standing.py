"""How far a run has got: the time used, the cost over time, and what is still broken."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from decimal import Decimal
from typing import Any, NamedTuple

from solver.evaluate import Evaluation

MAX_POINTS = 200


class Point(NamedTuple):
    seconds: float
    hard: int
    cost: float


@dataclass(frozen=True)
class Standing:
    seconds: float = 0
    history: tuple[Point, ...] = ()
    counts: Mapping[str, int] = field(default_factory=dict)
    required: tuple[str, ...] = ()  # the counted rules that are broken where they are required
    improvements: int = 0
    costs: Mapping[str, float] = field(default_factory=dict)  # by rule

    @property
    def best(self) -> Point | None:
        return self.history[-1] if self.history else None

    def improved(self, seconds: float, evaluation: Evaluation) -> "Standing":
        history = self.history
        if len(history) >= MAX_POINTS:
            history = history[::2]
        point = Point(round(seconds, 2), evaluation.hard, float(evaluation.cost))
        costs = defaultdict[str, Decimal](Decimal)
        for violation in evaluation.violations:
            costs[violation.rule] += violation.cost
        return Standing(
            seconds,
            (*history, point),
            dict(evaluation.counts),
            tuple(sorted({each.rule for each in evaluation.violations if each.required})),
            self.improvements + 1,
            {rule: float(cost) for rule, cost in costs.items()},
        )

    def to_data(self) -> dict[str, Any]:
        return asdict(self) | {"history": [list(point) for point in self.history]}

    @classmethod
    def from_data(cls, data: Mapping[str, Any]) -> "Standing":
        read = cls(**data)
        history = tuple(Point(*point) for point in read.history)
        return replace(read, history=history, required=tuple(read.required))
