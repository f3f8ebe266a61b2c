"""Pages to PDF. Only a worker gets here, so the web process never loads WeasyPrint."""

import gc
from base64 import b64encode
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stdout
from functools import cache
from html import escape
from importlib import import_module
from io import StringIO
from pathlib import Path
from types import ModuleType
from typing import Any

from django.contrib.staticfiles import finders
from django.utils.translation import get_language

from timetabling.publishing.document import Document
from timetabling.publishing.paper.lettering import font_file
from timetabling.publishing.paper.markup import as_html

_PAGES_A_STEP = 3
_LAYOUT_PERCENT = 80  # of the time; writing the file takes the rest


class PangoMissingError(Exception):
    """WeasyPrint cannot load the system libraries that it lays out text with."""


def _load_weasyprint() -> ModuleType:
    try:
        with redirect_stdout(StringIO()):  # it prints a banner of its own when it fails
            return import_module("weasyprint")
    except OSError as error:
        raise PangoMissingError from error


def warm_up() -> None:
    """So that the first PDF is as quick as the rest. Raises PangoMissingError."""
    _setting(_load_weasyprint())


@contextmanager
def _without_collections() -> Iterator[None]:
    """Laying out pages makes many small objects that all stay alive until it ends.

    Searching them for garbage on the way takes a quarter of the time, and frees little.
    """
    gc.disable()
    try:
        yield
    finally:
        gc.enable()


@_without_collections()
def to_pdf(document: Document, progress: Callable[[int], object] = lambda percent: None) -> bytes:
    weasyprint = _load_weasyprint()
    fetcher, fonts, sheet = _setting(weasyprint)
    title = escape(f"{document.title} · {document.school}")
    head = f'<html lang="{get_language()}"><title>{title}</title>'
    parts, pictures, count = [], dict[str, Any](), len(document.pages)
    for first in range(0, count, _PAGES_A_STEP):
        pages = document.pages[first : first + _PAGES_A_STEP]
        html = weasyprint.HTML(string=head + "".join(map(as_html, pages)), url_fetcher=fetcher)
        # Given afterwards, because the parser would crawl through the logo on every page.
        shown = (picture for page in pages for _, picture in page.pictures)
        for element, picture in zip(html.etree_element.iter("img"), shown, strict=True):
            element.set("src", picture.address)
        parts.append(html.render(font_config=fonts, stylesheets=[sheet], cache=pictures))
        progress(_LAYOUT_PERCENT * (first + len(pages)) // count)
    return bytes(parts[0].copy([page for part in parts for page in part.pages]).write_pdf())


@cache
def _setting(weasyprint: ModuleType) -> tuple[Any, Any, Any]:
    """It reads data URLs alone: no file, and nothing from the network."""
    fetcher = weasyprint.URLFetcher(allowed_protocols=("data",))
    fonts = import_module("weasyprint.text.fonts").FontConfiguration()
    faces = "".join(
        f"@font-face {{ font-family: Sineta; font-weight: {700 if bold else 400};"
        f" src: url(data:font/ttf;base64,{b64encode(font_file(bold).read_bytes()).decode()}) }}"
        for bold in (False, True)
    )
    rules = Path(str(finders.find("css/pdf.css"))).read_text("utf-8")
    sheet = weasyprint.CSS(string=faces + rules, url_fetcher=fetcher, font_config=fonts)
    return fetcher, fonts, sheet
