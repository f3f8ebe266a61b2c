from django.urls import reverse

from solver.rules.catalog import NEW_SCHOOL_RULES
from tests.entry.frame.steps import filled, page_of, url, words
from tests.timetables.factories import FULL, make_draft
from timetabling.entry.starting import start_term
from timetabling.schools.models import Term
from timetabling.schools.store import load_school
from timetabling.solving.runs import start_run


def resumes_at(client):
    return page_of(client.get("/")).xpath("//ul[@id='recent']//a/@href")[0]


def test_a_new_school_starts_the_wizard_under_the_default_rules(client_of, network_admin):
    answer = client_of(network_admin).post(
        reverse("new_school"), {"name": "Escola Nova", "term_name": "2027"}
    )
    term = Term.objects.get(school__name="Escola Nova")
    assert answer.url == url("week", term)
    assert load_school(term).rules == NEW_SCHOOL_RULES


def test_a_schools_name_is_not_used_twice_and_its_own_admin_creates_none(
    client_of, network_admin, school_admin
):
    values = {"name": "escola  aurora", "term_name": "2027"}
    again = client_of(network_admin).post(reverse("new_school"), values)
    assert "already has a school with this name" in words(again)
    assert client_of(school_admin).post(reverse("new_school"), values).status_code == 403
    assert not Term.objects.exists()


def test_the_wizard_resumes_from_home_and_ends_at_the_timetable(client, school):
    term = start_term(school, "2027")
    week = url("week", term)
    assert resumes_at(client) == week
    onward = client.post(week, filled(client.get(week), use_evening="on", step="classes"))
    assert onward.url == resumes_at(client) == url("classes", term)
    assert term.changes.count() == 1

    assert client.post(url("wizard", term), {"step": "timetable"}).url == url("timetable", term)
    client.post(url("wizard", term), {"step": "classes"})
    assert resumes_at(client) == url("timetable", term)
    assert b"wizard-next" not in client.get(week).content


def test_an_edit_on_a_steps_page_makes_it_the_one_to_resume(client, school):
    term = start_term(school, "2027")
    client.post(url("wizard", term), {"step": "teachers"})
    client.post(url("week", term), filled(client.get(url("week", term)), use_evening="on"))
    assert resumes_at(client) == url("week", term)


def test_the_next_term_is_a_copy_or_empty_and_never_another_schools(client, term, other_school):
    address = reverse("new_term", args=[term.school_id])
    assert page_of(client.get(address)).get_element_by_id("id_name").value == "2028"
    foreign = start_term(other_school, "2027")
    assert "valid choice" in words(client.post(address, {"name": "X", "source": foreign.pk}))
    assert "already has a term" in words(client.post(address, {"name": "2027"}))
    client.post(address, {"name": "2028", "source": term.pk})
    client.post(address, {"name": "2029", "source": ""})
    empty, copy, _ = term.school.terms.all()
    assert load_school(copy) == load_school(term)
    assert (empty.wizard_step, empty.teachers.count()) == ("week", 0)


def test_only_an_administrator_who_types_its_name_deletes_a_term(
    client, client_of, school_admin, term
):
    make_draft(term, FULL)
    admin, address = client_of(school_admin), url("delete_term", term)
    assert client.post(address, {"name": "2027"}).status_code == 403
    assert "The term’s name is 2027." in words(admin.post(address, {"name": "2026"}))
    run = start_run(term, school_admin, seconds=5)
    assert "Stop it first" in words(admin.post(address, {"name": "2027"}))
    run.delete()
    assert "2027 was deleted" in words(admin.post(address, {"name": "2027"}, follow=True))
    assert not Term.objects.exists()


def test_a_viewers_card_says_nothing_of_drafts(client_of, viewer, editor, term):
    make_draft(term, {})
    assert "Incomplete timetable" in words(client_of(editor).get("/"))
    assert "Incomplete timetable" not in words(client_of(viewer).get("/"))
