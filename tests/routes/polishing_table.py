"""The routes that edit a draft by hand."""

from tests.routes.visits import get, post
from timetabling.accounts.models import Role

_LESSON = {"contract": "alone.0", "slots": "0.1.0"}


def _on_draft(method, route, **fields):
    return method(
        route,
        Role.EDITOR,
        lambda w: {"stamp": w.stamp, **fields},
        address=lambda w: {"timetable_id": w.draft},
    )


POLISHING_VISITS = [
    _on_draft(get, "polish-marks", **_LESSON),
    _on_draft(get, "polish-fixes", rule="unplaced", line="0"),
    get("fairness", Role.EDITOR, address=lambda w: {"timetable_id": w.draft}),
    get("fairness", Role.EDITOR, label="earlier"),
    _on_draft(post, "polish-move", steps='[["alone.0", "0.1.0", null]]'),
    _on_draft(post, "polish-pin", on="true", **_LESSON),
    _on_draft(post, "polish-lock", on="true", kind="teacher", key="ana.0"),
    _on_draft(post, "polish-undo"),
    _on_draft(post, "polish-redo"),
    get("timetable", Role.TEACHER, lambda w: {"version": w.draft}, label="by-hand"),
]
