import pytest
from django.urls import reverse

from solver import formats
from solver.school import Slot
from tests.exchange.test_import import BILAC, TIMETABLE, upload
from tests.schools.factories import full_school, make_term, school_from_file
from tests.timetables.factories import parsed
from timetabling.schools.store import load_school
from timetabling.timetables.store import save_draft


def download(client, route, term):
    response = client.get(reverse(route, args=[term.pk]))
    return response, formats.read(b"".join(response.streaming_content))


def placed(document):
    return {key: slots for key, slots in document.timetable.items() if slots}


def test_json_holds_the_term_and_its_latest_timetable(client_of, editor, school):
    school.name = 'Escola "São" João/Centro'
    school.save()
    term = make_term(school, full_school())
    for timetable in ({}, TIMETABLE):
        save_draft(term, load_school(term), timetable, revision=term.revision)
    response, document = download(client_of(editor), "term_json", term)
    assert (document.school, placed(document)) == (load_school(term), TIMETABLE)
    assert response["Content-Disposition"] == (
        'attachment; filename="escola-sao-joao-centro-2027.json"'
    )


def test_lessons_of_a_deleted_contract_are_left_out(client_of, editor, school):
    term = make_term(school, full_school())
    timetable = {**TIMETABLE, "meeting": frozenset({Slot(0, 0, 1)})}
    save_draft(term, load_school(term), timetable, revision=term.revision)
    term.contracts.filter(key="meeting").delete()
    assert placed(download(client_of(editor), "term_json", term)[1]) == TIMETABLE


def test_hop_xml_reads_back_as_the_same_school(client_of, editor, school):
    term = make_term(school, "every-rule")
    document = download(client_of(editor), "term_hop", term)[1]
    assert document.school == school_from_file("every-rule")


def test_hop_xml_keeps_what_only_the_imported_file_held(client_of, editor, school):
    client = client_of(editor)
    upload(client, BILAC.replace(b"<days>", b"<motto>Sempre</motto><days>"), school)
    term = school.terms.get()
    timetable = {term.contracts.first().key: frozenset({Slot(0, 0, 0)})}
    save_draft(term, load_school(term), timetable, revision=term.revision)
    document = download(client, "term_hop", term)[1]
    assert b"<motto>Sempre</motto>" in document.source
    assert placed(document) == timetable


def test_the_page_warns_of_what_hop_xml_cannot_hold(client_of, editor, school):
    def warnings(data):
        url = reverse("term_export", args=[make_term(school, data).pk])
        card = parsed(client_of(editor).get(url)).get_element_by_id("export-hop").getparent()
        return len(card.find_class("warning"))

    assert (warnings("bilac"), warnings(full_school())) == (0, 1)


@pytest.mark.parametrize("route", ["term_export", "term_hop", "term_json"])
def test_only_editors_of_the_school_export(client, client_of, school, viewer, outsider, route):
    url = reverse(route, args=[make_term(school).pk])
    clients = (client, client_of(outsider), client_of(viewer))
    assert [each.get(url).status_code for each in clients] == [302, 404, 403]
