"""The routes of downloads that open in a spreadsheet program."""

from tests.routes.visits import SIGNED_IN, get
from timetabling.accounts.models import Role

_TIMETABLES = ("timetable_xlsx", "timetable_csv")

WORKBOOK_VISITS = [
    get("workbook_template", SIGNED_IN),
    get("term_workbook", Role.EDITOR),
    get("term_csv", Role.EDITOR),
    *(
        get(route, Role.TEACHER, lambda w: {"version": w.published}, label="published")
        for route in _TIMETABLES
    ),
    *(
        get(route, Role.EDITOR, lambda w: {"version": w.draft}, refusal=404, label="draft")
        for route in _TIMETABLES
    ),
]
