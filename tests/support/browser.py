"""Chromium pages that collect whatever the browser complains of, and an accessibility check."""

import shutil
from contextlib import contextmanager

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect, sync_playwright

from tests.support.servers import program

LAPTOP = {"width": 1366, "height": 768}
PHONE = {"width": 390, "height": 844}
PATIENCE_MS = 60_000


@contextmanager
def chromium():
    # The same engine without a window's furniture, which takes half the processor time.
    path = shutil.which("chromium-headless-shell") or program("chromium", "chromium")
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=["--disable-quic"])
        yield browser
        browser.close()


@contextmanager
def strict_page(browser, locale="en-GB", viewport=LAPTOP):
    """A page that fails on a script error, a failed request or anything that the CSP blocks."""
    complaints = []

    def note_error(message):
        if message.type == "error":
            complaints.append(f"{message.text} ({message.location['url']})")

    with browser.new_context(locale=locale, viewport=viewport) as context:
        context.set_default_timeout(PATIENCE_MS)
        context.on("console", note_error)
        context.on("weberror", lambda error: complaints.append(str(error.error)))
        yield context.new_page()
    assert not complaints, "The browser complained:\n" + "\n".join(complaints)


def assert_accessible(page):
    """Fail if axe-core finds a serious or critical problem on the page as it stands."""
    # To preload, axe would inline the style sheets, which the CSP forbids.
    results = Axe().run(page, options={"resultTypes": ["violations"], "preload": False})
    problems = [
        f"{violation['help']}: {node['html']}\n{node['failureSummary']}"
        for violation in results.response["violations"]
        if violation["impact"] in ("serious", "critical")
        for node in violation["nodes"][:3]
    ]
    assert not problems, f"{page.url} is not accessible:\n" + "\n".join(problems)
