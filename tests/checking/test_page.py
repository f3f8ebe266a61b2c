import json
from dataclasses import replace

import pytest
from django.urls import reverse

from solver.formats import read
from solver.school import Ref, Rule, Slot
from tests.checking.schools import ring, short_of_periods
from tests.checking.steps import (
    apply,
    ask,
    causes,
    check_page,
    fixes,
    generate,
    parsed,
    verdict,
    work,
)
from tests.schools.factories import make_term, small_school
from tests.solving.steps import COMPLETE, PARTIAL
from tests.timetables.factories import make_draft
from timetabling.checking.models import Check
from timetabling.schools.editing import editing


def test_generate_answers_an_impossible_term_with_every_cause_and_starts_nothing(client, school):
    term = make_term(school, short_of_periods(ana=5, bruno=4))
    response = generate(client, term)
    assert response.resolver_match.url_name == "check"
    assert not term.runs.exists()
    page = parsed(response)
    assert verdict(page) == "impossible"
    ana, bruno = sorted(causes(page))
    assert all(word in ana for word in ("Ana", "6", "5"))
    assert all(word in bruno for word in ("Bruno", "6", "4"))


def test_a_cause_links_to_the_pages_of_those_in_it_and_of_nobody_else(client, school):
    term = make_term(school, short_of_periods(ana=5))
    links = check_page(client, term).xpath("//*[@id='causes']//a/@href")
    ana, bruno = (
        reverse("availability_of", args=[term.pk, "teacher", teacher.pk])
        for teacher in term.teachers.all()
    )
    assert links[0] == ana
    assert bruno not in links
    assert {client.get(link).status_code for link in links} == {200}


def test_an_impossible_term_gets_a_partial_timetable_on_request(client, school):
    term = make_term(school, short_of_periods(ana=5))
    generate(client, term)
    assert generate(client, term, partial="on").resolver_match.url_name == "timetable"
    work(term)
    assert term.runs.get().active
    assert "See the causes" not in client.get(reverse("timetable", args=[term.pk])).text


def test_improving_a_partial_timetable_is_not_refused(client, school):
    term = make_term(school, short_of_periods(ana=5))
    make_draft(term, PARTIAL)
    page = parsed(client.get(reverse("timetable", args=[term.pk])))
    form = page.get_element_by_id("improve").getparent()
    client.post(form.action, dict(form.form_values()))
    assert term.runs.get().continues


def test_a_complete_draft_of_the_same_data_is_proof_enough(client, school):
    term = make_term(school)
    assert verdict(check_page(client, term)) == "checking"
    make_draft(term, COMPLETE)
    assert verdict(check_page(client, term)) == "possible"
    generate(client, term)
    assert term.runs.exists()
    assert not Check.objects.exists()


def test_repair_is_the_next_step_once_a_complete_draft_is_out_of_date(client, school, editor):
    term = make_term(school)
    make_draft(term, COMPLETE)
    assert not check_page(client, term).xpath("//@formaction")
    with editing(term, editor, seen=None) as edit:
        edit.describe("Ana is away")
        term.teachers.filter(key="ana").update(unavailable=[[0, 0, 0]])
    page = check_page(client, term)
    assert verdict(page) == "checking"
    assert page.xpath("//@formaction") == [reverse("repair", args=[term.pk])]


def test_a_term_without_lessons_is_not_called_possible(client, school):
    term = make_term(school, replace(small_school(), contracts=()))
    assert verdict(check_page(client, term)) == "empty"


def test_a_preference_that_cannot_be_met_warns_and_stops_nothing(client, school):
    one_day = Rule(
        key="days", kind="extra_days", targets=(Ref("teacher", "ana"),), parameters={"limit": 1}
    )
    term = make_term(school, replace(small_school(), rules=(one_day,)))
    (warning,) = check_page(client, term).xpath("//*[@id='warnings']/ul/li")
    assert "Ana" in warning.text_content()
    ana = term.teachers.get(key="ana")
    assert warning.xpath(".//a/@href")[0] == reverse("teacher_rules", args=[term.pk, ana.pk])
    assert generate(client, term).resolver_match.url_name == "timetable"


def test_the_heat_map_marks_the_period_that_lacks_a_teacher(client, school):
    data = small_school()
    ana = replace(data.teachers[0], unavailable=frozenset({Slot(1, 0, 2)}))
    full = tuple(replace(contract, lessons=10) for contract in data.contracts)
    term = make_term(school, replace(data, teachers=(ana, data.teachers[1]), contracts=full))
    rows = check_page(client, term).xpath("//*[@id='heat-map']//tbody/tr")
    assert [cell.text_content() for cell in rows[2].findall("td")[:2]] == ["2 / 2", "!1 / 2"]
    assert [len(row.xpath("td[@data-heat='short']")) for row in rows] == [0, 0, 1, 0]


def test_the_network_page_counts_causes_from_counting_and_from_the_worker(
    client, client_of, network_admin, school, other_school
):
    counted = make_term(other_school, short_of_periods(ana=5, bruno=4))
    proved = make_term(school, ring())

    def badges():
        page = parsed(client_of(network_admin).get(reverse("network", args=[school.network_id])))
        return {a.get("href"): a.text for a in page.xpath("//a[contains(@href, '/check/')]")}

    assert badges() == {reverse("check", args=[counted.pk]): "Impossible: 2 causes"}
    ask(client, proved)
    work(proved)
    assert badges()[reverse("check", args=[proved.pk])] == "Impossible: 1 cause"


@pytest.mark.parametrize(
    "name",
    [
        "block-does-not-fit",
        "daily-limit",
        "lab-overbooked",
        "period-short-of-teachers",
        "ring-of-shared-lessons",
        "squeezed-by-fixed-lessons",
        "teacher-overloaded",
    ],
)
def test_a_real_impossible_school_is_explained_and_fixed(client, school, shared, name):
    folder = shared / "impossible"
    term = make_term(school, read((folder / f"{name}.xml").read_bytes()).school)
    page = parsed(generate(client, term))
    if term.runs.exists():
        work(term)
        page = check_page(client, term)
    assert not term.runs.filter(ended=None).exists()
    told = page.get_element_by_id("causes").text_content()
    for word in json.loads((folder / "expected.json").read_text())[f"{name}.xml"]["must_name"]:
        assert word in told
    assert causes(page)[0] not in causes(parsed(apply(client, term, fixes(page)[0])))
