from functools import partial

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from tests.accounts.helpers import at_once, invite, membership_url
from tests.conftest import make_member
from tests.schools.factories import make_term
from tests.timetables.factories import parsed, text_of
from timetabling.accounts import members
from timetabling.accounts.models import Invitation, Membership, Person, Role


def test_a_removed_member_loses_the_school_at_the_next_request(school_admin, editor, client_of):
    page = reverse("school", args=[editor.memberships.get().school_id])
    client = client_of(editor)
    assert client.get(page).status_code == 200
    client_of(school_admin).post(membership_url("remove_member", editor))
    assert client.get(page).status_code == 404


def test_a_new_role_holds_at_the_next_request(school_admin, editor, school, client_of):
    client = client_of(editor)
    assert client.get(school.members_path).status_code == 403
    client_of(school_admin).post(membership_url("member", editor), {"role": Role.ADMIN.value})
    assert client.get(school.members_path).status_code == 200


@pytest.mark.parametrize("who", ["school_admin", "network_admin"])
@pytest.mark.parametrize("route", ["member", "remove_member"])
def test_the_last_administrator_can_neither_leave_nor_step_down(request, client_of, who, route):
    admin = request.getfixturevalue(who)
    data = {"role": Role.EDITOR.value}
    response = client_of(admin).post(membership_url(route, admin), data, follow=True)
    assert "is the last administrator" in response.text
    assert admin.memberships.get().role == Role.ADMIN


def test_an_administrator_can_leave_once_there_is_another(school_admin, school, client_of):
    make_member("Second Admin", Role.ADMIN, school=school)
    assert client_of(school_admin).post(membership_url("remove_member", school_admin)).url == "/"
    assert not school_admin.memberships.exists()


def test_the_network_can_remove_a_schools_only_administrator(
    network_admin, school_admin, client_of
):
    client_of(network_admin).post(membership_url("remove_member", school_admin))
    assert not school_admin.memberships.exists()


@pytest.mark.django_db(transaction=True)
def test_administrators_leaving_at_once_leave_one_behind(network):
    admins = [make_member(f"Admin{number}", Role.ADMIN, network=network) for number in range(4)]
    results = at_once(*(partial(members.remove, one, one.memberships.get()) for one in admins))
    assert sum(isinstance(result, members.Refused) for result in results) == 1
    assert network.memberships.count() == 1


@pytest.mark.parametrize(
    ("who", "status"),
    [(None, 302), ("outsider", 404), ("teacher", 403), ("viewer", 403), ("editor", 403)],
)
def test_only_administrators_reach_the_member_routes(
    request, client, client_of, school, school_admin, who, status
):
    invite(client_of(school_admin), school)
    invitation = Invitation.objects.get().pk
    target = make_member("Target", Role.EDITOR, school=school)
    urls = [
        school.members_path,
        *(membership_url(route, target) for route in ("member", "remove_member", "password_link")),
        *(reverse(route, args=[invitation]) for route in ("renew_invitation", "revoke_invitation")),
    ]
    client = client_of(request.getfixturevalue(who)) if who else client
    before = list(Membership.objects.values()), list(Invitation.objects.values())
    for url in urls:
        data = {"role": Role.ADMIN.value, "email": "friend@example.org"}
        assert client.post(url, data).status_code == status
    assert [client.get(url).status_code for url in urls[:2]] == [status, status]
    assert (list(Membership.objects.values()), list(Invitation.objects.values())) == before


def test_a_school_administrator_cannot_touch_network_roles(
    school_admin, network_admin, network, client_of
):
    client = client_of(school_admin)
    for url in (network.members_path, membership_url("remove_member", network_admin)):
        assert client.post(url, {"role": 40, "email": "friend@example.org"}).status_code == 403


def staff_member(school, name):
    person = Person.objects.create(network=school.network, name=name)
    make_term(school).teachers.filter(key="ana").update(person=person)
    return person


