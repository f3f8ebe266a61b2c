"""The printed timetable, a page for each class or teacher: the same for PDF and browser."""

from dataclasses import dataclass

from django.utils.text import slugify
from django.utils.translation import gettext

from solver.school import Ref, RefKind
from timetabling.timetables.lessons import owners
from timetabling.timetables.models import Timetable
from timetabling.timetables.shown import as_draft, as_published, as_saved
from timetabling.timetables.week_grid import WeekGrid, week_grid

_NAME_PART = 50  # characters of the school's name, and of the title, in a file's name


@dataclass(frozen=True)
class Document:
    timetable: Timetable
    title: str
    grids: list[WeekGrid]

    @property
    def file_name(self) -> str:
        """Only letters, digits, hyphens and underscores, whatever the names hold."""
        parts = (self.timetable.term.school.name, self.title)
        stem = slugify(" ".join(slugify(part)[:_NAME_PART] for part in parts))
        return f"{stem or 'sineta'}.pdf"


def document(timetable: Timetable, kind: str, key: str, *, draft: bool) -> Document:
    """An empty key means all who have lessons. Raises KeyError for one that the school lacks."""
    if timetable.valid_from:
        lessons = as_published(timetable)
    else:
        lessons = (as_draft(timetable) if draft else as_saved(timetable)).lessons
    owner_kind: RefKind = "class" if kind == "class" else "teacher"
    if key:
        grid = week_grid(lessons, Ref(owner_kind, key))
        return Document(timetable, grid.name, [grid])
    everyone = (Ref(owner_kind, key) for key in owners(lessons.school, owner_kind))
    return Document(
        timetable,
        gettext("All classes") if kind == "class" else gettext("All teachers"),
        [week_grid(lessons, owner) for owner in everyone if lessons.contracts_of(owner)],
    )
