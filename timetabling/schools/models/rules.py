from collections.abc import Mapping

from django.db import models

from solver.school import RefKind
from solver.validate import MAX_KEY_LENGTH, MAX_NAME_LENGTH
from timetabling.schools.models.base import Item, Link
from timetabling.schools.models.contracts import Contract
from timetabling.schools.models.roster import Group, Resource, SchoolClass, Subject, Teacher
from timetabling.schools.models.term import Term

TARGET_FIELDS: Mapping[RefKind, str] = {
    "teacher": "teacher",
    "class": "school_class",
    "group": "group",
    "subject": "subject",
    "resource": "resource",
    "contract": "contract",
}


class Rule(Item):
    """A kind's default, an exception to it, or a statement: see `solver.school.Rule`."""

    term = models.ForeignKey(Term, models.CASCADE, related_name="rules")
    kind = models.CharField(max_length=50)
    parameters = models.JSONField(default=dict, blank=True)  # slots as [[day, shift, period]]
    weight = models.DecimalField(max_digits=9, decimal_places=4, null=True, blank=True)
    required = models.BooleanField(null=True, blank=True)
    active = models.BooleanField(null=True, blank=True)
    # Remembered so that an exception which loses its last target goes, and is not everyone's rule.
    is_exception = models.BooleanField(default=False, editable=False)

    def __str__(self) -> str:
        return self.kind


def _exactly_one_target() -> models.Q:
    fields = (*TARGET_FIELDS.values(), "tag")
    options = (
        models.Q(**{f"{field}__isnull": field != chosen for field in fields}) for chosen in fields
    )
    return models.Q(*options, _connector=models.Q.OR)


class RuleTarget(Link):
    owner_field = "rule"
    term_lookup = "rule__term"

    rule = models.ForeignKey(Rule, models.CASCADE, related_name="targets")
    teacher = models.ForeignKey(Teacher, models.CASCADE, null=True, related_name="rule_targets")
    school_class = models.ForeignKey(
        SchoolClass, models.CASCADE, null=True, related_name="rule_targets"
    )
    group = models.ForeignKey(Group, models.CASCADE, null=True, related_name="rule_targets")
    subject = models.ForeignKey(Subject, models.CASCADE, null=True, related_name="rule_targets")
    resource = models.ForeignKey(Resource, models.CASCADE, null=True, related_name="rule_targets")
    contract = models.ForeignKey(Contract, models.CASCADE, null=True, related_name="rule_targets")
    # With `contract`: the key of one of its pieces, when the target is that block alone.
    block = models.CharField(max_length=MAX_KEY_LENGTH, blank=True)
    tag = models.CharField(max_length=MAX_NAME_LENGTH, null=True)  # noqa: DJ001

    class Meta(Link.Meta):
        constraints = [models.CheckConstraint(condition=_exactly_one_target(), name="one_target")]
