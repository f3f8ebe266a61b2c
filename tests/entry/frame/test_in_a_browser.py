from playwright.sync_api import expect

from tests.entry.frame.steps import url
from tests.support.browser import assert_accessible, chromium, strict_page
from timetabling.entry.starting import start_term
from timetabling.schools.store import load_school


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

        for route in ("calendar", "history"):
            page.goto(live_server.url + url(route, term))
            assert_accessible(page)


def test_a_change_without_a_form_that_comes_second_can_be_saved_anyway(
    live_server, client, client_of, school_admin, term
):
    address = live_server.url + url("subjects", term)
    sessions = [each.cookies["sessionid"].value for each in (client, client_of(school_admin))]
    with chromium() as browser:
        # Not strict pages: the browser logs the 409 as an error.
        first, second = (browser.new_page(locale="en-GB") for _ in range(2))
        for page, session in zip((first, second), sessions, strict=True):
            page.context.add_cookies(
                [{"name": "sessionid", "value": session, "url": live_server.url}]
            )
            page.goto(address)

        def enter(page, lessons):
            cell = page.locator("[data-cell]").first
            cell.fill(lessons)
            with page.expect_response(lambda response: response.request.method == "POST") as sent:
                cell.press("Tab")
            return sent.value.status

        assert [enter(first, "4"), enter(first, "5"), enter(second, "6")] == [200, 200, 409]
        expect(second.locator("#notice")).to_contain_text("Edu Esteves changed this")
        second.get_by_role("button", name="Save mine anyway").click()
        expect(second.locator("#notice [data-undo]")).to_be_visible()
    assert load_school(term).grades[0].curriculum["maths"] == 6
