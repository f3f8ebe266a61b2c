"""The colours of a page. Without colour, lines and words carry all that colour would."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from django.contrib.staticfiles import finders

from timetabling.publishing.paper.page import Paint

WHITE, BLACK = "#fff", "#000"
_SUBJECT = re.compile(r"\.([\w-]+) \{ background: (#\w+);.*--edge: (#\w+);")


@dataclass(frozen=True)
class Inks:
    coloured: bool
    text: str
    muted: str
    accent: str
    line: str
    band: str  # behind headings and breaks
    warning: str
    unavailable: Paint
    undesired: Paint
    lessons: Mapping[str, Paint]  # by `Lesson.colour`

    @property
    def empty(self) -> Paint:
        return Paint("none", self.line, 0.4)


@cache
def inks(coloured: bool) -> Inks:
    on_screen = _SUBJECT.findall(Path(str(finders.find("css/subjects.css"))).read_text("utf-8"))
    if coloured:
        return Inks(
            coloured=True,
            text="#1c2529",
            muted="#4a575d",
            accent="#0f6b66",
            line="#c5cdd0",
            band="#eaf1f0",
            warning="#b3261e",
            unavailable=Paint("#d3d9dc", "#a5b0b5", 0.4),
            undesired=Paint("#fdf0c4", "#a5b0b5", 0.4),
            lessons={name: Paint(fill, edge, 0.6) for name, fill, edge in on_screen},
        )
    return Inks(
        coloured=False,
        text=BLACK,
        muted=BLACK,
        accent=BLACK,
        line="#999",
        band="#eee",
        warning=BLACK,
        unavailable=Paint("#ccc", "#999", 0.4),
        undesired=Paint(WHITE, "#999", 0.4),
        lessons={
            name: Paint("#f2f2f2" if name == "no-class" else WHITE, BLACK, 0.7)
            for name, _, _ in on_screen
        },
    )
