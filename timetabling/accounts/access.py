"""Who may reach which school. An outsider gets 404, a member with too low a role 403."""

from django.contrib.auth.models import AnonymousUser
from django.core.exceptions import PermissionDenied
from django.db.models import OuterRef, Q, QuerySet, Subquery
from django.http import Http404, HttpRequest
from django.shortcuts import get_object_or_404

from timetabling.accounts.models import Membership, Network, Role, School, User

Visitor = User | AnonymousUser


def user_of(request: HttpRequest) -> User:
    if not isinstance(request.user, User):
        raise PermissionDenied
    return request.user


def schools_of(user: Visitor, role: Role = Role.TEACHER) -> QuerySet[School]:
    """The schools where the user has at least this role, each with the user's own as `.role`."""
    held = Membership.objects.filter(
        Q(school=OuterRef("pk")) | Q(network=OuterRef("network")), user__pk=user.pk
    )
    highest = Subquery(held.order_by("-role").values("role")[:1])
    return School.objects.annotate(role=highest).filter(Q(role__gte=role))


def school_for(user: Visitor, school_id: int, role: Role) -> School:
    school = get_object_or_404(schools_of(user).select_related("network"), pk=school_id)
    if school.role < role:
        raise PermissionDenied
    return school


def networks_of(user: Visitor, role: Role = Role.ADMIN) -> QuerySet[Network]:
    """The networks where the user has at least this role in every school."""
    held = Membership.objects.filter(user__pk=user.pk, role__gte=role)
    return Network.objects.filter(memberships__in=held).order_by("name", "id")


def network_for(user: Visitor, network_id: int, role: Role) -> Network:
    if network := networks_of(user, role).filter(pk=network_id).first():
        return network
    network = get_object_or_404(Network, pk=network_id)
    inside = Q(network=network) | Q(school__network=network)
    is_member = Membership.objects.filter(inside, user__pk=user.pk).exists()
    raise PermissionDenied if is_member else Http404
