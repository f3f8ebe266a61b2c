from django import forms
from django.utils.translation import gettext_lazy as _

SECONDS = {"quick": 10, "normal": 60, "thorough": 600}
MAX_SEED = 2**63 - 1


class GenerateForm(forms.Form):
    effort = forms.ChoiceField(
        label=_("How long to look for a better timetable"),
        choices=[
            ("quick", _("Quick: 10 seconds")),
            ("normal", _("Normal: 1 minute")),
            ("thorough", _("Thorough: 10 minutes")),
        ],
        initial="normal",
        widget=forms.RadioSelect,
        help_text=_("More time usually gives a better timetable. You can stop at any moment."),
    )
    start = forms.ChoiceField(
        label=_("Where to start"),
        choices=[
            ("current", _("Improve the current timetable")),
            ("empty", _("Start from nothing")),
        ],
        initial="current",
        required=False,
        widget=forms.RadioSelect,
        help_text=_("Either way the result is a new draft, and the current one is kept."),
    )
    partial = forms.BooleanField(required=False)  # even if no complete timetable is possible
    seed = forms.IntegerField(
        label=_("Seed"),
        min_value=0,
        max_value=MAX_SEED,
        required=False,
        # A browser cannot point at a refused number while "Advanced" is folded.
        widget=forms.TextInput(attrs={"inputmode": "numeric", "autocomplete": "off"}),
        help_text=_("A number that fixes the random choices. Leave it empty for new ones."),
    )
