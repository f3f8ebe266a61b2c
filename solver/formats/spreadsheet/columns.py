"""What each column of a table holds: told from its header and its cells, or by the user."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from itertools import islice
from typing import Literal, TypeAlias, TypeVar, get_args

from solver.formats.spreadsheet.class_lists import looks_like_class
from solver.formats.spreadsheet.counts import counted, is_count, lessons_in
from solver.formats.spreadsheet.grid import Cell, Row, letter
from solver.formats.spreadsheet.tables import Block, is_heading
from solver.formats.spreadsheet.vocabulary import (
    ROLES,
    Role,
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

    def having(self, *roles: Role) -> list[Column]:
        return [column for column in self.columns if column.role in roles]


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
        aside = is_heading(row) or is_total(row[min(row)].text)
        for number, cell in row.items():
            if not aside and not is_nothing(cell.text):
                values.setdefault(number, []).append(cell.text)
    return values


def _column(key: str, block: Block, number: int, values: list[str]) -> Column:
    lower, upper = block.header.get(number), block.upper.get(number)
    head, role = lower or upper, None
    grouped = len({role_of(cell.text) for cell in block.header.values()} - {None}) < sum(
        role_of(cell.text) in ("teacher", "lessons") for cell in set(block.header.values())
    )
    if lower and lower.column != number and not values:
        head = None
    header, shift = head.text if head else "", ""
    # Text has no merges: a group's name stands over its first column only.
    over = block.upper.get(max((n for n in block.upper if n <= number), default=0))
    if lower and over and over != lower and not role_of(over.text):
        if grouped and role_of(header) in ("teacher", "lessons"):
            head, header = over, over.text
        elif shifts_in(over.text, alone=True) and not looks_like_class(over.text):
            shift = over.text
        elif looks_like_class(over.text) and re.fullmatch(r"\w", header):
            header = f"{over.text} {header}"
    if lower and upper and lower != upper and not looks_like_class(header):
        both = f"{upper.text} {header}"
        if role := role_of(both) or role_of(both, loosely=True):
            header = both
    role = role or role_of(header) or role_of(re.sub(r"\(.*?\)", "", header))
    if lower and lower.column != number and role and values:
        role = None if block.upper else role
    samples = tuple(islice(dict.fromkeys(values), 3))
    header = " ".join(header.split())
    return Column(
        f"{key}{letter(number)}", number, header, role or "ignore", samples, False, head, shift
    )


def _without_rivals(columns: list[Column], values: Mapping[int, list[str]]) -> list[Column]:
    """Applies the vaguer headers where no plain one has the role, and drops what only repeats."""
    taken = {column.role for column in columns}
    listed = "lessons" in taken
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
    roles = {column.role for column in columns}
    if roles >= set(NAMED) or not columns:
        return columns
    keyed = next((column for column in columns if column.role in NAMED), None)
    first = keyed or next(
        (c for c in columns if c.role == "ignore" and c.number in values), columns[0]
    )

    def is_across(column: Column) -> bool:
        cells = values.get(column.number, [])
        if (
            column == first
            or column.role != "ignore"
            or not column.head
            or is_remark(column.header)
        ):
            return False
        if _names_class(column) or _mostly(counted, cells) or _mostly(is_tick, cells):
            return True
        spare = "lessons" not in roles and "class" in roles and len(columns) > len(roles)
        return is_subject(column.header) or (spare and _mostly(is_count, cells))

    across = [column for column in columns if is_across(column)]
    if not across or (
        len(across) == 1
        and not _names_class(across[0])
        and len(roles & set(NAMED)) > 1
        and "lessons" in roles
    ):
        return columns
    inside = [
        name for c in across for text in values.get(c.number, []) for name, _ in counted(text)
    ]
    down = values.get(first.number, [])
    side: Role = first.role
    if len(roles & set(NAMED)) < 2:
        classes_across = _mostly(_names_class, across)
        if (
            not classes_across
            and _mostly(looks_like_class, down)
            and not _mostly(looks_like_class, inside)
        ):
            side = "class"
        elif side == "ignore" or (side == "class" and classes_across):
            by_teacher = _share(is_subject, [*inside, *(c.header for c in across)]) > _share(
                is_subject, down
            )
            side = "teacher" if by_teacher else "subject"
    known = {side, *(column.role for column in columns if column != first)}
    role: Role = "one_class"
    if "class" in known or (
        not _mostly(_names_class, across) and _mostly(looks_like_class, inside)
    ):
        teachers = _share(is_subject, inside) > _share(is_subject, [c.header for c in across])
        role = (
            "one_teacher"
            if "subject" in known or (teachers and "teacher" not in known)
            else "one_subject"
        )
    changed: dict[int, Role] = {column.number: role for column in across} | {first.number: side}
    changed |= {column.number: "ignore" for column in columns if column.role == "total"}
    return [replace(column, role=changed.get(column.number, column.role)) for column in columns]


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


def _names_class(column: Column) -> bool:
    return looks_like_class(column.header)


def _share(test: Callable[[_T], object], items: list[_T]) -> float:
    sample = items[:200]
    return sum(bool(test(item)) for item in sample) / len(sample) if sample else 0


def _mostly(test: Callable[[_T], object], items: list[_T]) -> bool:
    return _share(test, items) > 0.5
