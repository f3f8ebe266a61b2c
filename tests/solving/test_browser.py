"""The panel in Chromium. The test takes the worker's steps, so that each state holds still."""

from django.urls import reverse
from playwright.sync_api import expect

from solver.formats.json_format import timetable_to_data
from tests.solving.steps import COMPLETE, PARTIAL, fresh, standing_at
from tests.support.browser import assert_accessible
from timetabling.solving.live import Publisher
from timetabling.solving.models import State
from timetabling.solving.queue import claim_next
from timetabling.solving.runs import end_run


def test_the_page_follows_a_run_from_the_queue_to_stop_and_keep(
    live_server, page, client_of, editor, term
):
    session = client_of(editor).cookies["sessionid"].value
    page.context.add_cookies([{"name": "sessionid", "value": session, "url": live_server.url}])
    page.goto(live_server.url + reverse("timetable", args=[term.pk]))
    panel, lessons = page.locator("#run-panel"), page.locator("#timetable-grid .lesson")

    def generate():
        page.click("#generate-open")
        page.click("#generate-start")
        expect(panel).to_contain_text("is not running")

    generate()
    panel.get_by_role("button", name="Cancel").click()
    expect(panel).to_have_attribute("data-state", "cancelled")

    generate()
    run = claim_next()
    publisher = Publisher(run)
    publisher.publish(standing_at(1, PARTIAL), timetable_to_data(PARTIAL))
    expect(lessons).to_have_count(3)
    expect(panel.locator(".badge")).to_have_text("Incomplete")
    panel.get_by_role("button", name="Stop and keep").focus()
    publisher.publish(standing_at(2, PARTIAL, COMPLETE), timetable_to_data(COMPLETE))
    expect(lessons).to_have_count(6)
    assert_accessible(page)

    page.keyboard.press("Enter")
    expect(panel).to_contain_text("Stopping and saving")
    assert fresh(run).stop_requested
    end_run(run, State.STOPPED, COMPLETE)
    expect(panel).to_contain_text("the best timetable was kept")
    page.click("#generate-open")
    expect(page.get_by_label("Improve the current timetable")).to_be_checked()
