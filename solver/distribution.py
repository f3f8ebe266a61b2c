"""How a contract's lessons are spread over the week, and the short notation for it.

`4`, `2+1` and `(2+1)` are required blocks, `(4)` and `(2 1)` suggested ones, and `^2`, alone or
after the blocks, is a daily limit.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

_NUMBER = r"[1-9][0-9]{0,3}"
_NOTATION = re.compile(
    rf"""(?:
        (?P<required> {_NUMBER} (?:\+{_NUMBER})* | \( {_NUMBER} (?:\+{_NUMBER})+ \) )
        | (?P<suggested> \( {_NUMBER} (?:[ ]{_NUMBER})* \) )
    )?
    (?: \^ (?P<limit> {_NUMBER} ) )?""",
    re.VERBOSE,
)


class Distribution(NamedTuple):
    blocks: tuple[int, ...] = ()  # largest first
    required: bool = False
    daily_limit: int | None = None


def parse(text: str) -> Distribution:
    """Raises `ValueError` for anything but the notation. An empty text asks for nothing."""
    compact = re.sub(r" ?([()+^]) ?", r"\1", " ".join(text.split()))
    found = _NOTATION.fullmatch(compact)
    if not found:
        raise ValueError(f"not a distribution: {text!r}")
    sizes = re.findall(_NUMBER, found["required"] or found["suggested"] or "")
    return Distribution(
        blocks=tuple(sorted(map(int, sizes), reverse=True)),
        required=bool(found["required"]),
        daily_limit=int(found["limit"]) if found["limit"] else None,
    )


def notation(distribution: Distribution) -> str:
    blocks, required, limit = distribution
    text = ("+" if required else " ").join(map(str, blocks))
    if blocks and not required:
        text = f"({text})"
    return f"{text}^{limit}" if limit else text


def patterns(lessons: int, days: int, longest: int) -> Iterator[tuple[int, ...]]:
    """Every way to give the lessons in one block a day, those with the shortest blocks first."""
    if lessons == 0:
        yield ()
    for size in range(1, min(lessons, longest) + 1):
        if size * days >= lessons:
            yield from ((size, *rest) for rest in patterns(lessons - size, days - 1, size))


def refit(blocks: tuple[int, ...], lessons: int, days: int) -> tuple[int, ...]:
    """Blocks as long as the longest of these, for another number of lessons.

    There are none if they would need more days than the week has.
    """
    if not blocks or sum(blocks) == lessons:
        return blocks
    whole, rest = divmod(lessons, max(blocks))
    refitted = (max(blocks),) * whole + ((rest,) if rest else ())
    return refitted if len(refitted) <= days else ()
