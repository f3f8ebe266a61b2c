"""The "Fix this" of a line of the evaluation: a few chains of moves, to be made as any move is."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from solver.evaluate import Violation, evaluate
from solver.hints.fixes import fixes
from solver.hints.outcome import Outcome
from solver.school import School
from timetabling.accounts.models import Role
from timetabling.polishing.desk import Desk
from timetabling.schools.access import term_for
from timetabling.timetables.store import timetables_of
from timetabling.wording.hints import move_parts, stake_lines, summary

_TEMPLATE = "polishing/fixes.html"


@require_safe
@never_cache
def fix_this(request: HttpRequest, term_id: int, timetable_id: int) -> HttpResponse:
    """A line is known by its rule and its place in that rule's list, as of the page's stamp."""
    term = term_for(request.user, term_id, Role.EDITOR)
    draft = get_object_or_404(timetables_of(term), pk=timetable_id)
    desk, asked = Desk(draft), request.GET
    lines = [v for v in desk.shown.evaluation.violations if v.rule == asked.get("rule")]
    line = {str(place): line for place, line in enumerate(lines)}.get(asked.get("line", ""))
    if not line or not draft.current or asked.get("stamp") != draft.stamp:
        return render(request, _TEMPLATE, {"stale": True}, status=409)

    found = next(filter(None, (fixes(desk.position, v) for v in _as_shown(desk, line))), [])
    context = {
        "term": term,
        "fixes": [_worded(desk.school, outcome) for outcome in found],
        "best": found[0].verdict if found else None,
        "required": line.required,
        "locked": bool(desk.locks),
    }
    return render(request, _TEMPLATE, context)


def _as_shown(desk: Desk, line: Violation) -> list[Violation]:
    """The line on the grids, where a lesson that clashes waits in the tray instead."""
    if desk.placements is desk.shown.placements:
        return [line]
    shown = evaluate(desk.school, desk.placements).violations
    if line in shown:
        return [line]
    own = [v for v in shown if (v.rule, v.who) == (line.rule, line.who)]
    return (own or [v for v in shown if v.rule == "unplaced" and v.who[0] in line.who])[:2]


def _worded(school: School, outcome: Outcome) -> dict[str, Any]:
    gains, losses = stake_lines(school, outcome, gettext)
    return {
        "verdict": outcome.verdict,
        "summary": summary(outcome, gettext),
        "moves": outcome.moves,
        "parts": move_parts(school, outcome, gettext),
        "gains": gains,
        "losses": losses,
    }
