"""Pages as SVG for the browser, whose policy forbids inline styles, and as HTML for WeasyPrint,
which draws SVG's text a letter at a time."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from html import escape

from django.utils.safestring import SafeString

from timetabling.publishing.paper.lettering import ASCENT, LEADING
from timetabling.publishing.paper.page import ENLARGEMENT, Page, Picture, Rect, Text

_ANCHORS = {"left": ("start", 0), "center": ("middle", 0.5), "right": ("end", 1)}


def as_svg(pages: Sequence[Page]) -> SafeString:
    """Each picture is sent once, however many pages show it."""
    pictures = dict.fromkeys(picture for page in pages for _, picture in page.pictures)
    ids = {picture: f"picture-{number}" for number, picture in enumerate(pictures)}
    symbols = "".join(
        f'<symbol id="{name}" viewBox="0 0 {width} {height}">'
        f'<image href="{address}" width="{width}" height="{height}"/></symbol>'
        for (address, width, height), name in ids.items()
    )
    sheets = "".join(_svg_page(page, ids) for page in pages)
    return SafeString(f'<svg class="pictures" aria-hidden="true">{symbols}</svg>{sheets}')


def _svg_page(page: Page, ids: Mapping[Picture, str]) -> str:
    width, height = page.size
    pictures = "".join(
        f'<use href="#{ids[picture]}" x="{x:.1f}" y="{y:.1f}" width="{w:.1f}" height="{h:.1f}"/>'
        for (x, y, w, h), picture in page.pictures
    )
    return (
        f'<section class="paper {page.sheet}"><h1>{escape(page.title)}</h1>'
        f'<svg viewBox="0 0 {width} {height}" text-anchor="middle">'
        f"{_boxes(page)}{pictures}{''.join(map(_svg_text, page.texts))}</svg></section>"
    )


def _boxes(page: Page) -> str:
    """Lessons, which have both a fill and an outline, cover the grid's lines."""
    paints = sorted(page.boxes.items(), key=lambda entry: "none" not in entry[0])
    return "".join(
        f'<path fill="{fill}" stroke="{stroke}" stroke-width="{weight}"'
        f' d="{"".join(map(_outline, rects))}"/>'
        for (fill, stroke, weight), rects in paints
    )


@lru_cache(maxsize=2048)
def _outline(rect: Rect) -> str:
    x, y, width, height = rect
    return f"M{x:.2f} {y:.2f}h{width:.2f}v{height:.2f}h{-width:.2f}z"


@lru_cache(maxsize=2048)
def _svg_text(text: Text) -> str:
    lines, size, bold, leading = text.paragraph
    anchor, share = _ANCHORS[text.align]
    look = f'x="{text.x + share * text.width:.1f}" font-size="{size:.2f}" fill="{text.colour}"'
    look += ' font-weight="700"' * bold + f' text-anchor="{anchor}"' * (anchor != "middle")
    first = text.y + size * (ASCENT + (leading - LEADING) / 2)
    return "".join(
        [
            f'<text y="{first + number * size * leading:.1f}" {look}>{escape(line)}</text>'
            for number, line in enumerate(lines)
            if line
        ]
    )


def as_html(page: Page) -> str:
    """To go with pdf.css. Its images still lack their `src`."""
    scale, (width, height) = ENLARGEMENT[page.paper], page.size

    def at(x: float, y: float, width: float) -> str:
        return f"left:{x * scale:.2f}pt;top:{y * scale:.2f}pt;width:{width * scale:.2f}pt"

    pictures = "".join(f'<img style="{at(*rect[:3])}">' for rect, _ in page.pictures)
    texts = "".join(
        f'<p class="{align}{" bold" * bold}" style="{at(x, y, room)};color:{colour};'
        f'font-size:{size * scale:.2f}pt{f";line-height:{leading:.3f}" * (leading != LEADING)}">'
        + escape("\n".join(lines))
        + "</p>"
        for x, y, room, (lines, size, bold, leading), align, colour in page.texts
    )
    return (
        f'<section class="{page.sheet}"><svg xmlns="http://www.w3.org/2000/svg"'
        f' viewBox="0 0 {width} {height}" width="{width * scale}pt" height="{height * scale}pt">'
        f"{_boxes(page)}</svg>{pictures}{texts}</section>"
    )
