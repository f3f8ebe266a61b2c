"""The part of `table` for checking a term."""

from solver.diagnose.edits import Edit, Fix
from solver.school import Ref
from tests.routes.entry_table import HTMX, change, page
from timetabling.checking.fixes import token_for
from timetabling.schools.models import Term


def _idle(w):
    return {"term_id": w.idle_term}


def _fix(w):
    fix = Fix((Edit("limit", Ref("contract", "alone.0"), rule="daily_limit", value=3),))
    return {"fix": token_for(Term.objects.get(pk=w.term), fix)}


CHECKING_VISITS = [
    page("check"),
    change("check_progress", address=_idle, headers=HTMX),
    change("check_verdict", address=_idle, headers=HTMX),
    change("check_fix", _fix, headers=HTMX),
]
