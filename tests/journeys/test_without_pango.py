"""A server that cannot make PDFs says so before anyone asks for one."""

from playwright.sync_api import expect

from tests.journeys.steps import create_the_administrator
from tests.support.browser import assert_accessible
from tests.support.sineta import Sineta
from tests.support.waiting import wait_until

SCHOOL = "tests/formats/small.xml"


def test_the_pdf_menu_says_what_to_install_until_it_is_installed(pango, page, tmp_path, request):
    (tmp_path / "weasyprint.py").write_text("raise OSError('cannot load library pango-1.0-0')")

    def menu_says(words):
        page.reload()
        page.locator("#pdf-open").click()
        return words in page.locator(".pdf-menu").inner_html()

    with Sineta(tmp_path / "data", PYTHONPATH=str(tmp_path)) as sineta:
        create_the_administrator(page, sineta.setup_url)
        page.locator("#import-open").click()
        page.set_input_files("[type=file]", request.config.rootpath / SCHOOL)
        page.locator("#import-send").click()
        page.wait_for_url("**/timetable/")
        path = page.url.removeprefix(sineta.url)
        wait_until(lambda: menu_says("apt install libpango"), "the menu to name Pango")
        assert_accessible(page)
        page.get_by_role("link", name="All classes").click()
        expect(page.get_by_role("button", name="Print")).to_be_visible()

    with Sineta(tmp_path / "data") as sineta:
        page.goto(sineta.url + path)
        wait_until(lambda: menu_says("pdf-class"), "the menu to offer PDFs")
