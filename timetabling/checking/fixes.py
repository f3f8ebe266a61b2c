"""Applying a fix that was tried on one revision of a term, to that revision only."""

from dataclasses import fields
from typing import Any

from django.core import signing
from django.utils.translation import gettext

from solver.diagnose.edits import Fix, Restatement
from solver.diagnose.findings import fix_from_json, to_json
from solver.rules.catalog import Settings
from solver.school import Ref, School
from timetabling.checking.places import TABLE_OF
from timetabling.entry.rules.exceptions import NO_EXCEPTION, set_exception
from timetabling.schools.editing import Edit, Refusal
from timetabling.schools.models import Contract, Item, Rule, Term
from timetabling.schools.store.columns import stored_parameters, stored_pieces
from timetabling.schools.store.loading import school_from_rows
from timetabling.wording import N_
from timetabling.wording.fixes import describe_fix


def token_for(term: Term, fix: Fix) -> str:
    """The fix itself travels with the button, so what is applied is what was read."""
    return _signer(term).sign_object(to_json(fix), compress=True)


def apply_fix(edit: Edit, token: str) -> None:
    try:
        fix = fix_from_json(_signer(edit.term).unsign_object(token))
    except signing.BadSignature:
        message = gettext(
            "The fix was not applied, because the school's data has changed since it was tried. "
            "This page now shows the check of the current data."
        )
        raise Refusal(message) from None
    school = school_from_rows(edit.before.rows, edit.term.week)
    edit.describe(N_("Applied a fix: %(fix)s"), fix=describe_fix(school, fix, gettext))
    for step in fix.edits:
        before, school = school, step.apply(school)
        if isinstance(step, Restatement):
            key = step.statement
            stated = Rule.objects.get(term=edit.term, key=key)
            _write(stated, _differences(before.rule[key], school.rule[key]))
            continue
        item = step.item(school)
        row = TABLE_OF[item.kind].of_term(edit.term).get(key=item.key)
        if step.rule:
            old, new = (Settings(each).of(step.rule, step.target) for each in (before, school))
            changes = _differences(old, new).items()
            own = {name: value for name, value in changes if name in NO_EXCEPTION}
            set_exception(edit.term, step.rule, [row], **own)
        else:
            _write(row, _differences(_item(before, item), _item(school, item)))


def _signer(term: Term) -> signing.Signer:
    return signing.Signer(salt=f"{__name__}.{term.pk}.{term.revision}")


def _item(school: School, ref: Ref) -> Any:
    return getattr(school, "school_class" if ref.kind == "class" else ref.kind)[ref.key]


def _differences(old: Any, new: Any) -> dict[str, Any]:
    values = {field.name: getattr(new, field.name) for field in fields(new)}
    return {name: value for name, value in values.items() if value != getattr(old, name)}


def _stored(name: str, value: Any) -> Any:
    if name == "parameters":
        return stored_parameters(value)
    if name == "pieces":
        return stored_pieces(value)
    return sorted(map(list, value)) if isinstance(value, frozenset) else value


def _write(row: Item | Rule, changes: dict[str, Any]) -> None:
    for name, value in changes.items():
        setattr(row, name, _stored(name, value))
    row.save(update_fields=changes)
    if isinstance(row, Contract) and row.planning_time and "lessons" in changes:
        # Or it would go back to the teacher's share as the edit ends.
        row.teachers.update(planning_lessons=row.lessons)
