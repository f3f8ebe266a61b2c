"""What each column of a table holds: told from its header and its cells, or by the user."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import Literal, TypeAlias, TypeVar, get_args

from solver.formats.spreadsheet.class_lists import looks_like_class
from solver.formats.spreadsheet.counts import counted, is_count, lessons_in
from solver.formats.spreadsheet.grid import Cell, Row, distinct, letter
from solver.formats.spreadsheet.tables import Block, is_heading
from solver.formats.spreadsheet.vocabulary import (
    ROLES,
    Role,
    any_role_of,
    is_nothing,
    is_remark,
    is_subject,
    is_tick,
    is_total,
    role_of,
    shifts_in,
)

_T = TypeVar("_T")
Mode: TypeAlias = Literal["read", "headless", "skip"]
MODES: tuple[Mode, ...] = get_args(Mode)
ACROSS: Mapping[Role, Role] = {
    "one_class": "class",
    "one_subject": "subject",
    "one_teacher": "teacher",
}
NAMED: tuple[Role, ...] = ("teacher", "subject", "class")


@dataclass(frozen=True)
class Column:
    id: str
    number: int
    header: str
    role: Role
    samples: tuple[str, ...]
    guessed: bool = False  # from its cells, since the header says nothing
    head: Cell | None = None
    shift: str = ""  # named above it

    @property
    def letter(self) -> str:
        return letter(self.number)


@dataclass(frozen=True, eq=False)
class Table:
    id: str
    sheet: str
    row: int
    mode: Mode
    columns: tuple[Column, ...]
    block: Block
    _having: dict[tuple[Role, ...], list[Column]] = field(default_factory=dict, init=False)

    def having(self, *roles: Role) -> list[Column]:
        if roles not in self._having:
            self._having[roles] = [column for column in self.columns if column.role in roles]
        return self._having[roles]


def table_of(block: Block, sheet_number: int, corrections: Mapping[str, str]) -> Table:
    key = f"s{sheet_number}r{block.row}"
    chosen = next((mode for mode in MODES if mode == corrections.get(key)), None)
    mode: Mode = chosen or ("read" if block.header or not _starts_with_data(block) else "headless")
    recognised = bool(block.header)
    if mode == "headless" and block.header:
        block = replace(block, upper={}, header={}, body={block.row: block.header} | block.body)
    elif mode == "read" and not block.header:
        body = dict(block.body)
        block = replace(block, header=body.pop(block.row), body=body)
    values = _values(block.body.values())
    columns = [
        _column(key, block, number, values.get(number, []))
        for number in sorted({*block.header, *values})
    ]
    columns = _as_matrix(_without_rivals(columns, values), values)
    columns = _with_guesses(columns, values)
    corrected = {c.id: role for c in columns for role in ROLES if corrections.get(c.id) == role}
    columns = [
        replace(c, role=corrected[c.id], guessed=False) if c.id in corrected else c for c in columns
    ]
    if not chosen and not corrected and not _holds_contracts(columns, recognised):
        mode = "skip"
    return Table(key, block.sheet.name, block.row, mode, tuple(columns), block)


def _starts_with_data(block: Block) -> bool:
    return any(is_count(cell.text) for cell in block.body[block.row].values())


def _values(rows: Iterable[Row]) -> dict[int, list[str]]:
    values: dict[int, list[str]] = {}
    for row in rows:
        first, *others = (cell.text for cell in distinct(row))
        aside = is_heading(row) or (is_total(first) and all(map(is_count, others)))
        for number, cell in row.items():
            if not aside and not is_nothing(cell.text):
                values.setdefault(number, []).append(cell.text)
    return values


def _column(key: str, block: Block, number: int, values: list[str]) -> Column:
    lower, upper = block.header.get(number), block.upper.get(number)
    head = None if lower and lower.column != number and not values else lower or upper
    header, shift = head.text if head else "", ""
    # Text has no merges: a group's name stands over its first column only.
    over = block.upper.get(max((n for n in block.upper if n <= number), default=0))
    if lower and over and over != lower and not role_of(over.text):
        role = any_role_of(header)
        if role in ("teacher", "lessons") and _is_repeated(role, block.header):
            head, header = over, over.text
        elif shifts_in(over.text, alone=True) and not looks_like_class(over.text):
            shift = over.text
        elif looks_like_class(over.text) and re.fullmatch(r"\w", header):
            header = f"{over.text} {header}"
    if upper and upper != head and any_role_of(both := f"{upper.text} {header}"):
        header = both
    return Column(
        id=f"{key}{letter(number)}",
        number=number,
        header=" ".join(header.split()),
        role=role_of(header) or role_of(re.sub(r"\(.*?\)", "", header).strip()) or "ignore",
        samples=tuple(islice(dict.fromkeys(values), 3)),
        head=head,
        shift=shift,
    )


def _is_repeated(role: Role | None, header: Row) -> bool:
    return sum(any_role_of(cell.text) == role for cell in set(header.values())) > 1


def _without_rivals(columns: list[Column], values: Mapping[int, list[str]]) -> list[Column]:
    """Applies the vaguer headers where no plain one has the role, and drops what only repeats."""
    taken = {column.role for column in columns}
    listed = "lessons" in taken
    per_class = [
        c for c in columns if c.role == "lessons" and re.search("(?i)turma|class", c.header)
    ]
    settled = []
    for column in columns:
        role, cells = column.role, values.get(column.number, [])
        if role == "ignore":
            numbered = role_of(re.sub(r"\d+[º°ª]?", "", column.header))
            if (loose := role_of(column.header, loosely=True)) and loose not in taken:
                role = loose
            elif numbered == "teacher" and not _mostly(counted, cells):
                role = "teacher"
            elif (
                numbered == "class"
                and listed
                and _mostly(looks_like_class, cells)
                and not _mostly(counted, cells)
            ):
                role = "class"
        if role == "lessons" and per_class and column not in per_class:
            role = "ignore"
        if role == "grade" and _mostly(lambda text: re.fullmatch(r"20\d\d", text), cells):
            role = "ignore"
        settled.append(replace(column, role=role))
    roles = {column.role for column in settled}
    instead: dict[Role, Role] = {}
    if "lessons" in roles:
        instead["total"] = "ignore"
    if "class" not in roles and not any(looks_like_class(c.header) for c in settled):
        instead["grade"] = "class"
    return [replace(column, role=instead.get(column.role, column.role)) for column in settled]


def _as_matrix(columns: list[Column], values: Mapping[int, list[str]]) -> list[Column]:
    """Finds the columns that each belong to a class, a subject or a teacher."""
    roles = {column.role for column in columns}
    spare = [column for column in columns if column.role == "ignore"]
    if roles >= set(NAMED) or not spare:
        return columns
    keys = [column for column in columns if column.role in NAMED]
    side = (keys or [column for column in spare if column.number in values] or spare)[0]
    across = [c for c in spare if c != side and _is_across(c, values.get(c.number, []), roles)]
    list_like = len(keys) > 1 and "lessons" in roles and len(across) == 1
    if not across or (list_like and not looks_like_class(across[0].header)):
        return columns

    heads, down = [column.header for column in across], values.get(side.number, [])
    inside = [
        name for c in across for text in values.get(c.number, [])[:50] for name, _ in counted(text)
    ]
    side_role = side.role if len(keys) > 1 else _side_role(side.role, down, heads, inside)
    known = {side_role, *(column.role for column in keys[1:])}
    classes_inside = _mostly(looks_like_class, inside) and not _mostly(looks_like_class, heads)
    subjects_inside = _share(is_subject, inside) > _share(is_subject, heads)
    role: Role = "one_subject"
    if "class" not in known and not classes_inside:
        role = "one_class"
    elif "subject" in known or (subjects_inside and "teacher" not in known):
        role = "one_teacher"
    changed: dict[int, Role] = {c.number: role for c in across} | {side.number: side_role}
    changed |= {column.number: "ignore" for column in columns if column.role == "total"}
    return [replace(column, role=changed.get(column.number, column.role)) for column in columns]


def _is_across(column: Column, cells: list[str], roles: set[Role]) -> bool:
    if is_remark(column.header):
        return False
    if _mostly(counted, cells) and not _mostly(
        lambda text: text[0].isdigit() and "(" not in text, cells
    ):
        return True
    numbers = "class" in roles and "lessons" not in roles and _mostly(is_count, cells)
    named = looks_like_class(column.header) or is_subject(column.header)
    return bool(column.head) and (named or numbers or _mostly(is_tick, cells))


def _side_role(corner: Role, down: list[str], heads: list[str], inside: list[str]) -> Role:
    """What runs down a matrix's side. Its corner may be empty, or name the top row instead."""
    classes_on_top = _mostly(looks_like_class, heads)
    if _mostly(looks_like_class, down) and not (
        classes_on_top or _mostly(looks_like_class, inside)
    ):
        return "class"
    if corner == "ignore" or (corner == "class" and classes_on_top):
        elsewhere = max(_share(is_subject, inside), _share(is_subject, heads))
        return "teacher" if elsewhere > _share(is_subject, down) else "subject"
    subjects_down, subjects_on_top = _mostly(is_subject, down), _mostly(is_subject, heads)
    if corner != "class" and not classes_on_top and subjects_down != subjects_on_top:
        return "subject" if subjects_down else "teacher"
    return corner


