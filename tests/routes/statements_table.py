"""The routes of specific rules, and of FET files."""

from tests.routes.entry_table import change, form, page


def _daily(w):
    return {"rule_kind": "max_daily"}


def _electives(w):
    options = {
        "subject0": "Xadrez",
        "teacher0": w.teacher,
        "subject1": "Coral",
        "room1": w.resource,
    }
    return options | {"targets": [w.undivided_class], "lessons": 1, "size": 0}


STATEMENT_VISITS = [
    page("statements"),
    page("statements", lambda w: {"about": "teacher:ana.0", "search": "a"}, label="filtered"),
    change("statements", lambda w: {"rules": [w.statement], "action": "off"}),
    page("statement_kinds", lambda w: {"about": "teacher:ana.0"}),
    *form("new_statement", lambda w: {"limit": 3, "targets": "teacher:ana.0"}, address=_daily),
    *form("statement", lambda w: {"limit": 5}),
    page("electives"),
    change("electives", _electives),
    page("term_fet"),
    page("import_report"),
]
