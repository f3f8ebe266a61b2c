"""Reading a PDF back as a person does: by what is written where."""

from io import BytesIO
from typing import NamedTuple

from pypdf import PdfReader


class Words(NamedTuple):
    text: str
    x: float  # where the line starts, in points from the left
    y: float  # of its baseline, from the top


def lines_of(content):
    """For each page."""
    pages = []
    for page in PdfReader(BytesIO(content)).pages:
        found, height = [], float(page.mediabox.height)

        def visit(text, cm, tm, font, size, found=found, height=height):
            if text.strip():
                x, y = tm[4] * cm[0] + cm[4], tm[5] * cm[3] + cm[5]
                found.append(Words(text.strip(), x, height - y))

        page.extract_text(visitor_text=visit)
        pages.append(found)
    return pages
