"""How a timetable keeps each rule, with who and when behind every count."""

from decimal import Decimal

from django.utils.formats import number_format
from django.utils.translation import gettext

from timetabling.publishing.paper.flow import Column, Flow
from timetabling.publishing.paper.frame import Frame
from timetabling.publishing.paper.page import Page
from timetabling.timetables.address import Address
from timetabling.timetables.report import report
from timetabling.timetables.shown import Shown
from timetabling.wording.rules import describe


def evaluation_pages(frame: Frame, shown: Shown, title: str) -> list[Page]:
    evaluation, counts, flow = shown.evaluation, report(shown, Address("")), Flow(frame, title)
    verdict = gettext("Complete") if evaluation.complete else gettext("Incomplete")
    flow.heading(f"{verdict} · {_number(evaluation.quality)}% {gettext('quality')}")
    figures = {"lessons": evaluation.lessons, "cost": _number(counts.cost)}
    flow.sentence(gettext("Lessons: %(lessons)s. Cost: %(cost)s.") % figures)
    flow.table(
        [
            Column(gettext("Rule"), 5),
            Column(gettext("Times broken"), 1.2, "right"),
            Column(gettext("Cost"), 1.2, "right"),
        ],
        (
            (rule.name, rule.count, gettext("required") if rule.required else _number(rule.cost))
            for rule in (*counts.broken, *counts.kept)
        ),
    )
    for rule in counts.broken:
        flow.heading(f"{rule.name} ({rule.count})", kept_with=100)
        flow.sentence(rule.description)
        found = (violation for violation in evaluation.violations if violation.rule == rule.key)
        flow.table([Column("", 1)], ([describe(shown.school, each, gettext)] for each in found))
    return flow.pages()


def _number(value: Decimal | float) -> str:
    return number_format(Decimal(str(value)).normalize())
