"""HTML to PDF. Only a worker gets here, so the web process never loads WeasyPrint."""

from contextlib import redirect_stdout
from importlib import import_module
from io import StringIO
from pathlib import Path
from types import ModuleType

from django.contrib.staticfiles import finders

_STYLESHEETS = ("css/subjects.css", "css/print.css")


class PangoMissingError(Exception):
    """WeasyPrint cannot load the system libraries that it lays out text with."""


def load_weasyprint() -> ModuleType:
    try:
        with redirect_stdout(StringIO()):  # it prints a banner of its own when it fails
            return import_module("weasyprint")
    except OSError as error:
        raise PangoMissingError from error


def to_pdf(html: str) -> bytes:
    weasyprint = load_weasyprint()
    fetch_nothing = weasyprint.URLFetcher(allowed_protocols=())
    sheets = [
        weasyprint.CSS(
            string=Path(str(finders.find(name))).read_text("utf-8"), url_fetcher=fetch_nothing
        )
        for name in _STYLESHEETS
    ]
    return bytes(
        weasyprint.HTML(string=html, url_fetcher=fetch_nothing).write_pdf(stylesheets=sheets)
    )
