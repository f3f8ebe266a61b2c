import socket
from functools import partial

import pytest
from django.test import Client
from django.urls import reverse
from django.utils import timezone

from tests.accounts.helpers import (
    NEW_PASSWORD,
    at_once,
    can_sign_in,
    invite,
    membership_url,
    shown_link,
    signed_in,
)
from timetabling.accounts import members
from timetabling.accounts.models import Invitation, Role, User

NEWCOMER = {"name": "Nina", "password": NEW_PASSWORD}


@pytest.fixture
def admin(school_admin, client_of):
    return client_of(school_admin)


def test_the_link_makes_an_account_with_the_invited_role_once(admin, school, client):
    link = invite(admin, school, "New@Example.org", Role.VIEWER)
    client.post(link, NEWCOMER | {"email": "other@example.org", "role": Role.ADMIN.value})
    assert school.memberships.get(user__email="new@example.org").role == Role.VIEWER
    assert signed_in(client)
    assert Client().post(link, NEWCOMER).status_code == 404


def test_a_network_invitation_opens_every_school(network_admin, school, client, client_of):
    client.post(invite(client_of(network_admin), school.network, role=Role.ADMIN), NEWCOMER)
    assert client.get(school.members_path).status_code == 200


def test_the_link_is_shown_once_and_not_stored(admin, school):
    token = invite(admin, school).split("/")[-2]
    assert token not in admin.get(school.members_path).text
    assert token not in str([*Invitation.objects.values(), *admin.session.items()])


def test_an_expired_link_is_refused_and_can_be_renewed(admin, school, client):
    link = invite(admin, school)
    Invitation.objects.update(expires=timezone.now())
    assert client.post(link, NEWCOMER).status_code == 404
    assert "Expired" in admin.get(school.members_path).text
    renew = reverse("renew_invitation", args=[Invitation.objects.get().pk])
    assert client.post(shown_link(admin.post(renew, follow=True)), NEWCOMER).url == "/"


def test_a_revoked_or_replaced_link_is_refused(admin, school, client):
    first, second = invite(admin, school), invite(admin, school)
    assert [client.get(link).status_code for link in (first, second)] == [404, 200]
    admin.post(reverse("revoke_invitation", args=[Invitation.objects.get().pk]))
    assert client.post(second, NEWCOMER).status_code == 404


@pytest.mark.parametrize("route", ["member", "remove_member"])
def test_a_former_administrators_links_stop_working(
    admin, school, school_admin, network_admin, client, client_of, route
):
    link = invite(admin, school, role=Role.ADMIN)
    client_of(network_admin).post(membership_url(route, school_admin), {"role": Role.EDITOR.value})
    assert client.post(link, NEWCOMER).status_code == 404


def test_only_its_owner_accepts_for_an_existing_account(admin, school, outsider, client, client_of):
    link = invite(admin, school, outsider.email)
    assert "Sign in to accept" in client.post(link, NEWCOMER).text
    assert "Sign out and continue" in admin.post(link, NEWCOMER).text
    assert not signed_in(client)
    assert not can_sign_in(outsider.email, NEW_PASSWORD)
    owner = client_of(outsider)
    owner.get(link)
    assert not school.memberships.filter(user=outsider).exists()
    owner.post(link)
    assert school.memberships.get(user=outsider).role == Role.EDITOR


def test_inviting_a_member_names_the_problem_and_keeps_the_form(admin, school, viewer):
    page = admin.post(school.members_path, {"email": viewer.email, "role": Role.ADMIN.value}).text
    assert "is already a member" in page
    assert f'value="{viewer.email}"' in page
    assert not Invitation.objects.exists()


@pytest.mark.django_db(transaction=True)
def test_one_link_opened_twice_at_once_makes_one_member(admin, school):
    invite(admin, school)
    copies = [Invitation.objects.get() for _ in range(3)]
    results = at_once(*(partial(members.accept, one, User(email=one.email)) for one in copies))
    assert sorted(results) == [False, False, True]


def test_with_mail_the_invitation_is_sent_and_links_to_the_public_address(
    admin, school, settings, mailoutbox
):
    settings.EMAIL_HOST, settings.PUBLIC_URL = "localhost", "https://horarios.example.org"
    school.name = "D'Ávila &\nFilhos"
    school.save()
    link = invite(admin, school)
    (mail,) = mailoutbox
    assert link.startswith("https://horarios.example.org/join/")
    assert link in mail.body
    assert "D'Ávila &" in mail.body
    assert mail.to == ["new@example.org"]
    assert mail.subject == "Invitation to D'Ávila & Filhos on Sineta"


def test_when_mail_fails_the_link_is_still_offered(admin, school, settings, client):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
        settings.EMAIL_HOST, settings.EMAIL_PORT = deaf.getsockname()
        data = {"email": "new@example.org", "role": Role.EDITOR.value}
        response = admin.post(school.members_path, data, follow=True)
    assert "could not be sent" in response.text
    assert client.get(shown_link(response)).status_code == 200
