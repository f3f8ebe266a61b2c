from functools import cache
from typing import Any
from zoneinfo import available_timezones

from django import forms
from django.db.models import QuerySet
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from timetabling.accounts.models import School
from timetabling.schools.models import Term


@cache
def _time_zones() -> list[tuple[str, str]]:
    return [(zone, zone.replace("_", " ")) for zone in sorted(available_timezones())]


def _unused(name: str, schools: QuerySet[School]) -> str:
    if name.casefold() in map(str.casefold, schools.values_list("name", flat=True)):
        raise forms.ValidationError(gettext("Another school of the network has this name."))
    return name


class NetworkForm(forms.Form):
    name = forms.CharField(label=_("Network’s name"), max_length=200)


class SchoolForm(forms.Form):
    name = forms.CharField(label=_("School’s name"), max_length=200)
    time_zone = forms.ChoiceField(
        label=_("Time zone"),
        choices=_time_zones,
        help_text=_("It decides when a published timetable comes into force, and the times shown."),
    )

    def __init__(self, school: School, data: Any) -> None:
        super().__init__(data, initial={"name": school.name, "time_zone": school.time_zone})
        self._school = school

    def clean_name(self) -> str:
        name: str = self.cleaned_data["name"]
        others = self._school.network.schools.exclude(pk=self._school.pk)
        return name if name == self._school.name else _unused(name, others)


class CopyForm(forms.Form):
    name = forms.CharField(label=_("New school’s name"), max_length=200)
    term = forms.ModelChoiceField(Term.objects.none(), label=_("Term to copy"), empty_label=None)
    with_teachers = forms.BooleanField(
        label=_("Also copy the teachers and their contracts"), required=False
    )

    def __init__(self, school: School, data: Any) -> None:
        super().__init__(data)
        fields: dict[str, Any] = self.fields
        fields["term"].queryset = school.terms.all()
        self._network = school.network

    def clean_name(self) -> str:
        return _unused(self.cleaned_data["name"], self._network.schools.all())
