import re

import pytest
from django.urls import reverse
from playwright.sync_api import expect

from tests.polishing.browser import cell, drag, drag_to, lock, pick_up, saving, undo
from tests.support.browser import PHONE, assert_accessible, chromium, strict_page


@pytest.fixture
def visit(live_server, term, editor, client_of):
    session = client_of(editor).cookies["sessionid"].value

    def open_timetable(page):
        page.context.add_cookies([{"name": "sessionid", "value": session, "url": live_server.url}])
        page.goto(live_server.url + reverse("timetable", args=[term.pk]))

    return open_timetable


def holds(page, slot, contract, owner=None):
    expect(cell(page, slot, owner).locator(".lesson")).to_have_attribute("data-contract", contract)


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)


def test_polishing_by_finger_mouse_and_keyboard(visit):
    """One test, because starting the browser and the server costs more than any part of it."""
    with chromium() as browser:
        with browser.new_context(viewport=PHONE, has_touch=True) as context:
            page, stale = context.new_page(), context.new_page()
            visit(stale)
            visit(page)
            a_finger_sees_the_reason_first_and_a_stale_page_catches_up(page, stale)
            undo(page)
        with strict_page(browser) as page:
            visit(page)
            a_mouse_and_a_keyboard_do_it_all(page)
            a_poll_that_is_sent_to_another_page_stops(page)


def a_mouse_and_a_keyboard_do_it_all(page):
    drag_to(page, cell(page, (0, 0, 0)), cell(page, (0, 0, 1)))
    expect(page.locator("#hand-lines li").nth(2)).to_be_visible()
    expect(cell(page, (0, 0, 1)).locator(".arriving")).to_contain_text("Matemática")
    expect(page.locator("#hand-target")).to_contain_text(re.compile(r"Moves \d+ lessons"))
    assert_accessible(page)
    # A run's news waits for the lesson in hand.
    page.evaluate("document.body.dispatchEvent(new Event('timetable-changed'))")
    expect(page.locator("#timetable.htmx-request")).to_have_count(0)
    with saving(page):
        page.click("#hand-confirm")
    holds(page, (0, 0, 1), "maths-6a")
    page.reload()
    undo(page)
    holds(page, (0, 0, 1), "history-6a")

    cell(page, (0, 0, 0)).press("Enter")
    press(page, "ArrowRight")
    expect(page.locator("#hand-verdict")).to_have_text("Impossible")
    with saving(page):
        press(page, "End", "Enter")
    expect(cell(page, (4, 0, 0))).to_be_focused()
    holds(page, (4, 0, 0), "maths-6a")
    with saving(page):
        press(page, "Enter", "Delete")
    page.locator("#left-out button").press("Enter")
    with saving(page):
        press(page, "ArrowRight", "ArrowRight", "ArrowRight", "Enter")
    holds(page, (3, 0, 0), "maths-6a")
    with saving(page):
        press(page, "Control+z")

    # A lesson in the tray opens its own class's week, and is then in hand.
    page.click("#next-grid")
    page.click("#left-out a")
    expect(page.locator("#hand")).to_be_visible()  # hidden, it still holds the last lesson's text
    expect(page.locator("#hand-where")).to_have_text("From the tray")
    with saving(page):
        cell(page, (3, 0, 0)).click()

    page.click("#view-school")
    expect(page.locator(".sheet")).to_be_visible()  # the class's week has the same cells
    drag(page, (1, 0, 0), (3, 0, 1), "class:6a")
    expect(cell(page, (3, 0, 0), "class:6a")).to_have_attribute("colspan", "2")
    pick_up(page, (3, 0, 0), "class:6a")
    expect(page.locator(".picked")).to_have_count(2)
    page.click("#hand-single")
    expect(page.locator(".picked")).to_have_count(1)
    press(page, "Escape")
    expect(cell(page, (3, 0, 0), "class:6a")).to_have_attribute("colspan", "2")
    with saving(page):
        drag_to(page, cell(page, (3, 0, 0), "class:6a"), page.locator("#hand-out"))
    expect(page.locator("#left-out h2")).to_have_text("2 lessons left out")
    with saving(page):
        drag_to(page, page.locator("#left-out button"), cell(page, (4, 0, 2), "class:6a"))
    holds(page, (4, 0, 2), "maths-6a", "class:6a")

    lock(page, "Monday")
    expect(page.locator(".lesson.locked")).to_have_count(3)


def a_finger_sees_the_reason_first_and_a_stale_page_catches_up(page, stale):
    pick_up(stale, (1, 0, 1))

    cell(page, (0, 0, 0)).tap()
    expect(page.locator("#hand")).to_be_visible()
    last = cell(page, (0, 0, 3)).bounding_box()
    assert last["y"] + last["height"] <= page.locator("#hand").bounding_box()["y"]
    cell(page, (3, 0, 0)).tap()
    expect(page.locator("#hand-reason")).not_to_be_empty()
    with saving(page):
        page.tap("#hand-confirm")
    holds(page, (3, 0, 0), "maths-6a")
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]

    with saving(stale):
        cell(stale, (4, 0, 0)).click()
    expect(stale.locator("#polish-notice")).to_contain_text("Nothing was changed")
    holds(stale, (3, 0, 0), "maths-6a")
    holds(stale, (1, 0, 1), "history-6a")


def a_poll_that_is_sent_to_another_page_stops(page):
    page.route("**/news", lambda route: route.fulfill(headers={"HX-Redirect": "#slow-page"}))
    asked = page.evaluate(
        """async () => {
            const poll = document.body.appendChild(document.createElement("div"));
            poll.setAttribute("hx-trigger", "every 1h");
            let asked = 0;
            poll.addEventListener("htmx:beforeSend", () => { asked += 1; });
            for (const _ of [1, 2]) await htmx.ajax("GET", "/news", { source: poll });
            return asked;
        }"""
    )
    assert asked == 1
