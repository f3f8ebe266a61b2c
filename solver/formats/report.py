"""What came in from another program's file, and what did not."""

from collections.abc import Mapping
from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class LeftOut:
    kind: str  # as the file calls it
    reason: str
    names: tuple[str, ...] = ()  # of whom and what it speaks
    line: int | None = None
    active: bool = True
    required: bool = True


@dataclass(frozen=True, kw_only=True)
class ImportReport:
    counts: Mapping[str, int]
    left_out: tuple[LeftOut, ...] = ()

    @property
    def faithful(self) -> bool:
        """Whether a timetable for the imported school is one for the file too."""
        return not any(each.active for each in self.left_out)
