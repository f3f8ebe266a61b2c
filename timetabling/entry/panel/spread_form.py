from collections.abc import Mapping
from typing import Any, cast

from django import forms
from django.utils.translation import gettext, gettext_lazy, ngettext

from timetabling.entry.panel.section import Section, Shown
from timetabling.entry.panel.spreading import Scope, spread
from timetabling.wording import N_


class ApplyToOthers(Section):
    action, done = "spread", N_("Applied a setting of %(contract)s to other contracts")
    setting = forms.ChoiceField(
        label=gettext_lazy("Setting"),
        choices=[
            ("distribution", gettext_lazy("Distribution")),
            ("daily_limit", gettext_lazy("Daily limit")),
            ("across_break", gettext_lazy("A double across the break")),
            ("resources", gettext_lazy("Resources")),
            ("tags", gettext_lazy("Tags")),
        ],
    )
    scope = forms.ChoiceField(label=gettext_lazy("Apply to"))

    def prepare(self, shown: Shown) -> Mapping[str, Any]:
        school, contract = shown.school, shown.contract
        subject = school.subject[contract.subject].name
        attending = {each.grade for each in school.classes_of(contract)}
        names = {Scope(contract.subject): gettext("All of %(name)s") % {"name": subject}}
        for grade in (grade for grade in school.grades if grade.key in attending):
            values = {"subject": subject, "name": grade.name}
            names[Scope(contract.subject, grade.key)] = gettext("%(subject)s in %(name)s") % values
            names[Scope(grade=grade.key)] = gettext("All of %(name)s") % values

        self.scopes: dict[str, Scope] = {}
        self.skipped: list[tuple[str, str]] = []
        choices = []
        for scope, name in names.items():
            if count := len(scope.others(school, contract.key)):
                value = f"{'subject' if scope.subject else 'all'}:{scope.grade or ''}"
                others = ngettext("%(count)d other", "%(count)d others", count) % {"count": count}
                self.scopes[value] = scope
                choices.append((value, f"{name} ({others})"))
        cast(forms.ChoiceField, self.fields["scope"]).choices = choices
        return {}

    def change(self, shown: Shown) -> None:
        scope = self.scopes[self.cleaned_data["scope"]]
        fitted, self.skipped = spread(shown.school, shown.row, self.cleaned_data["setting"], scope)
        self.report = ngettext(
            "Applied to %(count)d other contract.", "Applied to %(count)d other contracts.", fitted
        ) % {"count": fitted}
