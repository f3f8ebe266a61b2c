from urllib.parse import urlsplit

import pytest
from django.urls import reverse

from tests.sharing.conftest import events, march
from tests.timetables.factories import parsed
from timetabling.sharing.models import PublicLink


@pytest.fixture
def admin(client_of, school_admin, publish):
    publish(march(1))
    return client_of(school_admin)


@pytest.fixture
def ana(term):
    return term.teachers.get(key="ana").person


def shown_link(response):
    found = parsed(response).xpath("//*[@class='copy-field']/input/@value")
    return urlsplit(found[0]).path if found else None


def changer(client, route, *ids):
    url = reverse(route, args=ids)
    return lambda action, **data: shown_link(
        client.post(url, {"action": action, **data}, follow=True)
    )


def test_the_public_link_is_created_replaced_and_revoked(term, admin, client):
    change = changer(admin, "change_public_link", term.pk)
    first = change("create")
    assert change("create") == first
    assert client.get(f"{first}teacher/ana/").status_code == 404
    assert change("teachers", shows_teachers="on") == first
    second = change("replace")
    assert client.get(f"{second}teacher/ana/").status_code == 200
    assert client.get(first).status_code == 404
    assert change("revoke") is None
    for path in (second, f"{second}class/6-a/", f"{second}class/6-a.ics"):
        response = client.get(path)
        assert response.status_code == 404
        assert "Aurora" not in response.text


def test_a_stale_page_does_not_bring_a_revoked_link_back(term, admin):
    change = changer(admin, "change_public_link", term.pk)
    assert change("replace") is change("teachers", shows_teachers="on") is None
    assert admin.post(reverse("change_public_link", args=[term.pk])).status_code == 400
    assert not PublicLink.objects.exists()


def test_a_teacher_gets_a_feed_without_any_public_link(
    school, admin, ana, teacher, client_of, client
):
    change = changer(client_of(teacher), "my_calendar", school.pk)
    teacher.memberships.update(person=None)
    assert change("create") is None
    teacher.memberships.update(person=ana)
    path = change("create")
    summaries = {event["summary"] for event in events(client, path)}
    assert summaries == {"Matemática · 6º A", "Matemática · 6º B", "Conselho"}
    teacher.memberships.update(person=None)
    assert events(client, path) == []
    teacher.memberships.all().delete()
    assert client.get(path).status_code == 404


def test_an_administrator_hands_out_a_link_that_other_members_cannot_see(
    term, admin, ana, editor, client_of, client
):
    change = changer(admin, "change_teacher_link", term.pk, ana.pk)
    path = change("create")
    assert parsed(client.get(path)).findtext(".//h1") == "Ana"
    assert events(client, f"{path}lessons.ics")
    assert path not in client_of(editor).get(reverse("sharing", args=[term.pk])).text
    term.teachers.filter(key="ana").delete()  # she has left, and her link must stay in reach
    assert shown_link(admin.get(reverse("sharing", args=[term.pk]))) == path
    assert change("revoke") is None
    assert client.get(path).status_code == 404


def test_links_rest_while_the_school_is_archived(school, admin, ana, home, client):
    paths = home, school.teacher_links.create(person=ana).get_absolute_url()
    for school.archived, status in ((True, 404), (False, 200)):
        school.save()
        assert [client.get(path).status_code for path in paths] == [status, status]
