"""What a coordinator does on the data-entry pages."""

import re
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import expect

from solver.formats import read
from tests.journeys.steps import COMPILING_MS
from tests.support.browser import assert_accessible


@contextmanager
def new_page(page):
    """What is done inside leads to another page, whose scripts have run by the end."""
    with page.expect_navigation():
        yield


def open_tab(page, name):
    with new_page(page):
        page.get_by_role("navigation", name="Term").get_by_role("link", name=name).click()


def create_the_school(page, name):
    page.get_by_role("link", name="Create a school").click()
    page.locator("#id_name").fill(name)
    with new_page(page):
        page.get_by_role("button", name="Create the school").click()


def go_on_to(page, step):
    assert_accessible(page)
    with new_page(page):
        page.get_by_role("button", name=f"Next: {step}").click()


def add(page, names, shift=None):
    form = page.locator("#add")
    form.get_by_role("textbox").fill("\n".join(names))
    if shift:
        for box in form.get_by_role("checkbox").all():
            box.uncheck()
        form.get_by_label(shift).check()
    with new_page(page):
        form.get_by_role("button", name="Add", exact=True).click()


def type_the_curriculum(page, columns):
    """`columns` holds each grade's lessons, in the order of the table."""
    page.locator("#curriculum input").first.click()
    for lessons in columns:
        for count in lessons:
            page.keyboard.type(str(count))
            page.keyboard.press("Enter")
    totals = [re.compile(rf"^\s*{sum(lessons)}\b") for lessons in columns]
    expect(page.locator("#curriculum-totals td")).to_have_text(totals)


def pick(page, teacher):
    page.locator("#grid-teachers label").filter(has=page.get_by_text(teacher, exact=True)).click()


def cell(page, subject, class_name):
    row = page.locator(f'#grid-sheet tr:has(th[title="{subject}"])')
    column = page.locator(f'#grid-sheet th[data-name="{class_name}"]').get_attribute("data-class")
    return row.locator(f'td[id$="-{column}"]')


def expect_the_curriculum_given(page, contracts):
    expect(page.locator("#grid-state")).to_have_text(f"{contracts} contracts")


def count_actions(page):
    """The browser itself counts each press of a button or key. Call the result for the total."""
    page.evaluate(
        """() => {
            window.actions = 0;
            for (const type of ["pointerdown", "keydown"]) {
                window.addEventListener(type, () => { window.actions += 1; }, true);
            }
        }"""
    )
    return lambda: page.evaluate("window.actions")


def mark_unavailable(page, teacher, slots, periods):
    """In a week of one shift: a whole day by its heading, and the rest one by one."""
    with new_page(page):
        page.locator(".people").get_by_text(teacher, exact=True).click()
    for day in sorted({slot.day for slot in slots}):
        own = [slot for slot in slots if slot.day == day]
        if len(own) == periods:
            page.locator(f'[data-covers="{day},*,*"]').click()
            continue
        for slot in own:
            page.locator(f'[data-slot="{day},0,{slot.period}"]').click()
    expect(page.locator("[data-saving]")).to_have_count(0)


def generate_a_complete_timetable(page):
    page.get_by_role("button", name="Generate", exact=True).click()
    page.get_by_role("radio", name="Quick").check()
    page.get_by_role("button", name="Start generating").click()
    expect(page.locator("#run-panel[data-state=finished]")).to_be_visible(timeout=COMPILING_MS)
    expect(page.locator("#evaluation")).to_have_attribute("data-complete", "true")


def export(page):
    """The school and its timetable, from the file that the browser downloads."""
    page.get_by_role("navigation", name="Term").get_by_text("More").click()
    open_tab(page, "Export")
    with page.expect_download() as download:
        page.get_by_role("link", name="JSON").click()
    document = read(Path(download.value.path()).read_bytes())
    return document.school, document.timetable
