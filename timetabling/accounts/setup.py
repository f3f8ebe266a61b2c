"""The one-time link that creates the first administrator."""

from django.db import IntegrityError, transaction
from django.urls import reverse
from django.utils.crypto import constant_time_compare, salted_hmac

from timetabling.accounts.models import Installation, Membership, Network, Role, User


class AlreadySetUp(Exception):
    pass


def setup_path() -> str | None:
    """The link's path, the same at every start, until it has been used."""
    return None if is_set_up() else reverse("setup", args=[_token()])


def is_set_up() -> bool:
    return User.objects.exists()


def is_setup_token(token: str) -> bool:
    return constant_time_compare(token, _token())


def create_first_administrator(*, email: str, password: str, name: str, network: str) -> User:
    try:
        with transaction.atomic():
            Installation.objects.create(pk=1)
            user = User.objects.create_user(email, password, name=name)
            Membership.objects.create(
                user=user, network=Network.objects.create(name=network), role=Role.ADMIN
            )
    except IntegrityError:
        raise AlreadySetUp from None
    return user


def _token() -> str:
    return salted_hmac("sineta.setup", "", algorithm="sha256").hexdigest()[:32]
