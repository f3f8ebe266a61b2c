"""Forms about one's own account."""

from typing import Any

from allauth.account.forms import LoginForm
from django import forms
from django.contrib.auth.password_validation import validate_password
from django.utils.translation import gettext_lazy as _

from timetabling.accounts.models import User


class EmailField(forms.EmailField):
    def __init__(self, *, autocomplete: str = "username") -> None:
        widget = forms.EmailInput({"autocomplete": autocomplete})
        super().__init__(label=_("E-mail"), max_length=254, widget=widget)

    def clean(self, value: Any) -> str:
        return str(super().clean(value)).lower()


def name_field() -> forms.CharField:
    widget = forms.TextInput({"autocomplete": "name"})
    return forms.CharField(label=_("Your name"), max_length=200, widget=widget)


def password_field(label: Any, autocomplete: str, **options: Any) -> forms.CharField:
    widget = forms.PasswordInput({"autocomplete": autocomplete})
    return forms.CharField(label=label, strip=False, widget=widget, **options)


def new_password_field(label: Any) -> forms.CharField:
    return password_field(
        label,
        "new-password",
        validators=[validate_password],
        help_text=_("At least 8 characters. A few unrelated words make a good one."),
    )


class SignInForm(LoginForm):  # type: ignore[misc]
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["login"] = EmailField()
        self.fields["login"].widget.attrs["autofocus"] = True
        self.fields["password"] = password_field(_("Password"), "current-password")
        self.fields["remember"].label = _("Stay signed in on this device")


class NewAccountForm(forms.Form):
    name = name_field()
    password = new_password_field(_("Password"))


class SetupForm(NewAccountForm):
    email = EmailField()
    network = forms.CharField(
        label=_("School or network name"),
        max_length=200,
        help_text=_("Your schools are grouped under this name."),
    )

    field_order = ["name", "email", "password", "network"]


class ForgottenPasswordForm(forms.Form):
    email = EmailField()


class NewPasswordForm(forms.Form):
    password = new_password_field(_("New password"))


class OwnAccountForm(forms.Form):
    """The name changes freely; what signs one in changes only with the current password."""

    name = name_field()
    email = EmailField()
    password = new_password_field(_("New password"))
    current = password_field(
        _("Current password"),
        "current-password",
        required=False,
        help_text=_("Needed to change your e-mail or password."),
    )

    def __init__(self, user: User, data: Any = None) -> None:
        super().__init__(data, initial={"name": user.name, "email": user.email})
        self.user = user
        self.fields["password"].required = False

    def clean(self) -> None:
        email = self.cleaned_data.get("email", self.user.email)
        if email == self.user.email and not self.data.get("password"):
            return
        if not self.user.check_password(self.cleaned_data.get("current", "")):
            self.add_error("current", _("That is not your current password."))
        elif User.objects.exclude(pk=self.user.pk).filter(email=email).exists():
            self.add_error("email", _("Another account has this e-mail."))
