from django.urls import reverse
from playwright.sync_api import expect

from tests.schools.factories import make_term
from tests.support.browser import assert_accessible
from timetabling.schools.store import load_school


def test_quick_changes_are_all_saved_and_the_keyboard_keeps_its_place(
    live_server, school, editor, client_of, page
):
    term = make_term(school)
    session = client_of(editor).cookies["sessionid"].value
    page.context.add_cookies([{"name": "sessionid", "value": session, "url": live_server.url}])
    page.goto(live_server.url + reverse("meetings", args=[term.pk]))
    page.get_by_role("button", name="Switch planning time on").click()
    page.get_by_role("button", name="New meeting").click()
    page.get_by_label("Matemática").check()
    page.get_by_label("História").check()
    assert_accessible(page)
    page.get_by_role("button", name="Add the meeting").click()

    page.get_by_label("Planning time: Ana").fill("15")
    page.keyboard.press("Tab")
    expect(page.get_by_text("1 teacher has too few available periods")).to_be_visible()
    expect(page.get_by_role("row", name="Ana")).to_contain_text("2 left out")

    details = page.locator("#meetings").get_by_role("button", name="Details")
    details.click()
    expect(page.locator("#panel-title")).to_be_focused()
    page.get_by_label("Periods a week").fill("3")
    page.keyboard.press("Enter")
    expect(page.get_by_text("The distribution is now: 3 singles.")).to_be_visible()
    expect(page.get_by_label("Periods a week")).to_be_focused()
    assert_accessible(page)

    # All three are chosen before the first answer can arrive.
    page.evaluate(
        """() => [0, 1, 2].forEach((day) => {
            const cell = document.querySelector(`[data-slot="${day},0,0"]`);
            cell.focus();
            cell.click();
        })"""
    )
    expect(page.get_by_role("heading", name="Fixed lessons 3 / 3")).to_be_visible()
    expect(page.locator('[data-slot="2,0,0"]')).to_be_focused()
    expect(page.locator("#meetings")).to_contain_text("Wednesday, period 1")

    page.keyboard.press("Escape")
    expect(page.locator("#panel-title")).to_have_count(0)
    expect(details).to_be_focused()
    details.click()
    expect(page.locator("#panel-title")).to_be_focused()
    page.get_by_label("Planning time: Ana").fill("")
    page.keyboard.press("Tab")
    expect(page.locator("#panel-title")).to_have_count(0)
    meeting = load_school(term).contracts[-1]
    assert sorted(meeting.fixed) == [(day, 0, 0) for day in range(3)]
