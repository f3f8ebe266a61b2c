"""The chart of cost over time, as coordinates for an SVG template."""

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from timetabling.solving.standing import Point, Standing

# The plot's edges inside the template's 400 by 124 view box.
LEFT, RIGHT, TOP, BOTTOM = 40, 390, 8, 102
# Most of the fall comes in the first seconds, so the time axis grows with the run.
SPANS = (10, 20, 40, 60, 120, 240)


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
    """Costs fall from thousands to a handful, so each line of the scale is ten times the last."""
    if not standing.history:
        return None
    points = [*standing.history, standing.history[-1]._replace(seconds=standing.seconds)]
    decades = math.ceil(math.log10(max(10, *(point.cost for point in points))))
    span = min([allowed_seconds, *(each for each in SPANS if each >= standing.seconds)])

    def x(time: float) -> int:
        return round(LEFT + (RIGHT - LEFT) * min(time / span, 1))

    def y(cost: float) -> int:
        return round(BOTTOM - (BOTTOM - TOP) * math.log1p(cost) / math.log1p(10**decades))

    def step(before: Point, after: Point) -> str:
        return f"M{x(before.seconds)} {y(before.cost)}H{x(after.seconds)}V{y(after.cost)}"

    steps = list(pairwise(points))
    costs = [0, *(10**power for power in range(decades, 0, -math.ceil(decades / 4)))]
    return Chart(
        incomplete_path="".join(step(a, b) for a, b in steps if a.hard),
        complete_path="".join(step(a, b) for a, b in steps if not a.hard),
        last_x=x(points[-1].seconds),
        last_y=y(points[-1].cost),
        cost_ticks=[Tick(y(cost), cost) for cost in costs],
        time_ticks=[Tick(x(time), time) for time in sorted({0, span // 2, span})],
    )
