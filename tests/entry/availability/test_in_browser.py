from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest
from django.db import connection
from django.urls import reverse
from playwright.sync_api import expect

from solver.school import Shift
from tests.schools.factories import make_term, small_school
from tests.support.browser import PHONE, assert_accessible, chromium, strict_page
from timetabling.schools.models import Term
from timetabling.schools.store import save_school


@pytest.fixture
def term(school):
    week = replace(small_school().week, shifts=(Shift(periods=4), Shift(periods=2)))
    return make_term(school, replace(small_school(), week=week))


@pytest.fixture
def enter(live_server, term, editor, client_of):
    cookie = {"name": "sessionid", "value": client_of(editor).cookies["sessionid"].value}

    def enter(page, route="availability"):
        page.context.add_cookies([{**cookie, "url": live_server.url}])
        page.goto(live_server.url + reverse(route, args=[term.pk]))

    return enter


def elsewhere(action):
    """Django refuses queries on the thread where Playwright's event loop runs."""

    def run():
        try:
            return action()
        finally:
            connection.close()

    with ThreadPoolExecutor() as thread:
        return thread.submit(run).result()


def cell(page, slot):
    return page.locator(f'[data-slot="{slot}"]')


def centre(page, slot):
    box = cell(page, slot).bounding_box()
    return {"x": box["x"] + box["width"] / 2, "y": box["y"] + box["height"] / 2}


def stored(page, term, key="ana"):
    expect(page.locator("[data-saving]")).to_have_count(0)
    teacher = elsewhere(lambda: term.teachers.get(key=key))
    return [
        {"".join(map(str, s)) for s in marks} for marks in (teacher.unavailable, teacher.undesired)
    ]


def test_quick_strokes_by_mouse_and_keyboard_are_all_saved_and_undo_one_by_one(term, enter):
    with chromium() as browser, strict_page(browser) as page:
        enter(page)
        held = []
        page.route("**/availability/teacher/*/", lambda route: held.append(route), times=1)
        page.mouse.move(**centre(page, "0,0,0"))
        page.mouse.down()
        page.mouse.move(**centre(page, "1,0,1"))
        page.mouse.up()
        cell(page, "1,0,1").click()
        page.get_by_role("button", name="Friday, Afternoon", exact=True).click()
        cell(page, "3,0,0").focus()
        for key in ("2", "Space", "ArrowDown", "Shift+ArrowDown", "PageDown"):
            page.keyboard.press(key)
        expect(page.locator("#whose")).to_have_text("Ana")
        held[0].continue_()
        expect(page.locator("#whose")).to_have_text("Bruno")
        assert stored(page, term) == [{"000", "001", "100", "410", "411"}, {"300", "301", "302"}]

        expect(cell(page, "3,0,2")).to_be_focused()
        page.keyboard.press("Space")
        expect(cell(page, "3,0,2")).to_have_accessible_name(
            "Thursday, Morning, period 3: Undesired"
        )
        assert stored(page, term, "bruno") == [set(), {"302"}]
        page.get_by_role("button", name="Monday", exact=True).click()
        assert len(stored(page, term, "bruno")[1]) == 7
        assert_accessible(page)
        page.keyboard.press("Control+z")
        expect(page.locator('[data-state="undesired"]')).to_have_count(1)

        enter(page, "rules")
        page.get_by_label("Teacher gaps: Limit").select_option(label="At most 2 gaps a week")
        expect(page.locator("#notice")).to_contain_text("Teacher gaps")
        assert_accessible(page)
        page.locator("#period_gaps").get_by_role("link").click()
        expect(page.get_by_label("Limit")).to_have_value("2")
        page.get_by_role("link", name="Add an exception").click()
        page.get_by_label("Importance").select_option("off")
        page.get_by_label("Search by name").fill("BRÚ")
        page.get_by_role("button", name="Tick all shown", exact=True).click()
        assert_accessible(page)
        page.get_by_role("button", name="Save", exact=True).click()
        expect(page.locator(".chips a")).to_have_text(["Bruno"])


def test_a_fingers_painting_outlives_a_failed_save_and_a_colleagues_change(
    term, enter, school_admin, client_of
):
    colleague = client_of(school_admin)
    with chromium() as browser:
        page = browser.new_page(viewport=PHONE, has_touch=True, locale="en-GB")
        enter(page)
        page.context.set_offline(True)
        screen = page.context.new_cdp_session(page)
        for kind, slots in (("Start", ["0,0,0"]), ("Move", ["0,0,1"]), ("End", [])):
            points = [centre(page, slot) for slot in slots]
            screen.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": points})
        expect(page.locator("#unsaved")).to_be_visible()
        cell(page, "1,0,0").tap()
        expect(page.locator('[data-state="unavailable"]')).to_have_count(3)

        elsewhere(lambda: colleague.post(page.url, {"state": "undesired", "slots": "[[2,0,0]]"}))
        page.context.set_offline(False)
        page.get_by_role("button", name="Save again").tap()
        expect(page.locator("#unsaved")).to_contain_text("Alice Alves")
        expect(cell(page, "2,0,0")).to_have_attribute("data-state", "undesired")
        assert stored(page, term) == [set(), {"200"}]

        page.get_by_role("button", name="Save again").tap()
        expect(page.locator("#unsaved")).to_be_hidden()
        assert stored(page, term) == [{"000", "001", "100"}, {"200"}]

        enter(page, "rules")
        page.context.set_offline(True)
        page.get_by_label("Split lessons: Importance").select_option("off")
        expect(page.locator("#split .unsaved")).to_be_visible()
        page.context.set_offline(False)
        page.get_by_role("button", name="Save again").tap()
        expect(page.locator("#split .unsaved")).to_be_hidden()
        assert elsewhere(lambda: term.rules.get(kind="split")).active is False


def test_three_shifts_fit_a_laptops_window_under_the_wizard(term, enter):
    shifts = tuple(Shift(periods=periods) for periods in (5, 5, 4))
    save_school(term, replace(small_school(), week=replace(term.week, shifts=shifts)))
    Term.objects.update(wizard_step="contracts")
    with chromium() as browser, strict_page(browser, "pt-BR") as page:
        enter(page)
        expect(cell(page, "4,2,3")).to_be_in_viewport(ratio=1)
        assert_accessible(page)
