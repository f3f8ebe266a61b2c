"""`sineta reset-password`: a way back in for whoever can reach the server."""

import argparse
import os
from pathlib import Path

from timetabling.cli.status import CommandError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("email", metavar="EMAIL", help="the account's e-mail")
    parser.add_argument(
        "--data", type=Path, metavar="DIR", help="the data folder, as given to `sineta serve`"
    )


def run(arguments: argparse.Namespace) -> int:
    # Imported here, so that the other commands start without Django.
    import django
    from django.conf import settings
    from django.core.exceptions import ImproperlyConfigured
    from django.db import DatabaseError

    from timetabling.folders import data_folder

    if arguments.data:
        os.environ["SINETA_DATA"] = str(arguments.data)
    os.environ["DJANGO_SETTINGS_MODULE"] = "timetabling.settings"
    # Loading the settings would create it, with a secret key that the server does not share.
    if not data_folder().is_dir():
        raise CommandError(f"there is no data folder at {data_folder()}; name it with --data")
    try:
        django.setup()
        path = _password_path(arguments.email)
    except (ImproperlyConfigured, OSError) as error:
        raise CommandError(str(error)) from None
    except DatabaseError as error:
        raise CommandError(f"the accounts cannot be read: {error}") from None
    print("Open this link to choose a new password. It works once, for one day:")
    print(f"    {settings.PUBLIC_URL or 'http://127.0.0.1:8000'}{path}")
    if not settings.PUBLIC_URL:
        print("If Sineta runs at another address or port, change the start of the link.")
    return 0


def _password_path(email: str) -> str:
    from timetabling.accounts.models import User
    from timetabling.accounts.passwords import password_path

    user = User.objects.filter(email=email.strip().lower()).first()
    if not user:
        raise CommandError(f"no account has the e-mail {email}")
    return password_path(user)
