"""The chart of cost over time, as coordinates for an SVG template."""

import math
from bisect import bisect_left, bisect_right
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from timetabling.solving.standing import Point, Standing

# The plot's edges inside the template's 400 by 124 view box.
LEFT, RIGHT, TOP, BOTTOM = 40, 390, 8, 102
# Most of the fall comes in the first seconds, so the time axis grows with the run.
SPANS = (10, 20, 40, 60, 120, 240)
ROUND_COSTS = (0, *(digit * 10**power for power in range(15) for digit in (1, 2, 5)))


class Tick(NamedTuple):
    position: int
    value: int


@dataclass(frozen=True)
class Chart:
    incomplete_path: str
    complete_path: str
    last_x: int
    last_y: int
    cost_ticks: list[Tick]
    time_ticks: list[Tick]


def chart_of(standing: Standing, allowed_seconds: int) -> Chart | None:
    """Costs can fall from thousands to a handful, so their scale is logarithmic."""
    if not standing.history:
        return None
    points = [*standing.history, standing.history[-1]._replace(seconds=standing.seconds)]
    costs = _round_costs(min(p.cost for p in points), max(p.cost for p in points))
    low, high = math.log1p(costs[0]), math.log1p(costs[-1])
    span = min([allowed_seconds, *(each for each in SPANS if each >= standing.seconds)])

    def x(time: float) -> int:
        return round(LEFT + (RIGHT - LEFT) * min(time / span, 1))

    def y(cost: float) -> int:
        return round(BOTTOM - (BOTTOM - TOP) * (math.log1p(cost) - low) / (high - low))

    def step(before: Point, after: Point) -> str:
        return f"M{x(before.seconds)} {y(before.cost)}H{x(after.seconds)}V{y(after.cost)}"

    steps = list(pairwise(points))
    return Chart(
        incomplete_path="".join(step(a, b) for a, b in steps if a.hard),
        complete_path="".join(step(a, b) for a, b in steps if not a.hard),
        last_x=x(points[-1].seconds),
        last_y=y(points[-1].cost),
        cost_ticks=[Tick(y(cost), cost) for cost in costs],
        time_ticks=[Tick(x(time), time) for time in sorted({0, span // 2, span})],
    )


def _round_costs(least: float, most: float) -> list[int]:
    """Up to four round numbers, the outer two of which enclose the costs."""
    first = bisect_right(ROUND_COSTS, least) - 1
    last = max(bisect_left(ROUND_COSTS, most), first + 1)
    return sorted({ROUND_COSTS[first + (last - first) * third // 3] for third in range(4)})
