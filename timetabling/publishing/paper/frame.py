"""What every page has around its content: the school, the standing, a legend and a footer."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from timetabling.publishing.paper.inks import WHITE, Inks
from timetabling.publishing.paper.lettering import Part, ems, shortened
from timetabling.publishing.paper.page import Page, Paint, Picture, Rect

MARGIN = 28
_HEAD, _HEAD_WITH_CODE = 44, 62
_FOOT = 11
_LEGEND_SIZE, _LEGEND_LINES = 7.5, 4
_LONGEST_KEY = 24  # ems


class Key(NamedTuple):
    """An entry of a legend."""

    text: str
    swatch: Paint | None = None


class Code(NamedTuple):
    picture: Picture
    caption: str


@dataclass(frozen=True)
class Frame:
    paper: str
    inks: Inks
    school: str
    standing: str  # the term, and from when the timetable holds
    warning: str  # such as "Draft"
    footer: str
    logo: Picture | None

    def page(
        self,
        title: str,
        *,
        landscape: bool,
        legend: Sequence[Key] = (),
        note: str = "",
        code: Code | None = None,
    ) -> tuple[Page, Rect]:
        """A new page, and the room that is left on it."""
        page = Page(title, self.paper, landscape)
        whole = Rect(0, 0, *page.size).inset(MARGIN, MARGIN)
        head = whole._replace(height=_HEAD_WITH_CODE if code else _HEAD)
        self._head(page, head, code)
        foot = Rect(whole.x, whole.bottom - _FOOT, whole.width, _FOOT)
        footer = Part(" · ".join(filter(None, (note, self.footer))))
        page.write(foot, footer, size=7.5, colour=self.inks.muted, align="right")
        top, bottom = head.bottom + 10, self._legend(page, foot, legend) - 5
        return page, Rect(whole.x, top, whole.width, bottom - top)

    def _head(self, page: Page, head: Rect, code: Code | None) -> None:
        inks, left, right = self.inks, head.x, head.right
        page.rule(head.x, head.bottom + 4, head.width, inks.accent, 1.5)
        if logo := self.logo:
            scale = min(_HEAD / logo.height, 2 * _HEAD / logo.width)
            width, height = logo.width * scale, logo.height * scale
            place = Rect(left, head.y + (head.height - height) / 2, width, height)
            page.pictures.append((place, logo))
            left += width + 10
        beside: list[tuple[Rect, Part, float, str]] = []
        if code:
            right -= head.height
            page.pictures.append((Rect(right, head.y, head.height, head.height), code.picture))
            right -= 56
            beside.append((Rect(right, head.y, 54, head.height), Part(code.caption), 7, inks.muted))
        if self.warning:
            word = self.warning.upper()
            width = ems(word, True) * 12 + 16
            right -= width + 4
            badge = Rect(right, head.y + head.height / 2 - 11, width, 22)
            page.box(badge, Paint(inks.warning))
            beside.append((badge, Part(word, True), 12, WHITE))

        width, top = right - left - 10, head.y + (head.height - _HEAD) / 2
        title = Rect(left, top, width, 26)
        page.write(title, Part(page.title, True), size=22, colour=inks.text, align="left")
        below = Part(f"{self.school} · {self.standing}")
        page.write(Rect(left, top + 26, width, 18), below, size=11, colour=inks.text, align="left")
        for place, part, size, colour in beside:
            page.write(place, part, size=size, colour=colour)

    def _legend(self, page: Page, foot: Rect, legend: Sequence[Key]) -> float:
        """Above the footer. Returns where it starts."""
        size = _LEGEND_SIZE
        while len(lines := _lines(legend, foot.width / size)) > _LEGEND_LINES:
            if size * 0.9 < page.smallest:
                break
            size *= 0.9
        step = 1.5 * size
        top = foot.y - step * len(lines)
        for number, line in enumerate(lines):
            y = top + number * step
            for start, (text, swatch) in line:
                x = foot.x + start * size
                if swatch:
                    page.box(Rect(x, y + 0.25 * size, 1.2 * size, size), swatch)
                    x += 1.6 * size
                place = Rect(x, y, (ems(text) + 0.1) * size, step)
                page.write(place, Part(text), size=size, colour=self.inks.text, align="left")
        return top


def _lines(legend: Sequence[Key], room: float) -> list[list[tuple[float, Key]]]:
    """Each entry with where it starts, in ems."""
    lines: list[list[tuple[float, Key]]] = []
    used = room
    for text, swatch in legend:
        key = Key(shortened(text, _LONGEST_KEY), swatch)
        width = ems(key.text) + (1.6 if swatch else 0)
        if used + width > room:
            lines.append([])
            used = 0
        lines[-1].append((used, key))
        used += width + 1.4
    return lines
