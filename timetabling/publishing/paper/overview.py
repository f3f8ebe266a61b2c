"""The whole school on one sheet for each shift: a row for each class or teacher."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from django.utils.translation import gettext

from solver.school import Bell, Break, Ref, RefKind, School, Slot
from timetabling.entry.roster.short_names import subject_short_names, teacher_short_names
from timetabling.publishing.paper.blocks import Block, blocks, shares
from timetabling.publishing.paper.frame import Frame, Key
from timetabling.publishing.paper.inks import Inks
from timetabling.publishing.paper.lettering import LEADING, Part, ems
from timetabling.publishing.paper.page import ENLARGEMENT, Page, Paint, Rect
from timetabling.timetables.lessons import Lesson, Lessons, has_pupils, owners
from timetabling.wording.week import clock, day_name, listed, shift_name

# On paper. A school that needs less than this continues on another sheet.
_LOWEST_ROW, _NARROWEST_COLUMN = 7.5, 14
_LANDSCAPE_ROWS = 44
_TALLEST_ROW, _DAY_HEADING, _PERIOD_HEADING = 44, 14, 16
_DAY_GAP, _BREAK_GAP = 3, 2


class _Line(NamedTuple):
    name: str
    week: Mapping[Slot, list[Lesson]]


def overview_pages(frame: Frame, lessons: Lessons, kind: RefKind, title: str) -> Iterator[Page]:
    school, week = lessons.school, lessons.school.week
    names, enlarged = _ShortNames(school), ENLARGEMENT[frame.paper]
    everyone = [_Line(o.name, lessons.of(Ref(kind, k))) for k, o in owners(school, kind).items()]
    for shift in range(len(week.shifts)):
        lines = [line for line in everyone if any(slot.shift == shift for slot in line.week)]
        if not lines:
            continue
        held = [
            n for line in lines for s, cell in line.week.items() if s.shift == shift for n in cell
        ]
        contracts = [school.contract[key] for key in {lesson.contract for lesson in held}]
        attending = {each for c in contracts for each in map(school.bell_of, school.classes_of(c))}
        bells = [bell for bell in school.bells if bell in attending]
        legend = _legend(frame.inks, school, names, held) + _bell_keys(bells, shift)
        heading = f"{title} · {shift_name(week, shift, gettext)}" if week.shifts[1:] else title
        landscape = len(lines) <= _LANDSCAPE_ROWS
        _, room = frame.page(heading, landscape=landscape, legend=legend)
        side = min(max(ems(line.name, True) for line in lines) * 8 + 8, room.width / 7)
        most_rows = (room.height - _DAY_HEADING - _PERIOD_HEADING) * enlarged / _LOWEST_ROW
        most_days = (room.width - side) * enlarged / _NARROWEST_COLUMN / week.shifts[shift].periods
        for rows in shares(len(lines), int(most_rows)):
            for days in shares(len(week.days), int(most_days)):
                page, room = frame.page(heading, landscape=landscape, legend=legend)
                sheet = _Sheet(
                    page, room, frame.inks, school, names, kind, shift, days, bells, side
                )
                sheet.draw(lines[rows.start : rows.stop])
                yield page


class _ShortNames:
    """The school's own, and proposed ones where it has none."""

    def __init__(self, school: School) -> None:
        self.subjects = {s.key: s.short_name for s in school.subjects if s.short_name}
        self.teachers = {t.key: t.short_name for t in school.teachers if t.short_name}
        for known, items, propose in (
            (self.subjects, school.subjects, subject_short_names),
            (self.teachers, school.teachers, teacher_short_names),
        ):
            lacking = {item.key: item.name for item in items if item.key not in known}
            proposed = propose(list(lacking.values()), taken=list(known.values()))
            known.update(zip(lacking, proposed, strict=True))


def _legend(inks: Inks, school: School, names: _ShortNames, held: list[Lesson]) -> list[Key]:
    colours = {school.contract[lesson.contract].subject: lesson.colour for lesson in held}
    keys = []
    for key in sorted(colours, key=lambda key: names.subjects[key].casefold()):
        short, name = names.subjects[key], school.subject[key].name
        text = name if short == name else f"{short}: {name}"
        if inks.coloured or short != name:
            keys.append(Key(text, inks.lessons[colours[key]] if inks.coloured else None))
    return keys


def _bell_keys(bells: list[Bell], shift: int) -> list[Key]:
    """The breaks, and the times that the heading cannot give because the bells disagree."""
    keys = []
    for bell in bells:
        own = []
        if not _starts(bells, shift):
            times = sorted(time for time in bell.times if time.shift == shift)
            own += [Key(f"{t.period + 1}: {clock(t.start)}–{clock(t.end)}") for t in times]
        if after := sorted(each.after_period + 1 for each in bell.breaks if each.shift == shift):
            periods = listed(list(map(str, after)), gettext)
            own.append(Key(gettext("Break after period %(periods)s") % {"periods": periods}))
        keys += [Key(f"{bell.name}:"), *own] if own and bell.name and bells[1:] else own
    return keys


