from playwright.sync_api import expect

from tests.entry.frame.steps import url
from tests.support.browser import assert_accessible, chromium, strict_page
from timetabling.entry.starting import start_term


def test_a_coordinator_sets_the_week_and_bells_and_takes_a_deletion_back(
    live_server, client, school
):
    term = start_term(school, "2027")
    session = {"name": "sessionid", "value": client.cookies["sessionid"].value}
    with chromium() as browser, strict_page(browser) as page:
        page.context.add_cookies([{**session, "url": live_server.url}])
        page.goto(live_server.url + url("week", term))
        toast, bells = page.locator("#notice"), page.locator(".bell-shifts")
        page.check("#id_use_evening")
        page.click("#week-save")
        expect(toast).to_contain_text("Changed the week")
        assert_accessible(page)

        page.get_by_role("link", name="Add a bell").click()
        page.fill("#id_name", "Pequenos")
        morning = page.locator("[data-bell-shift]").first
        morning.get_by_label("Starts at").fill("07:30")
        morning.get_by_label("Period (min)").fill("45")
        expect(page.locator("#id_start_0_3")).to_have_value("10:05")
        page.fill("#id_end_0_4", "11:30")
        morning.get_by_label("period 1: Break after").check()
        assert_accessible(page)
        page.click("#bell-save")
        expect(bells.last).to_contain_text("11:10–11:50")

        page.get_by_role("link", name="Edit times and breaks").last.click()
        page.get_by_role("link", name="Delete").click()
        expect(page.locator("dialog")).to_contain_text("Delete Pequenos?")
        assert_accessible(page)
        page.click("#delete-confirm")
        toast.get_by_role("button", name="Undo").click()
        expect(bells).to_have_count(2)
        expect(toast).to_contain_text("Undone: Deleted the bell Pequenos")
        for keys, count, said in (("Control+Shift+Z", 1, "Redone"), ("Control+z", 2, "Undone")):
            with page.expect_navigation():
                page.keyboard.press(keys)
            expect(bells).to_have_count(count)
            expect(toast).to_contain_text(said)

        for route in ("calendar", "history", "term_settings"):
            page.goto(live_server.url + url(route, term))
            assert_accessible(page)
