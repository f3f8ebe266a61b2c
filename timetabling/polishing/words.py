"""Names for locks, and sentences for what was done by hand."""

from collections.abc import Sequence

from django.utils.translation import gettext, ngettext

from solver.school import Bookable, Grade, Ref, School, Slot
from solver.week_map import keys_of
from timetabling.polishing.changes import Change
from timetabling.timetables.locks import Lock
from timetabling.wording.rules import name_of
from timetabling.wording.week import day_name, shift_name, slots_name


def lockable(school: School) -> dict[Lock, str]:
    """Everything but single lessons, with its name."""
    week = school.week
    named: dict[str, Sequence[Grade | Bookable]] = {
        "grade": school.grades,
        "class": school.classes,
        "teacher": school.teachers,
    }
    return (
        {Lock("day", key): day_name(week, n, gettext) for n, key in enumerate(keys_of(week.days))}
        | {
            Lock("shift", key): shift_name(week, n, gettext)
            for n, key in enumerate(keys_of(week.shifts))
        }
        | {Lock(kind, item.key): item.name for kind, items in named.items() for item in items}
    )


def lesson_name(school: School, contract: str) -> str:
    return name_of(school, Ref("contract", contract))


def describe(school: School, change: Change) -> str:
    if change.moves:
        return _moved(school, change)
    if change.pins:
        text = gettext("Pinned %(what)s") if change.on else gettext("Unpinned %(what)s")
        return text % {"what": lesson_name(school, change.pins[0].contract)}
    names = lockable(school)
    what = {
        lesson_name(school, lock.key)
        if lock.kind == "lesson" and lock.key in school.contract
        else names.get(lock, "")
        for lock in change.locks
    }
    if len(what) > 1 or "" in what:
        count = len(change.locks)
        if change.on:
            return ngettext("Set %(count)d lock", "Set %(count)d locks", count) % {"count": count}
        return ngettext("Lifted %(count)d lock", "Lifted %(count)d locks", count) % {"count": count}
    text = gettext("Locked %(what)s") if change.on else gettext("Unlocked %(what)s")
    return text % {"what": what.pop()}


def _moved(school: School, change: Change) -> str:
    first = change.moves[0]
    own = [move for move in change.moves if move.contract == first.contract]
    targets: list[Slot] = [move.target for move in own if move.target is not None]
    values = {
        "what": lesson_name(school, first.contract),
        "slots": slots_name(school.week, targets, gettext),
        "count": len(change.moves) - len(own),
    }
    if not targets:
        return gettext("Took %(what)s out to the tray") % values
    if len(own) == len(change.moves):
        return gettext("Moved %(what)s to %(slots)s") % values
    text = ngettext(
        "Moved %(what)s to %(slots)s, and %(count)d other lesson",
        "Moved %(what)s to %(slots)s, and %(count)d other lessons",
        len(change.moves) - len(own),
    )
    return text % values