def _starts(bells: list[Bell], shift: int) -> dict[int, str]:
    found = [{t.period: clock(t.start) for t in bell.times if t.shift == shift} for bell in bells]
    return found[0] if found and all(each == found[0] for each in found) else {}


@dataclass
class _Sheet:
    page: Page
    room: Rect
    inks: Inks
    school: School
    names: _ShortNames
    kind: RefKind
    shift: int
    days: range
    bells: list[Bell]
    side: float

    def __post_init__(self) -> None:
        self.periods = range(self.school.week.shifts[self.shift].periods)
        self.breaks = {
            period
            for period in self.periods[:-1]
            if self.bells and all(Break(self.shift, period) in bell.breaks for bell in self.bells)
        }
        self.day_width = (self.room.width - self.side + _DAY_GAP) / len(self.days)
        gaps = _DAY_GAP + _BREAK_GAP * len(self.breaks)
        self.column = (self.day_width - gaps) / len(self.periods)

    def draw(self, lines: list[_Line]) -> None:
        page, inks, room = self.page, self.inks, self.room
        top = room.y + _DAY_HEADING + _PERIOD_HEADING
        height = min(_TALLEST_ROW, (room.bottom - top) / len(lines))
        self._headings()
        for number in range(len(lines) + 1):
            page.rule(room.x, top + number * height, room.width, inks.line, 0.4)
        for day in self.days:
            edge = Rect(self._x(day, 0) - _DAY_GAP / 2 - 0.5, room.y, 1, top - room.y)
            page.box(edge._replace(height=edge.height + height * len(lines)), Paint(inks.muted))
            for period in self.periods:
                page.box(
                    Rect(self._x(day, period), top, self.column, height * len(lines)), inks.empty
                )
        for number, line in enumerate(lines):
            y = top + number * height
            place = Rect(room.x, y, self.side - 3, height)
            page.write(place, Part(line.name, True), size=8, colour=inks.text, align="left")
            for day in self.days:
                cells = [line.week.get(Slot(day, self.shift, p), []) for p in self.periods]
                for block in blocks(cells, self.breaks):
                    width, share = (
                        self.column * (block.last - block.first + 1),
                        height / block.lanes,
                    )
                    place = Rect(self._x(day, block.first), y + block.lane * share, width, share)
                    if share < page.smallest * LEADING and width / block.lanes > share * 2:
                        width /= block.lanes
                        place = Rect(place.x + block.lane * width, y, width, height)
                    self._block(block, place)

    def _x(self, day: int, period: int) -> float:
        gaps = _BREAK_GAP * sum(each < period for each in self.breaks)
        start = self.room.x + self.side + (day - self.days.start) * self.day_width
        return start + period * self.column + gaps

    def _headings(self) -> None:
        page, inks, starts = self.page, self.inks, _starts(self.bells, self.shift)
        for day in self.days:
            place = Rect(self._x(day, 0), self.room.y, self.day_width - _DAY_GAP, _DAY_HEADING)
            page.box(place, Paint(inks.band))
            name = Part(day_name(self.school.week, day, gettext), True)
            page.write(place, name, size=9, colour=inks.accent)
            for period in self.periods:
                below = Rect(self._x(day, period), place.bottom, self.column, _PERIOD_HEADING)
                parts = Part(str(period + 1), True), Part(starts.get(period, ""), scale=0.85)
                page.write(below, *parts, size=7, colour=inks.text)

    def _block(self, block: Block, place: Rect) -> None:
        lesson, page = block.lesson, self.page
        page.box(place.inset(0.3, 0.3), self.inks.lessons[lesson.colour])
        contract, inner = self.school.contract[lesson.contract], place.inset(1, 0.3)
        subject = self.names.subjects[contract.subject]
        if self.kind == "class":
            first, second = subject, ", ".join(self.names.teachers[k] for k in contract.teachers)
        else:
            first, second = (lesson.short_line, subject) if has_pupils(contract) else (subject, "")
        size = min(8.5, inner.height / LEADING / 1.85)
        if not second or size * 0.85 < page.smallest * 1.1:
            both = f"{first} {second}".strip()
            roomy = ems(both, True) * page.smallest <= inner.width
            page.write(inner, Part(both if roomy else first, True), size=7, colour=self.inks.text)
            return
        # Fitted apart, so that a long name does not shrink the subject.
        spare = max(0, inner.height - 1.85 * size * LEADING)
        upper, lower = size * LEADING, 0.85 * size * LEADING
        room = inner.width / page.smallest
        upper += min(spare / 2, upper) if ems(first, True) > room else 0
        lower += min(spare / 2, lower) if ems(second) > room else 0
        above = Rect(inner.x, inner.y + (inner.height - upper - lower) / 2, inner.width, upper)
        page.write(above, Part(first, True), size=size, colour=self.inks.text)
        below = Rect(inner.x, above.bottom, inner.width, lower)
        page.write(below, Part(second), size=size * 0.85, colour=self.inks.text)
