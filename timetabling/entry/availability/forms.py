from typing import Any

from django import forms
from django.utils.translation import gettext_lazy

from timetabling.entry.availability.marks import STATES
from timetabling.entry.availability.widget import SlotsField
from timetabling.schools.models import Bookable, Term


class StrokeForm(forms.Form):
    state = forms.ChoiceField(choices=[(state, state) for state in STATES], required=False)

    def __init__(self, term: Term, data: Any) -> None:
        super().__init__(data)
        self.fields["slots"] = SlotsField(week=term.week)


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
