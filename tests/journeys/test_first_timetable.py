"""From a new installation to a real school's timetable on paper, through the browser alone."""

import re
from collections import Counter
from itertools import groupby
from pathlib import Path

from playwright.sync_api import expect
from pypdf import PdfReader

from solver.formats import read
from tests.journeys.steps import (
    create_the_administrator,
    open_the_example,
    standing,
    start_generating,
    stop_and_keep,
)
from tests.support.browser import assert_accessible
from tests.support.waiting import wait_until
from timetabling import schools

BILAC = read((Path(schools.__file__).parent / "examples/bilac.xml").read_bytes()).school


def test_a_newcomer_goes_from_the_set_up_link_to_a_printed_timetable(pango, sineta, page):
    create_the_administrator(page, sineta.setup_url)
    open_the_example(page)
    start_generating(page)
    watched_cost = watch_the_cost_fall(page)
    page = close_the_tab_and_come_back(page, sineta.url)
    assert stop_and_keep(page) <= watched_cost

    sheets = download_the_pdf_of_all_classes(page)

    assert len(sheets) == len(BILAC.classes)
    for school_class in BILAC.classes:
        sheet = sheets[school_class.name]
        owed = lessons_owed_to(school_class)
        # A double is one block, so the legend has the number of lessons.
        assert all(f"{subject}({lessons})" in sheet for subject, lessons in owed.items())
    name, lessons = class_on_screen(page)
    printed = re.findall("|".join(map(re.escape, set(lessons))), sheets[name])
    assert merged(printed) == merged(lessons)
    assert sineta.output.endswith("Press Ctrl-C to stop.\n"), "a warning or an error was logged"


def watch_the_cost_fall(page):
    first = standing(page)
    wait_until(lambda: (now := standing(page)) < first and not now[0], f"better than {first}", 300)
    expect(page.locator("svg.run-chart")).to_be_visible()
    expect(page.locator("#timetable-grid .lesson").first).to_be_visible()
    assert_accessible(page)
    return standing(page)[1]


def close_the_tab_and_come_back(page, home):
    new_tab = page.context.new_page()
    page.close()
    new_tab.goto(home)
    new_tab.locator("#recent").get_by_role("link", name="Bilac").first.click()
    expect(new_tab.locator("#run-panel")).to_have_attribute("data-state", "running")
    return new_tab


def download_the_pdf_of_all_classes(page):
    """The text of each sheet, without spaces because lines wrap, by the name at its top."""
    page.locator("#pdf-open").click()
    with page.expect_download() as download:
        page.get_by_role("button", name="All classes").click()
    assert download.value.suggested_filename.endswith(".pdf")
    texts = [sheet.extract_text() for sheet in PdfReader(download.value.path()).pages]
    return {text.splitlines()[0]: squeezed(text) for text in texts}


def lessons_owed_to(school_class):
    owed = Counter()
    for contract in BILAC.contracts:
        if school_class.key in contract.classes:
            owed[squeezed(BILAC.subject[contract.subject].name)] += contract.lessons
    return owed


def class_on_screen(page):
    """Its name, and its lessons day by day."""
    name = page.locator("#timetable-key option:checked").text_content()
    rows = page.locator(".week .slots").evaluate_all(
        "rows => rows.map(row => [...row.querySelectorAll('td')]"
        ".map(cell => cell.querySelector('.lesson')?.innerText ?? ''))"
    )
    days = zip(*rows, strict=True)
    return name, [squeezed(text) for day in days for text in day if text]


def merged(lessons):
    return [lesson for lesson, _ in groupby(lessons)]


def squeezed(text):
    return "".join(text.split())
