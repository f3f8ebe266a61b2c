import re

from solver.evaluate import evaluate
from tests.schools.factories import small_school
from tests.solving.steps import COMPLETE, PARTIAL
from tests.timetables.factories import WITH_GAPS, school_that_minds_gaps
from timetabling.solving.chart import BOTTOM, LEFT, RIGHT, TOP, chart_of
from timetabling.solving.models import Run
from timetabling.solving.panel import Panel
from timetabling.solving.standing import MAX_POINTS, Point, Standing


def test_the_line_falls_from_the_top_left_to_zero_and_marks_the_incomplete_part():
    history = (Point(0, 3, 1000), Point(2, 0, 10), Point(5, 0, 0))
    chart = chart_of(Standing(10, history), 10)

    ten = 69  # 102 - 94 * ln(11) / ln(1001)
    assert chart.incomplete_path == f"M{LEFT} {TOP}H110V{ten}"
    assert chart.complete_path.startswith(f"M110 {ten}H215V{BOTTOM}")
    assert (chart.last_x, chart.last_y) == (RIGHT, BOTTOM)


def test_the_time_axis_grows_with_a_long_run():
    def span_at(seconds):
        return chart_of(Standing(seconds, (Point(0, 0, 5),)), 600).time_ticks[-1].value

    assert [span_at(seconds) for seconds in (3, 45, 300)] == [10, 60, 600]


def test_the_scale_closes_in_on_the_costs():
    def scale(*costs):
        history = tuple(Point(1, 0, cost) for cost in costs)
        return [tick.value for tick in chart_of(Standing(1, history), 10).cost_ticks]

    assert scale(1100, 590) == [500, 1000, 2000]
    assert scale(10) == [10, 20]
    assert scale(0) == [0, 1]


def test_huge_costs_and_overruns_stay_inside_the_plot():
    chart = chart_of(Standing(70, (Point(0, 0, 3e11), Point(65, 0, 0.001))), 60)
    assert max(map(int, re.findall(r"\d+", chart.complete_path))) == RIGHT
    assert len(chart.cost_ticks) <= 4


def test_a_long_history_is_thinned_but_keeps_its_ends():
    partial, complete = (evaluate(small_school(), each) for each in (PARTIAL, COMPLETE))
    standing = Standing().improved(0, partial)
    for second in range(1, 1000):
        standing = standing.improved(second, complete)

    assert len(standing.history) <= MAX_POINTS
    assert (standing.history[0].hard, standing.best.seconds) == (9, 999)
    assert Standing.from_data(standing.to_data()) == standing


def test_broken_rules_are_listed_required_first_and_then_by_cost():
    evaluation = evaluate(school_that_minds_gaps(), WITH_GAPS)
    assert Standing().improved(0, evaluation).costs == {"period_gaps": 6}

    counts = {"period_gaps": 2, "split": 7, "extra_days": 1, "unplaced": 3}
    costs = {"period_gaps": 6, "split": 14, "extra_days": 9}
    panel = Panel(Run(), "running", Standing(counts=counts, required=("unplaced",), costs=costs))
    assert [count.number for count in panel.counts] == [3, 7, 1, 2]
