"""The routes of drafts, comparing and repair."""

from tests.routes.visits import get, post
from timetabling.accounts.models import Role

EDITOR = Role.EDITOR


def _repair(w):
    return {"run_id": w.repair}


def _published(w):
    return {"timetable_id": w.published}


DRAFT_VISITS = [
    get("drafts", EDITOR),
    get("compare", EDITOR, lambda w: {"before": w.published, "after": w.proposal}),
    get("timetable-copy", EDITOR),
    post("timetable-copy", EDITOR, lambda w: {"name": "Plano B"}, address=_published),
    get("timetable-rename", EDITOR),
    post("timetable-rename", EDITOR, lambda w: {"name": "Plano B"}),
    post("timetable-delete", EDITOR),
    # The term's run is still active, so this one is turned away.
    post("repair", EDITOR, lambda w: {"version": w.published}, writes=False),
    get("repair_preview", EDITOR, address=_repair),
    post("accept_run", EDITOR, address=_repair),
    post("decline_run", EDITOR, address=_repair),
]
