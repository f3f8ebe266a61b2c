"""Links that let someone choose a new password. Each works once, for a day."""

from django.contrib.auth.tokens import PasswordResetTokenGenerator
from django.urls import reverse

from timetabling.accounts.access import networks_of, schools_of
from timetabling.accounts.models import Membership, Role, User

NO_ISSUER = 0  # the link was mailed to its owner, or made on the server's command line


def password_path(user: User, issuer: User | None = None) -> str:
    issuer_id = issuer.pk if issuer else NO_ISSUER
    return reverse("new_password", args=[user.pk, issuer_id, _tokens(issuer_id).make_token(user)])


def user_of_link(user_id: int, issuer_id: int, token: str) -> User | None:
    user = User.objects.filter(pk=user_id).first()
    if not user or not _tokens(issuer_id).check_token(user, token):
        return None
    if issuer_id == NO_ISSUER:
        return user
    # Asked again on use: since the link was made, its owner may have gained rights elsewhere.
    issuer = User.objects.filter(pk=issuer_id).first()
    return user if issuer and may_reset(issuer, user) else None


def may_reset(issuer: User, user: User) -> bool:
    """Whoever holds the link holds the account, so it must open nothing new to the issuer."""
    held = Membership.objects.filter(user=user)
    beyond = held.exclude(school__in=schools_of(issuer, Role.ADMIN).values("pk")).exclude(
        network__in=networks_of(issuer, Role.ADMIN)
    )
    return issuer != user and held.exists() and not beyond.exists()


def replace_password(user: User, password: str) -> bool:
    """False if it changed since `user` was read, so two uses of one link cannot both win."""
    unchanged = User.objects.filter(pk=user.pk, password=user.password)
    user.set_password(password)
    return bool(unchanged.update(password=user.password))


def _tokens(issuer_id: int) -> PasswordResetTokenGenerator:
    tokens = PasswordResetTokenGenerator()
    tokens.key_salt = f"sineta.password.{issuer_id}"
    return tokens
