"""What reading and writing a file give back."""

from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

from solver.errors import Note
from solver.school import School, Timetable

Format: TypeAlias = Literal["hop", "json"]


@dataclass(frozen=True, kw_only=True)
class Document:
    school: School
    timetable: Timetable
    notes: tuple[Note, ...] = ()
    source: bytes  # the file as it was read, which `write` can patch
    format: Format


class Written(NamedTuple):
    data: bytes
    notes: tuple[Note, ...] = ()  # what the format could not express
