"""A page as boxes, texts and pictures. Lengths are points on A4; A3 enlarges the whole page."""

from collections import defaultdict
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Literal, NamedTuple, TypeAlias

from timetabling.publishing.paper.lettering import Paragraph, Part, fit

SHORT_SIDE, LONG_SIDE = 595, 841
ENLARGEMENT = {"a4": 1.0, "a3": 1.414}
SMALLEST = 5.0  # points that can still be read on paper

Align: TypeAlias = Literal["left", "center", "right"]


class Rect(NamedTuple):
    x: float
    y: float
    width: float
    height: float

    @property
    def right(self) -> float:
        return self.x + self.width

    @property
    def bottom(self) -> float:
        return self.y + self.height

    def inset(self, across: float, down: float) -> "Rect":
        across, down = min(across, self.width / 4), min(down, self.height / 4)
        return Rect(self.x + across, self.y + down, self.width - 2 * across, self.height - 2 * down)


class Paint(NamedTuple):
    fill: str = "none"
    stroke: str = "none"
    weight: float = 0.5


class Text(NamedTuple):
    x: float
    y: float
    width: float
    paragraph: Paragraph
    align: Align
    colour: str


class Picture(NamedTuple):
    address: str  # a data URL
    width: int  # in pixels
    height: int


@dataclass
class Page:
    title: str
    paper: str
    landscape: bool
    boxes: dict[Paint, list[Rect]] = field(default_factory=lambda: defaultdict(list))
    texts: list[Text] = field(default_factory=list)
    pictures: list[tuple[Rect, Picture]] = field(default_factory=list)

    @property
    def size(self) -> tuple[int, int]:
        return (LONG_SIDE, SHORT_SIDE) if self.landscape else (SHORT_SIDE, LONG_SIDE)

    @property
    def sheet(self) -> str:
        """Its name in print.css."""
        return f"{self.paper}-{'landscape' if self.landscape else 'portrait'}"

    @property
    def smallest(self) -> float:
        return SMALLEST / ENLARGEMENT[self.paper]

    def box(self, rect: Rect, paint: Paint) -> None:
        self.boxes[paint].append(rect)

    def rule(self, x: float, y: float, width: float, colour: str, weight: float = 0.5) -> None:
        self.box(Rect(x, y - weight / 2, width, weight), Paint(colour))

    def write(
        self,
        rect: Rect,
        *parts: Part,
        size: float,
        colour: str,
        align: Align = "center",
    ) -> None:
        """Halfway down the box, and never outside it."""
        self.texts += _placed(rect, parts, size, self.smallest, align, colour)


@lru_cache(maxsize=4096)  # pages repeat their headings
def _placed(
    rect: Rect, parts: tuple[Part, ...], size: float, least: float, align: Align, colour: str
) -> tuple[Text, ...]:
    x, y, width, height = rect
    paragraphs, texts = fit(parts, width, height, size, least), []
    y += (height - sum([paragraph.height for paragraph in paragraphs])) / 2
    for paragraph in paragraphs:
        texts.append(Text(x, y, width, paragraph, align, colour))
        y += paragraph.height
    return tuple(texts)
