from django.conf import settings
from django.utils import translation
from django.utils.translation import gettext as _

from timetabling.accounts import mail
from timetabling.accounts.models import User
from timetabling.accounts.passwords import password_path
from timetabling.celery import app


@app.task
def mail_password_link(email: str, language: str) -> None:
    """Runs in a worker so that the page's speed does not tell which addresses have accounts."""
    if user := User.objects.filter(email=email).first():
        context = {"name": user.name, "link": settings.PUBLIC_URL + password_path(user)}
        with translation.override(language):
            mail.send(email, _("A new password for Sineta"), "accounts/mail/password.txt", context)
