from pathlib import PurePath
from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from solver import formats
from solver.errors import InputError
from timetabling.accounts.access import networks_of, schools_of
from timetabling.accounts.models import Network, Role, School, User
from timetabling.accounts.uploads import MAX_UPLOAD_BYTES, MAX_UPLOAD_MB
from timetabling.wording.input_errors import describe

_LONGEST_SCHOOL_NAME = 200


def this_year() -> str:
    return str(timezone.localdate().year)


class ImportForm(forms.Form):
    """Cleans `file` to a `Document`, and `place` to a school or to the network of a new one."""

    file = forms.FileField(
        label=_("File"),
        allow_empty_file=True,  # the reader words this one
        widget=forms.FileInput({"accept": ".xml,.json,.hop"}),
        error_messages={"required": _("Choose a file to import.")},
    )
    place = forms.ChoiceField(label=_("Import as"))
    school_name = forms.CharField(
        label=_("School’s name"),
        max_length=_LONGEST_SCHOOL_NAME,
        required=False,
        help_text=_("Leave it empty to take the name from the file."),
    )
    term_name = forms.CharField(
        label=_("Term"),
        max_length=100,
        initial=this_year,
        help_text=_("The year or semester that the timetable is for."),
    )

    def __init__(self, user: User, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        networks = list(networks_of(user))
        schools = schools_of(user, Role.EDITOR).filter(archived=False)
        self.places: dict[str, Network | School] = {
            **{f"network-{network.pk}": network for network in networks},
            **{f"school-{school.pk}": school for school in schools},
        }
        place = self.fields["place"]
        assert isinstance(place, forms.ChoiceField)
        place.choices = [(key, _label(each, len(networks))) for key, each in self.places.items()]

        file = self.fields["file"]
        file.help_text = gettext("HOP XML or Sineta’s JSON, up to %(most)s MB.") % {
            "most": MAX_UPLOAD_MB
        }
        file.widget.attrs |= {"data-most-bytes": MAX_UPLOAD_BYTES, "data-too-large": _too_large()}

    def clean_file(self) -> formats.Document:
        upload = self.cleaned_data["file"]
        if upload.size > MAX_UPLOAD_BYTES:
            raise forms.ValidationError(_too_large())
        try:
            return formats.read(upload.read())
        except InputError as error:
            raise forms.ValidationError(describe(error, gettext)) from error

    def clean_place(self) -> Network | School:
        return self.places[self.cleaned_data["place"]]

    def name_for_school(self) -> str:
        upload = self.files["file"]
        assert isinstance(upload, UploadedFile)
        file_name = PurePath(upload.name or "").stem.replace("_", " ").strip()
        name = self.cleaned_data["school_name"] or self.cleaned_data["file"].school.name.strip()
        return (name or file_name or gettext("School"))[:_LONGEST_SCHOOL_NAME]


def _label(place: Network | School, networks: int) -> str:
    if isinstance(place, School):
        return gettext("A new term of %(school)s") % {"school": place}
    if networks > 1:
        return gettext("A new school in %(network)s") % {"network": place}
    return gettext("A new school")


def _too_large() -> str:
    return describe(InputError("file_too_large", values={"most": MAX_UPLOAD_MB}), gettext)
