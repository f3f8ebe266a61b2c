"""Reading and changing where an item is available. Changes belong in an `editing` block."""

from collections.abc import Iterable, Mapping, Set

from solver.school import Slot
from timetabling.entry.availability.widget import as_slots
from timetabling.schools.models import Bookable

STATES = ("undesired", "unavailable")


def marks_of(item: Bookable) -> Mapping[Slot, str]:
    return {slot: state for state in STATES for slot in as_slots(getattr(item, state))}


def paint(item: Bookable, slots: Set[Slot], state: str) -> None:
    """Give the slots that state. An empty one makes them available."""
    for field in STATES:
        marked = as_slots(getattr(item, field))
        wanted = marked | slots if field == state else marked - slots
        setattr(item, field, sorted(map(list, wanted)))
    item.save(update_fields=STATES)


def copy_availability(source: Bookable, ids: Iterable[int]) -> None:
    """Replace the availability of these items of the source's kind."""
    for rows in type(source).with_ids(list(ids)):
        rows.update(undesired=source.undesired, unavailable=source.unavailable)
