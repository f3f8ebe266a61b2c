from dataclasses import replace

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from solver import school as plain
from tests.schools.factories import full_school, make_term, small_school
from tests.timetables.factories import make_draft, parsed, school_that_minds_gaps, text_of
from timetabling.accounts.models import School
from timetabling.publishing.versions import publish
from timetabling.schools.editing import editing
from timetabling.schools.store import load_school
from timetabling.solving.runs import start_run


@pytest.fixture
def admin(client_of, network_admin):
    return client_of(network_admin)


def network_page(client, network):
    return parsed(client.get(reverse("network", args=[network.pk])))


def facts(client, school):
    row = network_page(client, school.network).get_element_by_id(f"school-{school.pk}")
    return {cell.get("data-label"): text_of(cell) for cell in row.findall("td")}


def test_a_school_shows_its_run_quality_and_published_version(admin, school, editor):
    assert facts(admin, school)["State of the data"] == "No terms yet"
    term = make_term(school, school_that_minds_gaps())
    publish(make_draft(term), term.revision, school.today(), editor)
    start_run(term, editor, seconds=10)
    shown = facts(admin, school)
    assert (shown["State of the data"], shown["Draft"]) == ("In order", "Quality 66.6%")
    assert shown["Last run"].endswith("In the queue")
    assert shown["Published"].startswith("In force since")

    with editing(term, editor, seen=None) as edit:
        edit.term.teachers.update(contracted_lessons=5)
        edit.describe("Lowered the contracted lessons")
    shown = facts(admin, school)
    assert shown["State of the data"] == "2 teachers overloaded"
    assert shown["Draft"] == "Quality 66.6% Out of date"


def test_a_school_shows_its_wizard_step_holes_and_overloads(admin, school):
    data = small_school()
    grade = plain.Grade(key="6", name="6º ano", curriculum={"maths": 5, "history": 3})
    first, second = (replace(each, grade="6") for each in data.classes)
    second = replace(second, unavailable=frozenset(list(data.week.slots())[5:]))
    term = make_term(school, replace(data, grades=(grade,), classes=(first, second)))
    school.terms.filter(pk=term.pk).update(wizard_step="contracts")
    assert facts(admin, school)["State of the data"] == (
        "Setting up: Contracts Impossible: 1 cause 4 curriculum lessons missing 1 class overloaded"
    )


def test_vacant_lessons_add_up_by_subject_over_the_network(admin, school, other_school):
    data = full_school()
    joined, *rest = data.contracts
    make_term(school, replace(data, contracts=(replace(joined, teachers=()), *rest)))
    make_term(other_school, data)
    assert facts(admin, school)["Vacant lessons"] == "Matemática 3Inglês 2"
    totals = network_page(admin, school.network).get_element_by_id("vacant").iter("li")
    assert [text_of(total) for total in totals] == ["Inglês 4", "Matemática 3"]


def test_queries_do_not_grow_with_the_schools(admin, network, network_admin):
    counts = []
    for more in (1, 4):
        for _ in range(more):
            school = network.schools.create(name=f"Escola {School.objects.count()}")
            term = make_term(school)
            publish(make_draft(term), term.revision, school.today(), network_admin)
            start_run(term, network_admin, seconds=10)
        with CaptureQueriesContext(connection) as queries:
            network_page(admin, network)
        counts.append(len(queries))
    assert counts[0] == counts[1]


def copy(client, term, **fields):
    fields = {"name": "Escola Nova", "term": term.pk, **fields}
    return client.post(reverse("copy_school", args=[term.school_id]), fields)


def test_a_copy_has_the_set_up_without_the_staff_and_its_meetings(admin, school, school_admin):
    term = make_term(school, full_school())
    response = copy(admin, term)
    new = School.objects.get(name="Escola Nova")
    assert response.url == reverse("classes", args=[new.terms.get().pk])
    source = load_school(term)
    kept = tuple(rule for rule in source.rules if rule.key in ("gaps", "undesired"))
    taught = tuple(subject for subject in source.subjects if subject.key != "meeting")
    expected = replace(
        source, name=new.name, teachers=(), contracts=(), rules=kept, subjects=taught
    )
    assert load_school(new.terms.get()) == expected
    assert not new.memberships.exists()


def test_a_copy_of_a_school_without_grades_keeps_the_curriculum_of_its_contracts(admin, school):
    copy(admin, make_term(school))
    copied = load_school(School.objects.get(name="Escola Nova").terms.get())
    assert [grade.curriculum for grade in copied.grades] == [{"maths": 3, "history": 3}]
    assert {each.grade for each in copied.classes} == {copied.grades[0].key}
    assert not copied.contracts


def test_a_copy_can_bring_the_teachers_and_contracts(admin, school):
    term = make_term(school, full_school())
    copy(admin, term, with_teachers="on")
    copied = load_school(School.objects.get(name="Escola Nova").terms.get())
    assert copied == replace(load_school(term), name="Escola Nova")


def test_a_copy_cannot_take_a_name_in_use(admin, school):
    page = parsed(copy(admin, make_term(school), name="escola aurora"))
    assert "has this name" in text_of(page.get_element_by_id("id_name_error"))
    assert School.objects.count() == 1


def test_an_archived_school_stops_its_runs_and_takes_none_until_restored(
    admin, school, editor, client_of
):
    term = make_term(school)
    run, client = start_run(term, editor, seconds=10), client_of(editor)
    admin.post(reverse("archive_school", args=[school.pk]))
    run.refresh_from_db()
    assert run.state == "cancelled"
    assert school.name in text_of(network_page(admin, school.network).get_element_by_id("archived"))

    generate = reverse("generate", args=[term.pk])
    refused = client.post(generate, {"effort": "quick"})
    assert (refused.status_code, "This school is archived" in refused.text) == (403, True)
    for route in ("timetable", "term_json"):
        assert client.get(reverse(route, args=[term.pk])).status_code == 200

    admin.post(reverse("restore_school", args=[school.pk]))
    client.post(generate, {"effort": "quick"})
    assert term.runs.count() == 2


def submit(client, url, page, **changes):
    fields = dict(page.xpath("//main//form")[0].form_values())
    return parsed(client.post(url, fields | changes, follow=True))


def test_a_school_gets_a_new_name_and_only_a_real_time_zone(client_of, school_admin, school):
    client, url = client_of(school_admin), reverse("school_settings", args=[school.pk])
    page = submit(client, url, parsed(client.get(url)), name="Escola Sol", time_zone="Mars/Olympus")
    assert page.get_element_by_id("id_time_zone").get("aria-invalid")
    submit(client, url, page, time_zone="America/Manaus")
    school.refresh_from_db()
    assert (school.name, school.time_zone) == ("Escola Sol", "America/Manaus")


def test_the_second_to_rename_the_network_is_told_and_can_insist(admin, network):
    url = reverse("network_settings", args=[network.pk])
    drawn = parsed(admin.get(url))
    assert text_of(submit(admin, url, drawn, name="Rede Sul").find(".//h1")) == "Rede Sul"
    refused = submit(admin, url, drawn, name="Rede Norte")
    assert "Someone else has changed this to “Rede Sul”" in text_of(refused)
    assert text_of(submit(admin, url, refused).find(".//h1")) == "Rede Norte"