def test_a_teacher_is_linked_to_one_of_this_schools_teachers(
    school_admin, viewer, school, other_school, client_of
):
    ours, theirs = staff_member(school, "Ana Daqui"), staff_member(other_school, "Ana Dali")
    client, url = client_of(school_admin), membership_url("member", viewer)
    assert "Ana Dali" not in client.get(url).text
    for refused in ("", theirs.pk):
        response = client.post(url, {"role": Role.TEACHER.value, "person": refused})
        assert list(response.context["form"].errors) == ["person"]
    client.post(url, {"role": Role.TEACHER.value, "person": ours.pk})
    assert viewer.memberships.values_list("role", "person").get() == (Role.TEACHER, ours.pk)


def test_an_invited_teacher_arrives_linked_and_named(school_admin, school, client, client_of):
    person = staff_member(school, "Ana Daqui")
    link = invite(client_of(school_admin), school, role=Role.TEACHER, person=person.pk)
    assert 'value="Ana Daqui"' in client.get(link).text
    client.post(link, {"name": "Ana", "password": "chalk dust in spring"})
    assert school.memberships.get(role=Role.TEACHER).person == person


def test_the_teachers_of_an_imported_school_can_be_invited(school_admin, school, client_of):
    make_term(school)
    form = client_of(school_admin).get(school.members_path).context["form"]
    assert [person.name for person in form.fields["person"].queryset] == ["Ana", "Bruno"]


def test_names_stay_text_on_the_member_pages(school_admin, school, client_of):
    user = make_member('Zé <b>"Z"</b>', Role.VIEWER, school=school)
    for url in (school.members_path, membership_url("member", user)):
        page = client_of(school_admin).get(url).text
        assert "Zé &lt;b&gt;&quot;Z&quot;" in page
        assert "<b>" not in page


def test_queries_do_not_grow_with_the_members(school_admin, school, client_of):
    client, counts = client_of(school_admin), []
    for number in range(3):
        person = Person.objects.create(network=school.network, name="Someone")
        make_member(f"Teacher{number}", Role.TEACHER, school=school, person=person)
        make_member(f"Inspector{number}", Role.VIEWER, network=school.network)
        invite(client, school, f"guest{number}@example.org")
        with CaptureQueriesContext(connection) as queries:
            client.get(school.members_path)
        counts.append(len(queries))
    assert len(set(counts)) == 1


def test_the_second_of_two_administrators_to_change_a_role_is_told(
    school_admin, network_admin, viewer, client_of
):
    url, client = membership_url("member", viewer), client_of(school_admin)

    def save(page, role=Role.ADMIN):
        fields = dict(page.xpath("//main//form")[0].form_values())
        return client.post(url, fields | {"role": role.value})

    opened = parsed(client.get(url))
    client_of(network_admin).post(url, {"role": Role.EDITOR.value})
    without_a_name = parsed(save(opened, Role.TEACHER))
    refused = parsed(save(without_a_name))
    assert "changed this to “Editor”" in text_of(refused.get_element_by_id("id_role_error"))
    assert viewer.memberships.get().role == Role.EDITOR
    assert save(refused).status_code == 302
    assert viewer.memberships.get().role == Role.ADMIN


def test_the_next_invitation_starts_with_the_role_of_the_last(school_admin, school, client_of):
    data = {"email": "new@example.org", "role": Role.VIEWER.value}
    page = parsed(client_of(school_admin).post(school.members_path, data, follow=True))
    assert page.xpath("//input[@name='role'][@checked]/@value") == [str(Role.VIEWER.value)]


def test_teachers_are_offered_alphabetically_and_named_in_their_invitation(
    school_admin, school, client_of
):
    person, client = make_term(school).teachers.get(key="ana").person, client_of(school_admin)
    Person.objects.filter(pk=person.pk).update(name="Ângela")
    invite(client, school, role=Role.TEACHER, person=person.pk)
    page = parsed(client.get(school.members_path))
    assert page.xpath("//select[@name='person']/option/text()")[1:] == ["Ângela", "Bruno"]
    assert "teaches as Ângela" in text_of(page)


def test_members_of_one_role_are_listed_alphabetically(school_admin, school, client_of):
    for name, shown in (("Zilda", "Zilda"), ("Edson", "Édson")):
        member = make_member(name, Role.EDITOR, school=school)
        member.name = shown
        member.save()
    page = client_of(school_admin).get(school.members_path).text
    assert page.index("Édson") < page.index("Zilda")
