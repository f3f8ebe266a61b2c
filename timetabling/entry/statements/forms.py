"""The form of one statement. Its fields come from the catalog."""

from dataclasses import replace
from decimal import Decimal
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext, gettext_lazy, ngettext

from solver.rules.catalog import stated
from solver.rules.statements import STATEMENTS, Field, parameter
from solver.school import MAX_WEIGHT, Parameter, Ref, Rule, School
from timetabling.entry.availability.forms import TargetsField, shape_of
from timetabling.entry.availability.widget import SlotsField
from timetabling.entry.fields import TermForm
from timetabling.entry.panel.long_select import LongSelect
from timetabling.entry.rules.choices import REQUIRED, level_of
from timetabling.entry.rules.forms import WEIGHT_HELP
from timetabling.entry.statements import importance, targets
from timetabling.schools.models import Term
from timetabling.wording.statements import choice_label, field_label


class StatementForm(TermForm):
    """Starts from `rule`. A valid form gives the rule as it should be now: `stated_rule()`."""

    importance = forms.ChoiceField(label=gettext_lazy("Importance"), choices=importance.choices)
    weight = forms.DecimalField(
        label=gettext_lazy("Weight"),
        help_text=WEIGHT_HELP,
        required=False,
        min_value=0,
        max_value=MAX_WEIGHT,
        decimal_places=4,
    )
    active = forms.BooleanField(label=gettext_lazy("Switched on"), required=False)
    shape = forms.IntegerField(required=False, widget=forms.HiddenInput)

    def __init__(self, term: Term, school: School, rule: Rule, data: Any = None) -> None:
        super().__init__(term, data)
        self.school, self.rule, self.kind = school, rule, STATEMENTS[rule.kind]
        setting = stated(rule)
        self.initial = {
            "importance": importance.of(rule),
            "weight": setting.weight,
            "active": setting.active,
            "shape": shape_of(term),
        }
        for field in self.kind.fields:
            self.fields[field.name] = self._field_for(field)
            value = parameter(rule, field.name)
            if field.type == "flag":
                value = bool(value)  # Django would tick a box whose value is 0
            elif value == field.default == 0:
                value = None  # an optional number, which stands for "any"
            self.initial[field.name] = value

        only = self.kind.needs[0] if self.kind.needs else None
        self.listed_kinds = [kind for kind in self.kind.targets if kind != only]
        self._refs = targets.by_token(school, self.kind.targets)
        listed = {text: text for text, ref in self._refs.items() if ref.kind != only}
        self.fields["targets"] = TargetsField(listed)
        self.fields["targets"].required = False
        self.initial["targets"] = [targets.token(t) for t in rule.targets if t.kind != only]
        if only:
            rooms = [each for _, named in targets.options(school, [only]) for each in named]
            self.fields["room"] = forms.ChoiceField(
                label=gettext("Room"), choices=[("", "—"), *rooms], widget=LongSelect
            )
            own = (targets.token(t) for t in rule.targets if t.kind == only)
            self.initial["room"] = next(own, "")

    def _field_for(self, field: Field) -> forms.Field:
        label, needed = field_label(self.kind.key, field.name, gettext), field.default is None
        if field.type == "slots":
            unpainted = {"required": gettext("Paint at least one period.")}
            return SlotsField(
                week=self.school.week, label=label, required=needed, error_messages=unpainted
            )
        if field.type == "flag":
            return forms.BooleanField(label=label, required=False)
        if field.type == "choice":
            choices = [(each, choice_label(field.name, each, gettext)) for each in field.choices]
            return forms.ChoiceField(label=label, choices=choices)
        return forms.IntegerField(
            label=label, required=needed, min_value=field.low, max_value=field.high
        )

    def parameters(self) -> list[forms.BoundField]:
        """Those that are drawn as plain fields."""
        usual = (f for f in self.kind.fields if f.type != "slots" and not _is_rare(f))
        return [self[field.name] for field in usual if field.name != "every"]

    def advanced(self) -> list[forms.BoundField]:
        return [
            *(self[field.name] for field in self.kind.fields if _is_rare(field)),
            self["weight"],
        ]

    def shows_advanced(self) -> bool:
        return any(f.errors or (f.name != "weight" and f.value()) for f in self.advanced())

    def chosen(self) -> list[str]:
        return [text for text in dict.fromkeys(self["targets"].value() or ()) if text in self._refs]

    def clean_shape(self) -> None:
        if "slots" in self.fields and self.cleaned_data["shape"] not in (None, shape_of(self.term)):
            message = gettext("The days or shifts have changed. Reload the page and paint again.")
            self.add_error(None, message)

    def clean_targets(self) -> list[Ref]:
        refs = [self._refs[text] for text in dict.fromkeys(self.cleaned_data["targets"])]
        least, most = self.kind.least - ("room" in self.fields), self.kind.most
        if len(refs) < least:
            message = ngettext("Choose at least %(n)d.", "Choose at least %(n)d.", least)
            raise ValidationError(message % {"n": least})
        if most is not None and len(refs) > most:
            raise ValidationError(gettext("Choose at most %(n)d.") % {"n": most})
        tags = sum(ref.kind == "tag" for ref in refs)
        if self.kind.key == "min_periods_between_tags" and tags not in (1, 2):
            raise ValidationError(gettext("Choose one tag, or two."))
        return refs

    def clean(self) -> None:
        data = self.cleaned_data
        if data.get("importance") == REQUIRED and self._typed_weight() is not None:
            self.add_error("weight", gettext("A required rule has no weight."))
        if "targets" in data and (data.get("first") or 0) >= max(1, len(data["targets"])):
            self.add_error("first", gettext("Leave at least one to come after them."))

    def _typed_weight(self) -> Decimal | None:
        weight: Decimal | None = self.cleaned_data.get("weight")
        return None if weight == self.initial["weight"] else weight

    def _weight(self) -> Decimal | None:
        level, shown = self.cleaned_data["importance"], self.cleaned_data["weight"]
        if shown is not None and (self._typed_weight() is not None or level_of(shown) == level):
            return Decimal(shown)
        return importance.weight_of(level)

    def stated_rule(self) -> Rule:
        """What was not touched stays as it is stored, so that saving it changes nothing."""
        data, rule = self.cleaned_data, self.rule
        chosen = (*([self._refs[data["room"]]] if "room" in data else ()), *data["targets"])
        in_order = self.kind.ordered or self.kind.scope == "members"
        if in_order or set(chosen) != set(rule.targets):
            rule = replace(rule, targets=chosen)
        parameters: dict[str, Parameter] = dict(rule.parameters)
        for field in self.kind.fields:
            value = int(data[field.name]) if field.type == "flag" else data[field.name]
            value = field.default if value is None else value
            if value != parameter(rule, field.name):
                parameters[field.name] = value
        if (weight := self._weight()) != self.initial["weight"]:
            rule = replace(rule, weight=weight, required=weight is None)
        if data["active"] != self.initial["active"]:
            rule = replace(rule, active=data["active"])
        return replace(rule, parameters=parameters)


def _is_rare(field: Field) -> bool:
    return field.type == "number" and field.default is not None
