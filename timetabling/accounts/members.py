"""Giving, changing and taking away roles. A place is a school or a whole network."""

import hashlib
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta

from django.db import transaction
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from timetabling.accounts.access import network_for, networks_of, school_for, schools_of
from timetabling.accounts.models import Invitation, Membership, Network, Person, Role, School, User

Place = School | Network
INVITATION_LIFE = timedelta(days=7)


class Refused(Exception):
    """Its text tells the user why."""


def require_administrator(user: User, place: Place) -> None:
    if isinstance(place, School):
        school_for(user, place.pk, Role.ADMIN, even_archived=True)
    else:
        network_for(user, place.pk, Role.ADMIN)


@contextmanager
def _locked(place: Place) -> Iterator[None]:
    """One change of roles at a time in a network, so two administrators cannot both leave."""
    network_id = place.network_id if isinstance(place, School) else place.pk
    with transaction.atomic():
        Network.objects.select_for_update(no_key=True).get(pk=network_id)
        yield


def state_of(membership: Membership) -> str:
    return f"{membership.role}.{membership.person_id or ''}"


def change_role(
    actor: User, membership: Membership, role: Role, person: Person | None, seen: str = ""
) -> None:
    """`seen` is the `state_of` the membership when the actor's form was drawn."""
    with _locked(membership.place):
        require_administrator(actor, membership.place)
        now = Membership.objects.filter(pk=membership.pk).first()
        if seen and now and seen != state_of(now):
            message = _("Someone else has changed this to “%(now)s”. Save again to replace that.")
            described = (now.get_role_display(), str(now.person or ""))
            raise Refused(message % {"now": " · ".join(filter(None, described))})
        if role < Role.ADMIN:
            _require_another_administrator(actor, membership)
        Membership.objects.filter(pk=membership.pk).update(role=role, person=person)
        _revoke_unbacked_invitations(membership.user)


def remove(actor: User, membership: Membership) -> None:
    with _locked(membership.place):
        require_administrator(actor, membership.place)
        _require_another_administrator(actor, membership)
        Membership.objects.filter(pk=membership.pk).delete()
        _revoke_unbacked_invitations(membership.user)


def _require_another_administrator(actor: User, leaving: Membership) -> None:
    # A network's administrator may leave a school with none of its own: they run it meanwhile.
    if leaving.school and networks_of(actor).filter(pk=leaving.school.network_id).exists():
        return
    if not leaving.place.memberships.filter(role=Role.ADMIN).exclude(pk=leaving.pk).exists():
        raise Refused(
            _("%(name)s is the last administrator. Make someone else an administrator first.")
            % {"name": leaving.user}
        )


def _revoke_unbacked_invitations(user: User) -> None:
    """A former administrator could otherwise come back through a link that they kept."""
    Invitation.objects.filter(invited_by=user).exclude(
        school__in=schools_of(user, Role.ADMIN).values("pk")
    ).exclude(network__in=networks_of(user)).delete()


def invite(actor: User, place: Place, email: str, role: Role, person: Person | None) -> str:
    """The link's path, which is not stored. It replaces any earlier one for this address."""
    token = secrets.token_urlsafe(24)
    with _locked(place):
        require_administrator(actor, place)
        if place.memberships.filter(user__email=email).exists():
            raise Refused(_("%(email)s is already a member.") % {"email": email})
        place.invitations.filter(email=email).delete()
        place.invitations.create(
            email=email,
            role=role,
            person=person,
            invited_by=actor,
            token_digest=_digest(token),
            expires=timezone.now() + INVITATION_LIFE,
        )
    return reverse("join", args=[token])


def open_invitation(token: str) -> Invitation | None:
    unexpired = Invitation.objects.filter(expires__gt=timezone.now())
    return unexpired.filter(token_digest=_digest(token)).first()


def accept(invitation: Invitation, user: User) -> bool:
    """Make the user a member, saving them if new. False if the invitation has just gone."""
    with _locked(invitation.place):
        deleted, _kinds = Invitation.objects.filter(pk=invitation.pk).delete()
        if not deleted:
            return False
        if user.pk is None:
            user.save()
        invitation.place.memberships.get_or_create(
            user=user, defaults={"role": invitation.role, "person": invitation.person}
        )
    return True


def _digest(token: str) -> str:
    return hashlib.sha256(token.encode()).hexdigest()
