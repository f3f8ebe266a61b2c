from functools import partial

import pytest

from tests.accounts.helpers import at_once, can_sign_in, signed_in
from tests.conftest import PASSWORD
from timetabling.accounts.models import Membership, Network, Role, User
from timetabling.accounts.setup import AlreadySetUp, create_first_administrator, setup_path

pytestmark = pytest.mark.django_db
FIRST = {"name": "Ana", "email": "Ana@Example.org", "password": PASSWORD, "network": "Rede Sul"}


def test_the_link_makes_a_signed_in_network_administrator(client):
    assert client.post(setup_path(), FIRST).url == "/"
    membership = Membership.objects.get()
    assert (membership.role, membership.network.name) == (Role.ADMIN, "Rede Sul")
    assert signed_in(client)
    assert can_sign_in("ana@example.org")


def test_the_link_works_once(client):
    path = setup_path()
    client.post(path, FIRST)
    again = client.post(path, FIRST | {"email": "bia@example.org"})
    assert again.status_code == 404
    assert "already set up" in again.text
    assert User.objects.count() == 1
    assert setup_path() is None


def test_another_installations_link_does_nothing(client, settings):
    path = setup_path()
    settings.SECRET_KEY = "another installation"
    assert client.post(path, FIRST).status_code == 404
    assert not User.objects.exists()


def test_a_weak_password_keeps_the_form_and_the_link(client):
    response = client.post(setup_path(), FIRST | {"password": "1234"})
    assert "too short" in response.text
    assert 'value="Rede Sul"' in response.text
    assert setup_path()


def test_before_set_up_the_sign_in_page_explains_but_keeps_the_link_secret(client):
    page = client.get("/", follow=True).text
    assert "set-up link" in page
    assert setup_path() not in page


@pytest.mark.django_db(transaction=True)
def test_of_racing_set_ups_exactly_one_wins():
    entries = [FIRST | {"email": f"racer{number}@example.org"} for number in range(4)]
    results = at_once(*(partial(create_first_administrator, **entry) for entry in entries))
    assert sum(isinstance(result, AlreadySetUp) for result in results) == 3
    assert (User.objects.count(), Network.objects.count()) == (1, 1)