def _with_guesses(columns: list[Column], values: Mapping[int, list[str]]) -> list[Column]:
    """Gives a missing role to the only spare column whose cells fit it."""
    if any(column.role in ACROSS for column in columns):
        return columns

    def is_name(text: str) -> bool:
        return text[0].isalpha() and not looks_like_class(text) and not shifts_in(text)

    fits: dict[Role, Callable[[list[str]], bool]] = {
        "lessons": lambda cells: _mostly(lambda text: 0 < sum(lessons_in(text) or ()) <= 12, cells),
        "class": lambda cells: _mostly(looks_like_class, cells),
        "shift": lambda cells: _mostly(shifts_in, cells),
        "subject": lambda cells: _share(is_subject, cells) > 0.3,
        "teacher": lambda cells: _mostly(is_name, cells),
    }
    for role, fit in fits.items():
        roles = {column.role for column in columns}
        spare = [
            c
            for c in columns
            if c.role == "ignore" and not is_remark(c.header) and not role_of(c.header)
        ]
        found = [column for column in spare if fit(values.get(column.number, []))]
        if role not in roles and len(found) == 1 and not (role == "lessons" and "total" in roles):
            columns = [replace(c, role=role, guessed=True) if c in found else c for c in columns]
    return columns


def _holds_contracts(columns: list[Column], recognised: bool) -> bool:
    """Not a list of teachers and their loads, nor a page of instructions."""
    roles = {ACROSS.get(column.role, column.role) for column in columns}
    if not recognised:
        return roles >= {*NAMED, "lessons"}
    return len(roles & set(NAMED)) > 1


def _share(test: Callable[[_T], object], items: list[_T]) -> float:
    sample = items[:200]
    return sum(bool(test(item)) for item in sample) / len(sample) if sample else 0


def _mostly(test: Callable[[_T], object], items: list[_T]) -> bool:
    return _share(test, items) > 0.5
