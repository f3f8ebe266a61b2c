"""The grid's cells and totals as HTML. A template takes too long over thousands of cells.

Each piece is the content of an element with a fixed id, so that one can be sent without the rest.
"""

from collections.abc import Iterator
from html import escape

from django.utils.safestring import SafeString
from django.utils.translation import gettext, ngettext

from timetabling.entry.grid.sheet import Cell, ClassLoad, Column, Entry, Place, Sheet, TeacherLoad


def table(sheet: Sheet) -> SafeString:
    head = "".join(
        f'<th scope="col" id="class-{column.id}" data-class="{column.id}"'
        f' data-name="{escape(column.name)}" data-grade="{column.grade or ""}"'
        f' data-shifts="{" ".join(map(str, column.shifts))}"'
        f"{' data-planned' if column.planned else ''}>"
        f"{_class(column, sheet.classes[column.id])}</th>"
        for column in sheet.columns.values()
    )
    body = "".join(
        f'<tr data-subject="{subject.id}"><th scope="row" title="{escape(subject.name)}">'
        f"<span>{escape(subject.name)}</span></th>{''.join(_row(sheet, subject.id))}</tr>"
        for subject in sheet.subjects.values()
    )
    corner = f'<th scope="col">{escape(gettext("Subject"))}</th>'
    return SafeString(f"<thead><tr>{corner}{head}</tr></thead><tbody>{body}</tbody>")


def teachers(sheet: Sheet) -> SafeString:
    return SafeString(
        "".join(
            f'<label><input type="radio" name="picked" value="{pk}">'
            f'<span id="teacher-{pk}">{_teacher(load)}</span></label>'
            for pk, load in sheet.teachers.items()
        )
    )


def differences(old: Sheet, new: Sheet) -> SafeString:
    """Out-of-band swaps that turn one sheet into another with the same outline."""
    pieces = {
        **{
            f"cell-{place.subject}-{place.school_class}": _cell(
                new.cell(place), new.columns[place.school_class]
            )
            for place in sorted(old.cells.keys() | new.cells.keys())
            if old.cells.get(place) != new.cells.get(place)
        },
        **{
            f"class-{pk}": _class(new.columns[pk], load)
            for pk, load in new.classes.items()
            if load != old.classes[pk]
        },
        **{
            f"teacher-{pk}": _teacher(load)
            for pk, load in new.teachers.items()
            if load != old.teachers[pk]
        },
    }
    return SafeString(
        "".join(
            f'<div id="{element}" hx-swap-oob="innerHTML">{content}</div>'
            for element, content in pieces.items()
        )
    )


def _row(sheet: Sheet, subject: int) -> Iterator[str]:
    for column in sheet.columns.values():
        cell = sheet.cells.get(Place(subject, column.id))
        content = _cell(cell, column) if cell else _groups_handle(column)
        yield f'<td id="cell-{subject}-{column.id}">{content}</td>'


def _groups_handle(column: Column) -> str:
    return '<span class="by-group" aria-hidden="true"></span>' if column.groups else ""


def _flag(tone: str, sign: str, meaning: str) -> str:
    return (
        f'<span class="flag {tone}" role="img" aria-label="{escape(meaning)}"'
        f' title="{escape(meaning)}">{sign}</span>'
    )


def _missing(lessons: int) -> str:
    message = ngettext("%(count)d lesson missing", "%(count)d lessons missing", lessons)
    return message % {"count": lessons}


def _too_many(lessons: int) -> str:
    message = ngettext("%(count)d lesson too many", "%(count)d lessons too many", lessons)
    return message % {"count": lessons}


def _cell(cell: Cell, column: Column) -> str:
    if not cell.entries:
        hole = _flag("hole", str(cell.wanted), _missing(cell.wanted)) if cell.wanted else ""
        return hole + _groups_handle(column)
    content = "".join(map(_entry, cell.entries))
    if cell.missing:
        content += _flag("warn", f"▼{cell.missing}", _missing(cell.missing))
    elif cell.surplus:
        content += _flag("bad", f"▲{cell.surplus}", _too_many(cell.surplus))
    return content


def _entry(entry: Entry) -> str:
    nobody = "" if entry.teachers else gettext("No teacher")
    names = " + ".join(teacher.short_name for teacher in entry.teachers) or nobody
    full_names = " + ".join(teacher.name for teacher in entry.teachers) or nobody
    notes, css = list(entry.groups), "taught" if entry.teachers else "taught unstaffed"
    if any(teacher.vacancy for teacher in entry.teachers):
        notes.append(gettext("vacancy"))
        css += " vacant"
    if entry.off:
        off = ngettext("%(count)d lesson off", "%(count)d lessons off", entry.off)
        notes.append(off % {"count": entry.off})
    if entry.joined:
        notes.append(gettext("with %(classes)s") % {"classes": ", ".join(entry.joined)})
    note = f"<small>{escape(' · '.join(notes))}</small>" if notes else ""
    return (
        f'<span class="{css}" data-contract="{entry.contract}"'
        f' data-teachers="{" ".join(str(teacher.id) for teacher in entry.teachers)}"'
        f' title="{escape(" · ".join([full_names, *notes]))}">'
        f"<span>{escape(names)}</span> <b>{entry.lessons}</b> {note}</span>"
    )


def _class(column: Column, load: ClassLoad) -> str:
    free = load.periods - load.least
    if load.most > load.periods:
        flag = _flag("bad", f"▲{load.most - load.periods}", _too_many(load.most - load.periods))
    elif free:
        meaning = ngettext("%(count)d period empty", "%(count)d periods empty", free)
        flag = _flag("warn", f"▼{free}", meaning % {"count": free})
    else:
        flag = _flag("good", "✓", gettext("Complete"))
    lessons = load.most if load.least == load.most else f"{load.least}–{load.most}"
    return (
        f'<b title="{escape(column.name)}">{escape(column.name)}</b> '
        f'<span class="load">{lessons}/{load.periods} {flag}</span>'
    )


def _teacher(load: TeacherLoad) -> str:
    figures = [
        gettext("%(used)d/%(periods)d periods") % {"used": load.occupied, "periods": load.periods}
    ]
    flag = ""
    if load.contracted is not None:
        numbers = {"taught": load.taught, "contracted": load.contracted}
        figures.insert(0, gettext("%(taught)d/%(contracted)d lessons") % numbers)
        flag = _flag("good", "✓", gettext("Complete"))
    if load.excess:
        flag = _flag("bad", f"▲{load.excess}", _too_many(load.excess))
    elif load.shortfall:
        flag = _flag("warn", f"▼{load.shortfall}", _missing(load.shortfall))
    if load.teacher.vacancy:
        figures.insert(0, gettext("vacancy"))
    name = escape(load.teacher.name)
    return (
        f'<b title="{name}" data-short="{escape(load.teacher.short_name)}"'
        f' data-subjects="{" ".join(map(str, load.subjects))}">{name}</b> {flag} '
        f"<small>{escape(' · '.join(figures))}</small>"
    )
