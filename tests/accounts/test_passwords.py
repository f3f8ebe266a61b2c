from datetime import datetime, timedelta

import pytest
from django.contrib.auth.tokens import PasswordResetTokenGenerator
from django.test import Client
from kombu.exceptions import OperationalError

from tests.accounts.helpers import (
    NEW_PASSWORD,
    can_sign_in,
    membership_url,
    shown_link,
    sign_in,
    signed_in,
)
from timetabling.accounts.models import Membership, Role, User
from timetabling.accounts.passwords import password_path, replace_password
from timetabling.accounts.tasks import mail_password_link

CHOSEN = {"password": NEW_PASSWORD}


def test_an_administrators_link_sets_the_password_once(school_admin, editor, client, client_of):
    stolen_phone = client_of(editor)
    link = shown_link(client_of(school_admin).post(membership_url("password_link", editor)))
    client.post(link, CHOSEN)
    assert (signed_in(client), signed_in(stolen_phone)) == (True, False)
    assert Client().post(link, {"password": "yet another phrase"}).status_code == 404
    assert can_sign_in(editor.email, NEW_PASSWORD)


@pytest.mark.parametrize("elsewhere", ["other_school", "network"])
def test_a_school_administrator_gets_no_link_to_an_account_with_rights_elsewhere(
    request, school_admin, network_admin, editor, client_of, elsewhere
):
    place = request.getfixturevalue(elsewhere)
    place.memberships.create(user=editor, role=Role.VIEWER)
    url = membership_url("password_link", editor)
    assert url not in client_of(school_admin).get(membership_url("member", editor)).text
    assert client_of(school_admin).post(url).status_code == 403
    assert shown_link(client_of(network_admin).post(url))


def test_an_administrator_gets_no_link_around_their_own_password(school_admin, client_of):
    url = membership_url("password_link", school_admin)
    assert client_of(school_admin).post(url).status_code == 403


def test_a_kept_link_dies_when_its_owner_gains_rights_elsewhere(
    school_admin, editor, other_school, client
):
    link = password_path(editor, school_admin)
    assert client.get(link).status_code == 200
    Membership.objects.create(user=editor, school=other_school, role=Role.ADMIN)
    without_issuer = link.replace(f"/{editor.pk}/{school_admin.pk}/", f"/{editor.pk}/0/")
    assert [client.post(path, CHOSEN).status_code for path in (link, without_issuer)] == [404, 404]


def test_a_kept_link_dies_when_its_issuer_is_removed(school_admin, editor, client):
    link = password_path(editor, school_admin)
    school_admin.memberships.all().delete()
    assert client.post(link, CHOSEN).status_code == 404


@pytest.mark.parametrize(("hours", "status"), [(23, 200), (25, 404)])
def test_a_link_lasts_a_day(editor, client, monkeypatch, hours, status):
    link, later = password_path(editor), datetime.now() + timedelta(hours=hours)
    monkeypatch.setattr(PasswordResetTokenGenerator, "_now", lambda self: later)
    assert client.get(link).status_code == status


def test_of_two_uses_of_one_link_only_the_first_counts(editor):
    first, second = User.objects.get(), User.objects.get()
    assert replace_password(first, NEW_PASSWORD)
    assert not replace_password(second, "yet another phrase")
    assert can_sign_in(editor.email, NEW_PASSWORD)


def test_a_new_password_lifts_the_lock_of_wrong_ones(editor, client):
    for _ in range(5):
        sign_in(editor.email, "wrong")
    client.post(password_path(editor), CHOSEN)
    assert can_sign_in(editor.email, NEW_PASSWORD)


def test_without_mail_the_page_says_whom_to_ask(editor, client):
    page = client.post("/password/", {"email": editor.email}).text
    assert "Ask an administrator" in page
    assert "sineta reset-password" in page


def test_requests_by_mail_look_alike_for_any_address_and_are_throttled(
    editor, client, settings, monkeypatch, mailoutbox
):
    settings.EMAIL_HOST = "localhost"
    monkeypatch.setattr(mail_password_link, "delay", mail_password_link)
    for email in (editor.email, "nobody@example.org"):
        pages = [client.post("/password/", {"email": email}, follow=True).text for _ in range(4)]
        assert ["on its way" in page for page in pages] == [True, True, True, False]
    assert [mail.to for mail in mailoutbox] == [[editor.email]] * 3


def test_a_queue_that_is_down_is_admitted(editor, client, settings, monkeypatch):
    def refuse(*arguments):
        raise OperationalError

    settings.EMAIL_HOST = "localhost"
    monkeypatch.setattr(mail_password_link, "delay", refuse)
    assert "cannot be sent right now" in client.post("/password/", {"email": editor.email}).text
