"""Measuring text in the font that ships with Sineta, and fitting it into a box."""

import unicodedata
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

from django.contrib.staticfiles import finders

LEADING = 1.15  # a line's height, in ems
ASCENT = 0.905
_STRANGER = 1.1  # ems allowed for a letter that some other font will draw
_SHRINK = 0.92


class Part(NamedTuple):
    text: str
    bold: bool = False
    scale: float = 1  # of the block's size


class Paragraph(NamedTuple):
    lines: tuple[str, ...]
    size: float
    bold: bool
    leading: float = LEADING

    @property
    def height(self) -> float:
        return len(self.lines) * self.size * self.leading


def font_file(bold: bool) -> Path:
    return Path(str(finders.find(f"fonts/LiberationSans-{'Bold' if bold else 'Regular'}.ttf")))


@cache
def _advances(bold: bool) -> dict[str, float]:
    from fontTools.ttLib import TTFont  # slow to import, and most processes never print

    with TTFont(font_file(bold)) as font:
        metrics, em = font["hmtx"], font["head"].unitsPerEm
        return {chr(code): metrics[name][0] / em for code, name in font.getBestCmap().items()}


@lru_cache(maxsize=8192)
def ems(text: str, bold: bool = False) -> float:
    known = _advances(bold)
    return sum(known.get(each, 0 if unicodedata.combining(each) else _STRANGER) for each in text)


def wrap(text: str, room: float, bold: bool = False) -> tuple[str, ...]:
    """Lines of at most `room` ems. Only a word that is longer than a line is cut."""
    lines: list[str] = []
    space, used = ems(" "), room
    for word in filter(None, text.split(" ") if text.isprintable() else text.split()):
        width = ems(word, bold)
        if lines and used + space + width <= room:
            lines[-1] += f" {word}"
            used += space + width
            continue
        while width > room and len(word) > 1:
            head = _head(word, room, bold) or word[0]
            lines.append(head)
            word = word[len(head) :]
            width = ems(word, bold)
        lines.append(word)
        used = width
    return tuple(lines)


def _head(text: str, room: float, bold: bool) -> str:
    for length, letter in enumerate(text):
        room -= ems(letter, bold)
        if room < 0:
            return text[:length]
    return text


def shortened(text: str, room: float, bold: bool = False) -> str:
    """The last word stays if it can, because long names often differ only there."""
    if ems(text, bold) <= room:
        return text
    ending = "… " + text.rpartition(" ")[2]
    ending = ending if ems(ending, bold) < 0.75 * room else "…"
    return _head(text, room - ems(ending, bold), bold).rstrip(" ,·") + ending


@lru_cache(maxsize=4096)
def fit(
    parts: tuple[Part, ...], width: float, height: float, size: float, least: float
) -> tuple[Paragraph, ...]:
    """The parts one below the other, shrunk down to `least`, and only then cut short."""
    parts = tuple(part for part in parts if part.text.strip())
    if not parts:
        return ()
    least = min(least, size, height / LEADING / parts[0].scale)
    longest = max(ems(word, p.bold) * p.scale for p in parts for word in p.text.split())
    size = max(least, min(size, width / (longest + 0.01)))
    while True:
        found = tuple(
            Paragraph(wrap(p.text, width / (size * p.scale), p.bold), size * p.scale, p.bold)
            for p in parts
        )
        if sum(paragraph.height for paragraph in found) <= height + 0.01:
            return found
        if size <= least:
            return _cut(found, width, height)
        size = max(least, size * _SHRINK)


def _cut(paragraphs: tuple[Paragraph, ...], width: float, height: float) -> tuple[Paragraph, ...]:
    """Lines are dealt out in turns, so that a long first part leaves room for the others."""
    shares = [0] * len(paragraphs)
    for turn in range(max(len(each.lines) for each in paragraphs)):
        for number, (lines, size, *_) in enumerate(paragraphs):
            if turn < len(lines) and size * LEADING <= height + 0.01:
                shares[number] += 1
                height -= size * LEADING
    return tuple(
        Paragraph(
            (*lines[: n - 1], shortened(" ".join(lines[n - 1 :]), width / size, bold)), size, bold
        )
        for n, (lines, size, bold, _) in zip(shares, paragraphs, strict=True)
        if n
    )
