from django.urls import reverse
from playwright.sync_api import expect

from solver.hints import marks
from tests.hints.schools import drawn
from tests.polishing.browser import cell, saving
from tests.schools.factories import make_term
from tests.support.browser import assert_accessible, chromium, strict_page
from tests.timetables.factories import make_draft


def test_a_longer_search_for_one_slot_and_then_a_fix(
    live_server, school, editor, client_of, monkeypatch
):
    monkeypatch.setattr(marks, "_EFFORT", 0)  # as if the chain were too long for the marks
    data, timetable = drawn("abcc", away={"b": "00"})
    term = make_term(school, data)
    make_draft(term, timetable)
    session = client_of(editor).cookies["sessionid"].value
    with chromium() as browser, strict_page(browser) as page:
        page.context.add_cookies([{"name": "sessionid", "value": session, "url": live_server.url}])
        page.goto(live_server.url + reverse("timetable", args=[term.pk]))
        target = cell(page, (0, 0, 1))
        cell(page, (0, 0, 0)).press("Enter")
        page.keyboard.press("ArrowDown")
        expect(page.locator("#hand-reason")).to_contain_text("search further")
        page.keyboard.press("Enter")
        expect(page.locator("#hand-lines li")).to_have_count(3)
        with saving(page):
            page.click("#hand-confirm")
        expect(target.locator(".lesson")).to_have_attribute("data-contract", "a0")

        # That chain split a double lesson of a teacher whose week is not the one shown.
        page.click("#view-teacher")
        expect(page.locator('[data-owner="teacher:a"]')).to_be_visible()
        page.click("#rule-split")
        page.get_by_role("button", name="Fix this").press("Enter")
        expect(page.locator(".fixes > div")).to_be_focused()
        expect(page.locator('[data-owner="teacher:a"]')).to_have_count(0)
        assert_accessible(page)
        with saving(page):
            page.keyboard.press("Tab")
            page.keyboard.press("Enter")
        expect(page.locator("#quality")).to_have_text("100%")
