"""What a term holds that the solver has no use for."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from solver.errors import Note


@dataclass(frozen=True, kw_only=True)
class CalendarDay:
    key: str
    date: date
    name: str = ""
    follows_day: int | None = None  # None: there are no lessons


@dataclass(frozen=True, kw_only=True)
class Details:
    name: str = ""
    starts_on: date | None = None
    ends_on: date | None = None
    calendar: tuple[CalendarDay, ...] = ()
    # More fields of the school's items, by kind and key. An unset field is absent.
    fields: Mapping[tuple[str, str], Mapping[str, Any]] = field(default_factory=dict)

    def having(self, name: str) -> list[str]:
        """The keys of the items that have this field."""
        return [key for (_, key), fields in self.fields.items() if name in fields]

    def losses(self) -> tuple[Note, ...]:
        """What a format that holds only the school leaves out."""
        names = {name for fields in self.fields.values() for name in fields}
        names.discard("planning_time")  # goes without saying beside `planning_share`
        held = {"dates": self.starts_on or self.ends_on, "calendar": self.calendar}
        lost = (*(name for name, found in held.items() if found), *sorted(names))
        return tuple(Note(f"left_out_{name}") for name in lost)
