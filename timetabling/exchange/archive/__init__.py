"""A whole school as one file, which another installation can import. See docs/archive.md."""

from timetabling.exchange.archive.container import is_archive
from timetabling.exchange.archive.errors import ArchiveError, only_as_new_school
from timetabling.exchange.archive.importing import import_school

__all__ = ["ArchiveError", "import_school", "is_archive", "only_as_new_school"]
