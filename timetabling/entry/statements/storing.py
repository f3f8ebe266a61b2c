"""Writing one statement. Call it inside an `editing` block."""

from solver import school as plain
from timetabling.schools.editing import Edit
from timetabling.schools.models import Rule, RuleTarget
from timetabling.schools.models.rules import TARGET_FIELDS
from timetabling.schools.store.columns import stored_parameters
from timetabling.schools.store.loading import target_of
from timetabling.schools.store.rows import read_rows
from timetabling.schools.store.saving import target_fields


def store(edit: Edit, rule: plain.Rule, row: Rule | None = None) -> None:
    """Make `row`, or a new one, say what `rule` says. A target that is gone is a `KeyError`."""
    row = row or Rule(term=edit.term, kind=rule.kind)
    row.parameters, row.is_exception = stored_parameters(rule.parameters), bool(rule.targets)
    row.weight, row.required, row.active = rule.weight, rule.required, rule.active
    row.save()
    rows = read_rows(edit.term)
    links = (link for link in rows["ruletarget"].values() if link["rule_id"] == row.pk)
    if tuple(target_of(rows, link) for link in links) != rule.targets:
        ids = {
            kind: {item["key"]: pk for pk, item in rows[field.replace("_", "")].items()}
            for kind, field in TARGET_FIELDS.items()
        }
        row.targets.all().delete()
        RuleTarget.objects.bulk_create(
            RuleTarget(rule=row, position=position, **target_fields(target, ids))
            for position, target in enumerate(rule.targets)
        )
