"""What an import adds, changes and removes, in words, read from the rows before and after."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from django.utils.formats import date_format
from django.utils.translation import gettext

from solver.distribution import Distribution, notation
from timetabling.schools.editing import Rehearsal
from timetabling.schools.editing.snapshot import REFERENCES, TERM, Snapshot
from timetabling.schools.models import Link
from timetabling.schools.store.rows import TABLES
from timetabling.wording import N_
from timetabling.wording.rules import rule_name
from timetabling.wording.week import day_name, shift_name

# In the order shown. A table that is not listed here comes last, as "Other".
_TITLES = {
    "contract": N_("Contracts"),
    "teacher": N_("Teachers"),
    "schoolclass": N_("Classes"),
    "subject": N_("Subjects"),
    "resource": N_("Resources"),
    "group": N_("Groups"),
    "grade": N_("Grades"),
    "rule": N_("Rules"),
    TERM: N_("Week and dates"),
    "bell": N_("Bells"),
    "calendarday": N_("Calendar"),
}
# By column, or by the table of links. Any other is told as "Other details".
_ASPECTS = {
    "name": N_("Name"),
    "short_name": N_("Short name"),
    "email": N_("E-mail"),
    "lessons": N_("Lessons a week"),
    "quantity": N_("Quantity"),
    "blocks": N_("Distribution"),
    "fixed": N_("Fixed lessons"),
    "unavailable": N_("Unavailable periods"),
    "undesired": N_("Undesired periods"),
    "times": N_("Periods with clock times"),
    "breaks": N_("Breaks"),
    "days": N_("Days"),
    "shifts": N_("Shifts"),
    "subject_id": N_("Subject"),
    "grade_id": N_("Grade"),
    "contractteacher": N_("Teachers"),
    "contractclass": N_("Classes"),
    "contractgroup": N_("Groups"),
    "contractresource": N_("Resources"),
    "teachersubject": N_("Subjects"),
    "ruletarget": N_("Applies to"),
}
_UNSEEN = ("key", "position", "term_id", "person_id", "blocks_required")
_NOTHING = "—"


@dataclass(frozen=True)
class Aspect:
    label: str
    before: str = ""
    after: str = ""


@dataclass(frozen=True)
class Line:
    name: str
    lessons: int | None = None
    aspects: Sequence[Aspect] = ()


@dataclass
class Section:
    table: str
    title: str
    added: list[Line] = field(default_factory=list)
    changed: list[Line] = field(default_factory=list)
    removed: list[Line] = field(default_factory=list)
    kept: int = 0


def changes_of(rehearsal: Rehearsal) -> list[Section]:
    """Only the kinds of item in which something happens."""
    before, after = _Items(rehearsal.before), _Items(rehearsal.after)
    tables = (name for name, table in TABLES.items() if not issubclass(table, Link))
    sections = []
    for table in dict.fromkeys((*_TITLES, *tables)):
        section = Section(table, gettext(_TITLES.get(table, N_("Other"))))
        old, new = before.rows[table], after.rows[table]
        section.removed = [before.line(table, pk) for pk in old if pk not in new]
        for pk in new:
            if pk not in old:
                section.added.append(after.line(table, pk))
            elif aspects := list(dict.fromkeys(_differences(table, pk, before, after))):
                section.changed.append(Line(before.name(table, pk), aspects=aspects))
            else:
                section.kept += 1
        if section.added or section.changed or section.removed:
            sections.append(section)
    return sections


def _differences(table: str, pk: int, before: "_Items", after: "_Items") -> Iterator[Aspect]:
    old, new = before.values(table, pk), after.values(table, pk)
    for aspect in dict.fromkeys((*old, *new)):
        if old.get(aspect) == new.get(aspect):
            continue
        if aspect not in _ASPECTS:
            yield Aspect(gettext("Other details"))
            continue
        was, now = before.worded(table, pk, aspect), after.worded(table, pk, aspect)
        if was != now:
            yield Aspect(gettext(_ASPECTS[aspect]), was, now)
        elif (table, aspect) != ("schoolclass", "shifts"):  # only renumbered by a new shift
            yield Aspect(gettext(_ASPECTS[aspect]))


class _Items:
    """A snapshot's items, each with its links."""

    def __init__(self, snapshot: Snapshot) -> None:
        self.rows, self._week = snapshot.rows, snapshot.week
        self._links: dict[tuple[str, int], dict[str, list[Any]]] = defaultdict(dict)
        for name, table in TABLES.items():
            if issubclass(table, Link):
                column = f"{table.owner_field}_id"
                for row in self.rows[name].values():
                    link = {k: v for k, v in row.items() if k not in (column, "position")}
                    owner = REFERENCES[name][column], row[column]
                    self._links[owner].setdefault(name, []).append(link)

    def values(self, table: str, pk: int) -> dict[str, Any]:
        row = self.rows[table][pk]
        values = {column: value for column, value in row.items() if column not in _UNSEEN}
        if "blocks" in row:
            values["blocks"] = notation(Distribution(row["blocks"], row["blocks_required"]))
        return values | self._links[table, pk]

    def line(self, table: str, pk: int) -> Line:
        return Line(self.name(table, pk), self.rows[table][pk].get("lessons"))

    def name(self, table: str, pk: int) -> str:
        row = self.rows[table][pk]
        match table:
            case "contract":
                links = ("contractclass", "contractgroup", "contractteacher")
                parts = (self._linked(table, pk, name) for name in links)
                return " · ".join([self.name("subject", row["subject_id"]), *filter(None, parts)])
            case "rule":
                parts = (each for each in [self._linked(table, pk, "ruletarget")] if each)
                return " · ".join([rule_name(row["kind"], gettext), *parts])
            case "calendarday":
                return f"{date_format(row['date'], 'SHORT_DATE_FORMAT')} {row['name']}".strip()
        return str(row.get("name") or _NOTHING)

    def worded(self, table: str, pk: int, aspect: str) -> str:
        value, week = self.values(table, pk).get(aspect), self._week
        if aspect in TABLES:
            return self._linked(table, pk, aspect) or _NOTHING
        if aspect == "days":
            return ", ".join(day_name(week, n, gettext, short=True) for n in range(len(week.days)))
        if aspect == "shifts" and table == TERM:
            shifts = enumerate(week.shifts)
            return ", ".join(f"{shift_name(week, n, gettext)} ({s.periods})" for n, s in shifts)
        if aspect == "shifts":
            numbers = range(len(week.shifts)) if value is None else value
            return ", ".join(shift_name(week, n, gettext) for n in numbers) or _NOTHING
        if value is None or value == "":
            return _NOTHING
        if target := REFERENCES.get(table, {}).get(aspect):
            return self.name(target, value)
        return str(len(value) if isinstance(value, list) else value)

    def _linked(self, table: str, pk: int, links: str) -> str:
        # In a spreadsheet, `71, 72` would mean a contract each.
        return (" + " if links == "contractclass" else ", ").join(
            self._far_end(links, link) for link in self._links[table, pk].get(links, [])
        )

    def _far_end(self, links: str, link: dict[str, Any]) -> str:
        ends = (self.name(t, link[c]) for c, t in REFERENCES[links].items() if link.get(c))
        name: str = next(ends, link.get("tag") or _NOTHING)
        return f"{name} #{link['block']}" if link.get("block") else name
