import json
import zlib
from typing import Any

from django import forms
from django.utils.translation import gettext, gettext_lazy

from timetabling.entry.availability.marks import STATES
from timetabling.entry.availability.widget import SlotsField
from timetabling.schools.models import Bookable, Term


def shape_of(term: Term) -> int:
    """Changes with the days and shifts, which give a slot's numbers their meaning."""
    return zlib.crc32(json.dumps([term.days, term.shifts], sort_keys=True).encode())


class StrokeForm(forms.Form):
    shape = forms.IntegerField(required=False)
    state = forms.ChoiceField(choices=[(state, state) for state in STATES], required=False)

    def __init__(self, term: Term, data: Any) -> None:
        super().__init__(data)
        self.fields["slots"] = SlotsField(week=term.week)
        self._shape = shape_of(term)

    def clean_shape(self) -> None:
        if self.cleaned_data["shape"] not in (None, self._shape):
            message = gettext("The days or shifts have changed. Reload the page and paint again.")
            raise forms.ValidationError(message)


class TargetsField(forms.MultipleChoiceField):
    """What is ticked in `entry/availability/checklist.html`."""

    default_error_messages = {
        "required": gettext_lazy("Tick at least one in the list."),
        "invalid_choice": gettext_lazy("One of those ticked is no longer in the list."),
    }

    def __init__(self, names: dict[str, str]) -> None:
        super().__init__(choices=list(names.items()))
        self._values = set(names)

    def valid_value(self, value: str) -> bool:
        return value in self._values


class CopyForm(forms.Form):
    def __init__(self, others: list[Bookable], data: Any) -> None:
        super().__init__(data)
        self.fields["targets"] = TargetsField({str(other.pk): other.name for other in others})
