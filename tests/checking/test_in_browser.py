from django.urls import reverse
from playwright.sync_api import expect

from tests.checking.schools import ring
from tests.schools.factories import make_term
from tests.solving.test_worker import worker  # noqa: F401
from tests.support.browser import assert_accessible


def test_generate_leads_to_the_workers_proof_and_a_fix_that_can_be_undone(
    live_server, page, client, school, request
):
    term = make_term(school, ring())
    session = client.cookies["sessionid"].value
    page.context.add_cookies([{"name": "sessionid", "value": session, "url": live_server.url}])
    verdict = page.locator("#verdict")
    with request.getfixturevalue("worker")("short"):
        page.goto(live_server.url + reverse("timetable", args=[term.pk]))
        page.click("#generate-open")
        page.click("#generate-start")
        expect(verdict).to_have_attribute("data-verdict", "impossible")
        expect(page.locator("#causes")).to_contain_text("Docente 4")
        assert term.runs.get().called_off
        assert_accessible(page)

        page.locator("#fix-1-1").press("Enter")
        expect(verdict).to_have_attribute("data-verdict", "possible")
        expect(page.locator("#verdict-title")).to_be_focused()
        with page.expect_navigation():
            page.get_by_role("button", name="Undo").click()
        expect(verdict).to_have_attribute("data-verdict", "impossible")

    page.get_by_role("button", name="Make the best partial timetable").click()
    expect(page.locator("#run-panel")).to_have_attribute("data-state", "queued")
