"""The checks that other tests lean on can themselves fail."""

import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.browser import assert_accessible, strict_page
from tests.support.sineta import clean_environment

SKIPS = {
    "in a test": "def test(): pytest.skip('no program')",
    "by a mark": "@pytest.mark.skip(reason='no program')\ndef test(): pass",
    "of a module": "pytest.skip('no program', allow_module_level=True)",
}


@pytest.mark.parametrize("skip", SKIPS)
def test_with_no_skips_a_skip_fails_the_run(tmp_path, skip):
    (tmp_path / "test_skip.py").write_text(f"import pytest\n{SKIPS[skip]}\n")
    result = subprocess.run(
        [sys.executable, "-m", "pytest", "-p", "tests.support.plugin", "--no-skips"],
        cwd=tmp_path,
        env=clean_environment() | {"PYTHONPATH": str(Path(__file__).parents[2])},
        capture_output=True,
        text=True,
    )
    assert result.returncode != 0
    assert "--no-skips forbids this" in result.stdout


@pytest.mark.parametrize(
    ("html", "complaint"),
    [
        ("<script>missing()</script>", "missing is not defined"),
        (
            """<meta http-equiv="Content-Security-Policy" content="style-src 'none'">"""
            """<p style="color: red">Red</p>""",
            "Content Security Policy",
        ),
    ],
    ids=["script", "policy"],
)
def test_a_strict_page_fails_on_what_the_browser_complains_of(browser, html, complaint):
    with pytest.raises(AssertionError, match=complaint), strict_page(browser) as page:
        page.set_content(html)
        page.title()  # a round trip, so that the complaint has arrived


def test_a_button_without_a_name_is_not_accessible(page):
    page.set_content("<html lang='en'><title>Page</title><button></button></html>")

    with pytest.raises(AssertionError, match="Buttons must have discernible text"):
        assert_accessible(page)
