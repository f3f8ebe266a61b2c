import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from solver import formats
from tests.formats.fet import tiny
from timetabling.schools.copying import copy_term
from timetabling.schools.models import Term
from timetabling.schools.store import load_school

LIMIT = tiny.constraint("TeacherMaxHoursDaily", Teacher_Name="Ana", Maximum_Hours_Daily=3)
CHOICE = {"Subject": "Art", "Number_of_Preferred_Rooms": 2, "Preferred_Room": ["Lab", "Hall"]}
NOT_VALID = "not valid for the original file"


@pytest.fixture
def client(client_of, editor):
    return client_of(editor)


def upload(client, school, *constraints):
    file = SimpleUploadedFile("tiny.fet", tiny.school(*constraints))
    values = {"file": file, "place": f"school-{school.pk}", "term_name": "2027"}
    return client.post(reverse("import"), values)["Location"]


def page(client, route, term):
    return client.get(reverse(route, args=[term.pk]))


def test_a_whole_file_is_reported_and_then_imported_once(client, school):
    report = upload(client, school, LIMIT)
    assert "every rule of this file" in client.get(report).text and not Term.objects.exists()
    client.post(report, {"import": ""})
    client.post(report, {"import": ""})
    term = Term.objects.get()
    assert load_school(term).rules == formats.read(tiny.school(LIMIT)).school.rules
    assert NOT_VALID not in page(client, "timetable", term).text


def test_going_on_without_a_rule_takes_consent_and_is_remembered(client, school):
    report = upload(client, school, tiny.constraint("SubjectPreferredRooms", **CHOICE))
    assert "Art" in client.get(report).text
    assert client.post(report, {"import": ""}).status_code == 422 and not Term.objects.exists()
    client.post(report, {"import": "", "knowingly": "on"})
    term = Term.objects.get()
    assert "Hall" in page(client, "import_report", term).text
    for each in (term, copy_term(term, "2028")):
        for route in ("timetable", "term_export", "import_report"):
            assert NOT_VALID in page(client, route, each).text


def test_an_unsupported_rule_that_is_switched_off_is_listed_but_needs_no_consent(client, school):
    off = tiny.constraint("SubjectPreferredRooms", **CHOICE, Active="false")
    report = upload(client, school, off)
    assert "What is left out" in client.get(report).text
    client.post(report, {"import": ""})
    assert Term.objects.get().left_out_of_file == []


def test_a_broken_file_is_refused_at_once(client, school):
    file = SimpleUploadedFile("cut.fet", tiny.school()[:900])
    values = {"file": file, "place": f"school-{school.pk}", "term_name": "2027"}
    assert "Nothing was imported" in client.post(reverse("import"), values).text


def test_the_export_holds_the_edits_and_the_page_lists_its_losses(client, school):
    client.post(upload(client, school, LIMIT), {"import": ""})
    term = Term.objects.get()
    assert not page(client, "term_export", term).context["lost"]["fet"]
    term.rules.filter(kind="max_daily").update(parameters={"limit": 4})
    response = page(client, "term_fet", term)
    assert ".fet" in response["Content-Disposition"]
    (rule,) = (r for r in formats.read(response.getvalue()).school.rules if r.kind == "max_daily")
    assert rule.parameters["limit"] == 4
    assert "written anew" in page(client, "term_export", term).text
