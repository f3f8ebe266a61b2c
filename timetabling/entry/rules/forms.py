"""Forms for one rule: the school's default, or an exception."""

from collections.abc import Mapping
from typing import Any

from django import forms
from django.utils.translation import gettext, gettext_lazy

from solver.rules.catalog import KINDS
from solver.school import MAX_WEIGHT, WEIGHT_STEP, Week
from timetabling.entry.availability.forms import TargetsField
from timetabling.entry.rules import choices
from timetabling.entry.rules.choices import LEVELS, OFF, REQUIRED, Limit
from timetabling.entry.rules.exceptions import INHERIT
from timetabling.entry.rules.rulebook import Overrides, Rulebook, Target
from timetabling.wording.rules import rule_description, rule_name

WEIGHT_HELP = gettext_lazy(
    "What each breach of a preference costs. Low is about 1, medium 3, high 9 and very high 30."
)


def _token(limit: Limit) -> str:
    return "none" if limit is None else str(limit)


class SettingForm(forms.Form):
    """The school's default or, given `own`, an exception with those overrides.

    An exception's empty choice follows the school, unless `blank` gives it other words.
    """

    limit = forms.ChoiceField(label=gettext_lazy("Limit"), show_hidden_initial=True)
    importance = forms.ChoiceField(label=gettext_lazy("Importance"), show_hidden_initial=True)
    weight = forms.DecimalField(
        label=gettext_lazy("Weight"),
        help_text=WEIGHT_HELP,
        required=False,
        min_value=WEIGHT_STEP,
        max_value=MAX_WEIGHT,
        decimal_places=4,
        show_hidden_initial=True,
    )

    def __init__(
        self,
        book: Rulebook,
        kind: str,
        data: Any = None,
        *,
        own: Overrides | None = None,
        blank: str = "",
        prefix: str | None = None,
    ) -> None:
        super().__init__(data, prefix=prefix, auto_id="%s" if prefix else f"{kind}-%s")
        self.kind, self.setting = kind, book.setting(kind, own)
        self.name, self.description = rule_name(kind, gettext), rule_description(kind, gettext)
        school = book.setting(kind)

        def offer(name: str, options: Mapping[str, str], inherited: str) -> None:
            if own is not None:
                empty = blank or gettext("As the school: %(setting)s") % {"setting": inherited}
                options = {"": empty, **options}
                self.fields[name].required = False
            self.fields[name].choices = list(options.items())  # type: ignore[attr-defined]

        offer("importance", choices.importances(), choices.importance_name(school))
        if own is None or own.keys() - {"limit"}:
            self.initial["importance"] = choices.importance_of(self.setting)
            if self.initial["importance"] in LEVELS:
                self.initial["weight"] = self.setting.weight
        if not KINDS[kind].has_limit:
            del self.fields["limit"]
            return
        self._limits = self._limits_for(book.week)
        names = {token: choices.limit_name(kind, limit) for token, limit in self._limits.items()}
        offer("limit", names, choices.limit_name(kind, school.limit))
        if own is None or "limit" in own:
            self.initial["limit"] = _token(self.setting.limit)

    def _limits_for(self, week: Week) -> dict[str, Limit]:
        # An imported limit may lie outside those that are worth offering.
        return {
            _token(each): each for each in (*choices.limits(self.kind, week), self.setting.limit)
        }

    def _altered(self, name: str) -> bool:
        """Its user changed it, and to something else than what is stored."""
        stored = self.initial.get(name) or None
        return name in self.changed_data and (self.cleaned_data.get(name) or None) != stored

    def clean(self) -> None:
        if self._typed_weight() and self.cleaned_data.get("importance") in (OFF, REQUIRED):
            message = gettext("A rule that is required or switched off has no weight.")
            self.add_error("weight", message)

    def _typed_weight(self) -> bool:
        return self._altered("weight") and self.cleaned_data.get("weight") is not None

    def changes(self) -> dict[str, Any]:
        """What to pass to `set_default` or `set_exception`. What was not touched is left out."""
        changes: dict[str, Any] = {}
        if self._altered("limit"):
            changes["limit"] = self._limits.get(self.cleaned_data["limit"], INHERIT)
        if self._typed_weight():
            changes |= {"weight": self.cleaned_data["weight"], "required": False, "active": True}
        elif self._altered("importance"):
            changes |= self._fields_for(self.cleaned_data["importance"])
        return changes

    def _fields_for(self, importance: str) -> Overrides:
        if importance in LEVELS:
            weight = choices.weight_for(self.kind, importance)
            return {"weight": weight, "required": False, "active": True}
        cleared = {"weight": INHERIT, "required": INHERIT, "active": INHERIT}
        if importance == REQUIRED:
            return cleared | {"required": True, "active": True}
        return cleared | {"active": False} if importance == OFF else cleared


class ExceptionForm(SettingForm):
    """An exception for several targets: a new one, or with `own` one that exists."""

    def __init__(
        self, book: Rulebook, kind: str, data: Any, names: Mapping[Target, str], own: Overrides
    ) -> None:
        super().__init__(book, kind, data, own=own, blank="" if own else gettext("Leave as it is"))
        self._is_new = not own
        self._targets = {str(target): target for target in names}
        self.fields["targets"] = TargetsField({str(each): name for each, name in names.items()})
        self.fields["targets"].required = self._is_new

    def clean(self) -> None:
        super().clean()
        if self._is_new and not self.errors and not self.changes():
            self.add_error("importance", gettext("Choose what is different for them."))

    def targets(self) -> list[Target]:
        return [self._targets[value] for value in self.cleaned_data["targets"]]


class RestoreForm(forms.Form):
    exceptions = forms.BooleanField(
        label=gettext_lazy("Also remove every exception"), required=False
    )
