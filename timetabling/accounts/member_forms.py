from typing import Any

from django import forms
from django.utils.text import slugify
from django.utils.translation import gettext_lazy as _

from timetabling.accounts.forms import EmailField
from timetabling.accounts.members import Place
from timetabling.accounts.models import Person, Role, School

ROLE_MEANINGS = {
    Role.TEACHER: _("Sees their own week of the published timetable."),
    Role.VIEWER: _("Sees the published timetable and changes nothing."),
    Role.EDITOR: _("Edits the school's data and generates timetables."),
    Role.ADMIN: _("Does all that an editor does, publishes, and manages the members."),
}


class RoleForm(forms.Form):
    role = forms.TypedChoiceField(label=_("Role"), coerce=lambda value: Role(int(value)))
    person = forms.ModelChoiceField(
        Person.objects.none(),
        label=_("Name in the timetable"),
        required=False,
        empty_label=_("Does not teach here"),
    )

    def __init__(self, place: Place, data: Any = None, **options: Any) -> None:
        super().__init__(data, **options)
        self.place = place
        fields: dict[str, Any] = self.fields
        self.roles = [role for role in Role if isinstance(place, School) or role != Role.TEACHER]
        fields["role"].choices = [(role.value, role.label) for role in self.roles]
        if isinstance(place, School):
            staff = Person.objects.filter(teachers__term__school=place)
            linked = Person.objects.filter(pk__in=[self.initial.get("person")])
            fields["person"].queryset = (staff | linked).distinct()
            people = sorted(fields["person"].queryset, key=lambda person: slugify(person.name))
            nobody = ("", fields["person"].empty_label)
            fields["person"].widget.choices = [nobody, *((each.pk, each.name) for each in people)]
        else:
            del fields["person"]

    def role_options(self) -> list[tuple[Role, Any, bool]]:
        """Each role, what it means and whether it is chosen."""
        chosen = str(self["role"].value())
        return [(role, ROLE_MEANINGS[role], str(role.value) == chosen) for role in self.roles]

    def clean(self) -> None:
        person = self.cleaned_data.setdefault("person", None)
        if self.cleaned_data.get("role") == Role.TEACHER and not (person or self.errors):
            self.add_error("person", _("Choose which of the school's teachers this is."))


class InvitationForm(RoleForm):
    email = EmailField(autocomplete="off")

    def teachers_emails(self) -> dict[int, str]:
        """By person, from the school's newest term that has one."""
        if not isinstance(self.place, School):
            return {}
        staff = Person.objects.filter(teachers__term__school=self.place, teachers__email__gt="")
        return dict(staff.order_by("teachers__term").values_list("pk", "teachers__email"))
