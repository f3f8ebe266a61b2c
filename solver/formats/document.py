"""What reading and writing a file give back."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple, TypeAlias

from solver.errors import Note
from solver.formats.details import Details
from solver.formats.report import ImportReport
from solver.school import School, Timetable

Format: TypeAlias = Literal["hop", "fet", "json", "spreadsheet", "workbook", "csv"]


@dataclass(frozen=True, kw_only=True)
class Document:
    school: School
    timetable: Timetable
    notes: tuple[Note, ...] = ()
    source: bytes  # the file as it was read, which `write` can patch
    format: Format
    details: Details = field(default_factory=Details)
    language: str = "en"  # of a workbook's headings
    report: ImportReport | None = None  # of a FET file


class Written(NamedTuple):
    data: bytes
    notes: tuple[Note, ...] = ()  # what the format could not express
