"""Reading and writing a school and its timetable. A file's format is told from its content."""

from solver.errors import InputError
from solver.formats import json_format
from solver.formats.document import Document, Format, Written
from solver.formats.hop.reader import read_hop
from solver.formats.hop.writer import write_hop
from solver.formats.text import decode, first_character
from solver.formats.xml_tree import parse_xml
from solver.school import School, Timetable

__all__ = ["MAX_FILE_BYTES", "Document", "Format", "Written", "read", "write"]

MAX_FILE_BYTES = 32 * 2**20


def read(source: bytes) -> Document:
    """The validated content of a file, or an `InputError`."""
    if len(source) > MAX_FILE_BYTES:
        raise InputError("file_too_large", values={"most": MAX_FILE_BYTES // 2**20})
    match first_character(source):
        case "":
            raise InputError("empty_file", 1)
        case "<":
            return read_hop(parse_xml(decode(source)), source)
        case "{":
            return json_format.read_json(decode(source), source)
    raise InputError("unknown_format", 1)


def write(
    file_format: Format, school: School, timetable: Timetable, source: bytes | None = None
) -> Written:
    """A file's content. While `source` is HOP XML of this school, only its lessons are changed."""
    if file_format == "json":
        return Written(json_format.write_json(school, timetable))
    original = read(source) if source and first_character(source) == "<" else None
    return write_hop(school, timetable, original)
