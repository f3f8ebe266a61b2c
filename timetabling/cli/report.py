"""An evaluation, for a person or for a program."""

from collections.abc import Iterator
from decimal import Decimal

from solver.evaluate import Evaluation
from solver.school import School
from timetabling.cli.status import FINE, INCOMPLETE
from timetabling.wording.rules import describe, rule_name


def status_of(evaluation: Evaluation) -> int:
    return FINE if evaluation.complete else INCOMPLETE


def plain_number(cost: Decimal) -> int | float:
    return int(cost) if cost == int(cost) else float(cost)


def figures(evaluation: Evaluation) -> dict[str, object]:
    return {
        "hard": evaluation.hard,
        "cost": plain_number(evaluation.cost),
        "rules": dict(evaluation.counts),
    }


def report(school: School, evaluation: Evaluation, *, details: bool) -> Iterator[str]:
    """A verdict and a line for each broken rule; with details, also who and when."""
    cost = plain_number(evaluation.cost)
    if evaluation.complete:
        yield f"Complete. Cost {cost}, quality {evaluation.quality}%."
    else:
        times = "once" if evaluation.hard == 1 else f"{evaluation.hard} times"
        yield f"Incomplete: required rules are broken {times}. Cost {cost}."
    for rule, count in evaluation.counts.items():
        violations = [violation for violation in evaluation.violations if violation.rule == rule]
        price = ["required"] if any(violation.required for violation in violations) else []
        if rule_cost := sum((violation.cost for violation in violations), Decimal(0)):
            price.append(f"cost {plain_number(rule_cost)}")
        heading = f"{rule_name(rule)} [{rule}]: {count} ({', '.join(price)})"
        if details:
            yield f"\n{heading}"
            yield from (f"  {describe(school, violation)}" for violation in violations)
        else:
            yield f"  {heading}"
