import pytest
from django.contrib.auth.models import AnonymousUser
from django.core.exceptions import PermissionDenied
from django.db import IntegrityError, transaction
from django.http import Http404

from timetabling.accounts.access import network_for, networks_of, school_for, schools_of
from timetabling.accounts.models import Membership, Network, Role, School


@pytest.mark.parametrize(
    ("who", "held"),
    [
        ("teacher", Role.TEACHER),
        ("viewer", Role.VIEWER),
        ("editor", Role.EDITOR),
        ("school_admin", Role.ADMIN),
        ("network_admin", Role.ADMIN),
    ],
)
def test_a_role_opens_what_lower_roles_open_and_no_more(request, school, who, held):
    user = request.getfixturevalue(who)
    for wanted in Role:
        if wanted <= held:
            assert school_for(user, school.pk, wanted).role == held
        else:
            with pytest.raises(PermissionDenied):
                school_for(user, school.pk, wanted)


def test_outsiders_are_not_told_that_a_school_exists(school, outsider, network_admin):
    elsewhere = School.objects.create(network=Network.objects.create(name="Other"), name="Far")
    for user, place in ((outsider, school), (AnonymousUser(), school), (network_admin, elsewhere)):
        with pytest.raises(Http404):
            school_for(user, place.pk, Role.TEACHER)


def test_the_higher_of_a_school_role_and_a_network_role_counts(editor, school, other_school):
    Membership.objects.create(user=editor, network=school.network, role=Role.VIEWER)
    roles = [(each, each.role) for each in schools_of(editor)]
    assert roles == [(school, Role.EDITOR), (other_school, Role.VIEWER)]
    assert list(schools_of(editor, Role.EDITOR)) == [school]
    assert not networks_of(editor)


def test_running_a_school_gives_no_say_in_its_network(school_admin, network_admin, network):
    assert network_for(network_admin, network.pk, Role.ADMIN) == network
    with pytest.raises(PermissionDenied):
        network_for(school_admin, network.pk, Role.VIEWER)
    for unknown in (Network.objects.create(name="Other").pk, 10**30):
        with pytest.raises(Http404):
            network_for(network_admin, unknown, Role.VIEWER)


def test_a_membership_is_in_exactly_one_place(outsider, school):
    for place in ({}, {"school": school, "network": school.network}):
        with pytest.raises(IntegrityError), transaction.atomic():
            Membership.objects.create(user=outsider, role=Role.VIEWER, **place)
