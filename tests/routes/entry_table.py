"""The part of `table` for the data-entry pages, which all need an editor."""

from tests.routes.visits import Visit, get, post
from timetabling.accounts.models import Role

HTMX = {"HX-Request": "true"}


def page(route, data=Visit.data, **options):
    return get(route, Role.EDITOR, data, **options)


def change(route, data=Visit.data, **options):
    return post(route, Role.EDITOR, data, **options)


def form(route, data=Visit.data, **options):
    """A page, and its form sent with these values in place of those drawn."""
    return [page(route, **options), change(route, data, over_form=True, **options)]


def panel(route, data, **options):
    return [*form(route, data, **options), page(route, headers=HTMX, **options | {"label": "htmx"})]


def _named(w):
    return {"name": "Novo"}


def _item(kind, attribute=None):
    def address(w):
        return {"kind": kind, "item_id": getattr(w, attribute or kind)}

    return {"address": address, "label": kind}


_DELETABLE = [
    _item("teacher", "colleague"),
    *map(_item, ("grade", "group", "subject", "resource", "contract", "bell")),
    _item("class", "school_class"),
    _item("division", "group"),
]

FRAME = [
    change("wizard", lambda w: {"step": "classes"}),
    *form("week", lambda w: {"name_0": "Cedo"}),
    page("new_bell"),
    change("new_bell", lambda w: {"name": "Novo", "classes": [w.undivided_class]}),
    *form("bell", lambda w: {"name": "Novo", "classes": [w.undivided_class]}),
    page("calendar"),
    change("calendar", lambda w: {"form": "dates", "dates-starts_on": "2027-02-01"}, label="dates"),
    change("calendar", lambda w: {"form": "remove", "remove-days": [w.calendar_day]}),
    page("history"),
    *map(change, ("undo", "undo_last", "redo_last")),
    *(page("delete_item", **item) for item in _DELETABLE[:2]),
    *(page("delete_item", headers=HTMX, **item) for item in _DELETABLE[2:]),
    *(change("delete_item", **item) for item in _DELETABLE),
]

ROSTER = [
    *form("classes", lambda w: {"names": "9º A-B", "shifts": [0], "bell": w.bell}),
    *panel("edit_class", lambda w: {"name": "Novo", "bell": w.bell}),
    change("make_grades", address=lambda w: {"term_id": w.idle_term}),
    *panel("edit_grade", _named),
    *panel("divide_classes", lambda w: {"groups": "A, B", "classes": [w.undivided_class]}),
    *panel("edit_division", lambda w: {"another": "Francês"}),
    *form("subjects", lambda w: {"names": "Artes"}),
    *panel("edit_subject", lambda w: {"name": "Novo", "apart_from": [w.other_subject]}),
    change("curriculum", lambda w: {"cells": f'[[{w.grade}, {w.subject}, "5"]]'}, headers=HTMX),
    *panel("copy_curriculum", lambda w: {"source": w.grade, "targets": [w.other_grade]}),
    change("align_contracts"),
    *form("teachers", lambda w: {"names": "Nina Neves"}),
    *panel("edit_teacher", lambda w: {"subjects": [w.other_subject]}),
    *panel("new_vacancy", lambda w: {"subject": w.subject}),
    *panel(
        "fill_vacancy",
        lambda w: {"teacher": w.colleague},
        address=lambda w: {"teacher_id": w.vacancy},
    ),
    *form("resources", lambda w: {"name": "Quadra", "quantity": 1}),
    *panel("edit_resource", _named),
]


def _order(action, more):
    def data(w):
        return {"action": action, "subject": w.other_subject, "classes": w.undivided_class} | more(
            w
        )

    return change("grid_change", data, headers=HTMX, label=action)


def _adding(kind, names):
    return form(
        "grid_add",
        lambda w: {"names": names, "shifts": [0]},
        address=lambda w: {"kind": kind},
        headers=HTMX,
        label=kind,
    )


GRID = [
    page("contracts", lambda w: {"teacher": w.teacher}),
    page("contracts", lambda w: {"contract": w.contract}, label="panel"),
    page("grid_changes", lambda w: {"shown": 1}, headers=HTMX),
    page("grid_cell", lambda w: {"teacher": w.colleague}, headers=HTMX),
    _order("give", lambda w: {"subject": w.spare_subject, "teacher": w.teacher, "lessons": 1}),
    _order("replace", lambda w: {"teacher": w.teacher, "replaced": w.colleague}),
    _order("coteach", lambda w: {"teacher": w.teacher, "contract": w.plain_contract}),
    _order("regroup", lambda w: {"classes": w.school_class, "group": w.other_group}),
    _order("remove", lambda w: {"contract": w.plain_contract}),
    *_adding("teacher", "Nina Neves"),
    *_adding("subject", "Artes"),
    *_adding("class", "9º A"),
]


def _section(name, fields, contract="contract"):
    return change(
        "contract_panel",
        lambda w: {"section": name} | fields(w),
        address=lambda w: {"contract_id": getattr(w, contract)},
        headers=HTMX,
        label=name,
    )


PANEL = [
    page("contract_panel", headers=HTMX),
    _section("add_teacher", lambda w: {"teacher": w.colleague}),
    _section("remove_teacher", lambda w: {"teacher": w.teacher}),
    _section("join", lambda w: {"pupils": f"group:{w.other_group}"}, "plain_contract"),
    _section("leave", lambda w: {"pupils": f"class:{w.undivided_class}"}),
    _section("repeat", lambda w: {"pupils": f"group:{w.other_group}"}, "divided_contract"),
    _section("resource", lambda w: {"resource": w.resource, "amount": 1}),
    _section("remove_resource", lambda w: {"resource": w.resource}),
    page("meetings"),
    change("meetings", lambda w: {"subjects": [w.subject], "teachers": [w.teacher], "periods": 1}),
    change("planning_time", lambda w: {"share": 10}),
    change("planning_time", lambda w: {"off": ""}, label="off"),
    change("teacher_planning", lambda w: {"periods": 3}, headers=HTMX),
]

_BOOKABLE = [*map(_item, ("teacher", "subject", "resource")), _item("class", "school_class")]
_STROKE = {"state": "undesired", "slots": "[[0, 0, 3]]"}


def _gaps(w):
    return {"rule_kind": "period_gaps"}


RULES = [
    page("availability"),
    *(page("availability_of", **item) for item in _BOOKABLE),
    *(change("availability_of", lambda w: _STROKE, headers=HTMX, **item) for item in _BOOKABLE),
    *form("availability_copy", lambda w: {"targets": [w.undivided_class]}, **_BOOKABLE[-1]),
    page("rules"),
    *form("rule", lambda w: {"importance": "off"}, address=_gaps),
    *form(
        "rule_exception",
        lambda w: {"importance": "off", "targets": [f"teacher:{w.teacher}"]},
        address=_gaps,
    ),
    change(
        "rule_exception",
        lambda w: {"remove": ""},
        address=lambda w: {"rule_kind": "extra_days"},
        label="remove",
    ),
    change("teacher_rules", lambda w: {"clear": ""}, label="clear"),
    *form("rules_restore", lambda w: {"exceptions": "on"}),
    *form("teacher_rules", lambda w: {"period_gaps-importance": "off"}),
    *form("class_rules", lambda w: {"undesired-importance": "off"}),
    *form("contract_rules", lambda w: {"split-importance": "off"}),
]

ENTRY_VISITS = [*FRAME, *ROSTER, *GRID, *PANEL, *RULES]
