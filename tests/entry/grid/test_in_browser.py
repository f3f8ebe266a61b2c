from contextlib import contextmanager

import pytest
from django.urls import reverse
from playwright.sync_api import expect

from tests.entry.grid.helpers import contracts_of
from tests.support.browser import LAPTOP, PHONE, assert_accessible, chromium, strict_page


@pytest.fixture
def visit(live_server, term, editor, client_of):
    session = client_of(editor).cookies["sessionid"].value

    @contextmanager
    def opened(viewport=LAPTOP):
        with chromium() as browser, strict_page(browser, viewport=viewport) as page:
            cookie = {"name": "sessionid", "value": session, "url": live_server.url}
            page.context.add_cookies([cookie])
            page.goto(live_server.url + reverse("contracts", args=[term.pk]))
            yield page
            expect(page.locator("[data-saving]")).to_have_count(0)

    return opened


def row(page, subject):
    return page.locator("tbody tr", has_text=subject).locator("td")


def centre(cell):
    box = cell.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def drag(page, first, last):
    page.mouse.move(*centre(first))
    page.mouse.down()
    page.mouse.move(*centre(last), steps=4)
    page.mouse.up()


def test_the_mouse_gives_shares_and_undoes_and_no_quick_click_is_lost(visit, term):
    with visit() as page:
        maths, history = row(page, "Matemática"), row(page, "História")
        held = []
        page.route("**/change/", lambda route: held.append(route), times=1)
        page.get_by_role("radio", name="Ana").check()
        maths.nth(0).click()
        maths.nth(1).dblclick()
        page.get_by_role("radio", name="Bruno").check()
        drag(page, history.nth(0), history.nth(3))
        expect(page.locator("td[aria-busy]")).to_have_count(5)
        held[0].continue_()
        expect(history).to_have_text(["Bruno 2", "Bruno 2", "Bruno 2", "", ""])
        expect(maths).to_have_text(["Ana 5", "Ana 5", "5", "4", ""])

        page.click("#grid-undo")
        expect(history).to_have_text(["2", "2", "2", "", ""])

        maths.nth(4).click()
        assert_accessible(page)
        page.get_by_role("button", name="3", exact=True).click()
        maths.nth(0).click()
        expect(page.locator("#cell-menu")).to_be_visible()
        assert_accessible(page)
        page.get_by_role("button", name="Share").click()
        expect(maths.nth(0)).to_have_text("Ana 3 Bruno 2")
        expect(page.get_by_role("columnheader", name="6º A")).to_contain_text("5/10")

        history.nth(2).locator(".by-group").click()
        page.get_by_label("Teacher", exact=True).select_option("vacancy")
        page.get_by_label("Who attends").select_option(label="Grupo 2")
        page.get_by_role("button", name="Give").click()
        expect(history.nth(2)).to_contain_text("Grupo 2 · vacancy")
        expect(page.get_by_role("radio", name="Bruno")).to_be_checked()

        maths.nth(1).click()
        page.get_by_role("button", name="Details").click()
        expect(page.locator("#contract-panel")).to_contain_text("6º B")
        page.keyboard.press("Escape")
        expect(maths.nth(1)).to_be_focused()
        assert_accessible(page)
    assert contracts_of(term)[1:] == [
        ("maths", "6a", "ana", 3),
        ("maths", "6a", "bruno", 2),
        ("maths", "6b", "ana", 5),
        ("maths", "extra", "bruno", 3),
    ]


def test_the_keyboard_does_it_all_and_filters_outlive_a_redrawing(visit, term):
    with visit() as page:
        maths, history = row(page, "Matemática"), row(page, "História")

        def press(keys):
            for key in keys.split():
                page.keyboard.press(key)

        maths.nth(0).focus()
        press("b r Enter Shift+ArrowRight Shift+ArrowRight Enter Delete Enter Delete")
        press("a n Enter ArrowDown Enter 1 0 Home 3 ArrowRight Enter Control+z")
        expect(history).to_have_text(["Ana 3 ▲1", "2", "Ana 10 ▲8", "", ""])
        expect(maths).to_have_text(["Bruno 5", "Bruno 5", "5", "4", ""])
        expect(history.nth(1)).to_be_focused()
        press("Control+y End Enter 2")
        expect(history).to_have_text(["Ana 3 ▲1", "Ana 2", "Ana 10 ▲8", "", "Ana 2"])

        classes, subjects = page.locator("thead b:visible"), page.locator("tbody th:visible")
        page.get_by_label("Search the grid").fill("6b")
        expect(classes).to_have_text(["6º B"])
        page.get_by_label("Search the grid").fill("extra")
        page.get_by_label("Hide empty rows").check()
        expect(subjects).to_have_text(["História"])
        page.get_by_label("Hide empty rows").uncheck()
        page.get_by_label("Search the grid").fill("matematica")
        expect(subjects).to_have_text(["Matemática"])
        page.get_by_label("Search the grid").fill("")
        page.get_by_label("Shift", exact=True).select_option(label="Afternoon")
        expect(classes).to_have_text(["Extra"])
        page.get_by_label("Shift", exact=True).select_option("")
        page.get_by_label("Grade", exact=True).select_option(label="7º ano")
        expect(subjects).to_have_text(["Matemática"])

        page.get_by_role("link", name="Add teachers").click()
        page.fill("dialog [name=names]", "Carla")
        page.get_by_role("button", name="Add", exact=True).click()
        expect(page.get_by_role("radio", name="Carla")).to_be_checked()
        expect(classes).to_have_text(["7º A"])
        press("Enter")
        expect(maths.nth(3)).to_have_text("Carla 4")
    assert len(contracts_of(term)) == 7


def test_a_finger_drags_after_a_pause_and_a_click_that_got_no_answer_is_kept(visit, term):
    with visit(PHONE) as page:
        maths = row(page, "Matemática")
        screen = page.context.new_cdp_session(page)

        def touch(kind, *cells):
            points = [dict(zip("xy", centre(cell), strict=True)) for cell in cells]
            screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})

        page.get_by_role("radio", name="Ana").check()
        maths.nth(0).scroll_into_view_if_needed()
        touch("touchStart", maths.nth(0))
        expect(maths.nth(0)).to_be_focused()
        touch("touchMove", maths.nth(1))
        touch("touchEnd")
        expect(maths).to_have_text(["Ana 5", "Ana 5", "5", "4", ""])
        assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]

        # Chromium and htmx both log a request that fails, which would fail a strict page.
        with page.context.browser.new_context(storage_state=page.context.storage_state()) as lax:
            page = lax.new_page()
            page.goto(maths.page.url)
            page.get_by_role("radio", name="Bruno").check()
            lax.set_offline(True)
            row(page, "História").nth(0).click()
            expect(page.get_by_text("not saved yet")).to_be_visible()
            lax.set_offline(False)
            page.get_by_role("button", name="Try again").click()
            expect(row(page, "História").nth(0)).to_have_text("Bruno 2")
    assert len(contracts_of(term)) == 3
