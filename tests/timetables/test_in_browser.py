from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest
from django.db import connection
from django.urls import reverse
from playwright.sync_api import expect

from solver.school import Bell, Day, PeriodTime, Subject
from tests.schools.factories import make_term, repeated, small_school
from tests.support.browser import LAPTOP, PHONE, assert_accessible, chromium, strict_page
from tests.timetables.factories import WITH_GAPS, at, make_draft, school_that_minds_gaps

COPIES = 20


def everywhere(timetable):
    return {f"{key}.{copy}": slots for key, slots in timetable.items() for copy in range(COPIES)}


def announce(page, term, timetable):
    """Save a new draft and tell the page, as the end of a run does."""

    def save():
        make_draft(term, everywhere(timetable))
        connection.close()

    # Django refuses queries on the thread where Playwright's event loop runs.
    with ThreadPoolExecutor() as thread:
        thread.submit(save).result()
    page.dispatch_event("body", "timetable-changed")


@pytest.mark.parametrize("viewport", [LAPTOP, PHONE], ids=["laptop", "phone"])
def test_a_better_timetable_arrives_without_moving_the_reader(
    live_server, school, editor, client_of, viewport
):
    term = make_term(school, repeated(school_that_minds_gaps(), COPIES))
    session = client_of(editor).cookies["sessionid"].value
    with chromium() as browser, strict_page(browser, viewport=viewport) as page:
        page.context.add_cookies([{"name": "sessionid", "value": session, "url": live_server.url}])
        page.goto(live_server.url + reverse("timetable", args=[term.pk]))
        expect(page.get_by_text("No timetable yet")).to_be_visible()

        announce(page, term, WITH_GAPS)
        page.click("#rule-period_gaps")
        page.get_by_role("link", name="Ana 3", exact=True).click()
        expect(page.locator("#timetable-grid h2")).to_have_text("Ana 3")
        expect(page.locator("td.marked")).to_have_count(2)
        assert page.evaluate("document.documentElement.scrollWidth") <= viewport["width"]
        assert_accessible(page)

        page.select_option("#timetable-key", label="Bruno 1")
        expect(page.locator("#timetable-grid h2")).to_have_text("Bruno 1")
        page.go_back()
        expect(page.locator("#timetable-grid h2")).to_have_text("Ana 3")

        page.click("#view-school")
        sheet = page.locator("#sheet-1")
        sheet.evaluate("sheet => sheet.scrollTo(0, 300)")
        page.click("#rules-kept summary")
        page.focus("#rule-period_gaps")
        scrolled = page.evaluate("scrollY")

        announce(page, term, WITH_GAPS | {"maths-6b": at((0, 1), (1, 2), (2, 1))})
        expect(page.locator("#quality")).to_have_text("80%")
        assert (sheet.evaluate("sheet => sheet.scrollTop"), page.evaluate("scrollY")) == (
            300,
            scrolled,
        )
        expect(page.locator("#rules-kept")).to_have_attribute("open", "")
        expect(page.locator("#rule-period_gaps")).to_be_focused()
        expect(page.locator("#findings-period_gaps")).to_contain_text("Ana 1 has a gap on Tuesday")
        assert_accessible(page)


@pytest.mark.parametrize(("days", "shown"), [(5, "Física"), (6, "Fís")])
def test_no_subject_breaks_in_mid_word_on_a_phone(
    live_server, school, editor, client_of, days, shown
):
    data = small_school()
    data = replace(
        data,
        week=replace(data.week, days=tuple(Day(weekday=day) for day in range(days))),
        bells=(Bell(key="bell", times=(PeriodTime(0, 0, 450, 500),)),),
        classes=tuple(replace(each, bell="bell") for each in data.classes),
        subjects=(Subject(key="maths", name="Física"), Subject(key="history", name="Astronomia")),
    )
    term = make_term(school, data)
    make_draft(term)
    session = client_of(editor).cookies["sessionid"].value
    with chromium() as browser, strict_page(browser, "pt-BR", PHONE) as page:
        page.context.add_cookies([{"name": "sessionid", "value": session, "url": live_server.url}])
        page.goto(live_server.url + reverse("timetable", args=[term.pk]))
        lines = page.locator(".lesson .short").evaluate_all(
            "names => names.map(name => [name.textContent, name.getClientRects().length])"
        )
    assert set(map(tuple, lines)) == {(shown, 1), ("Astr", 1)}
