"""The vocabulary of HOP XML."""

from collections import Counter
from collections.abc import Iterator, Mapping

from solver.errors import Note
from solver.formats.xml_tree import Element, name_of

UNDESIRED, UNAVAILABLE = 1, 2
MAX_ID = 10**18 - 1

# A teacher's elements that hold a rule's limit as it is, by the rule's kind.
GAP_LIMITS = {
    "period_gaps": "maxPeriodHoles",
    "shift_gaps": "maxShiftHoles",
    "day_gaps": "maxDayHoles",
}

_Shape = Mapping[str, "_Shape"]
_MOST_NOTES = 20


def _shape(*values: str, **nested: _Shape) -> _Shape:
    return {name: {} for name in values} | nested


_SLOT = _shape("day", "shift", "period")
_BOOKABLE = _shape("id", "name", availability=_shape(periodAvailability=_shape(*_SLOT, "status")))
_TEACHER = _shape(
    "abrName",
    "freeDays",
    "lessonsBetweenShifts",
    "workShiftsByDay",
    *GAP_LIMITS.values(),
    **_BOOKABLE,
)
_CLASS = _shape(
    syncGroups=_shape(syncGroup=_shape("group", "day")),
    intervals=_shape(interval=_shape("shift", "period")),
    **_BOOKABLE,
)
_CONTRACT = _shape(
    "id",
    "subjectId",
    "lessons",
    "maxLessonsByDay",
    "avoidIntervalsBetweenLessons",
    teachers=_shape(teacher=_shape("id")),
    classes={"class": _shape("id")},
    resources=_shape(resource=_shape("id", "usage")),
    distributionBlocks=_shape(distributionBlock=_shape("size")),
    fixedAllocations=_shape(fixedAllocation=_SLOT),
    flexibleAllocations=_shape(flexibleAllocation=_SLOT),
)
_INSTANCE = _shape(
    "days",
    "shifts",
    "periods",
    teachers=_shape(teacher=_TEACHER),
    classes={"class": _CLASS},
    subjects=_shape(subject=_shape("abrName", "group", **_BOOKABLE)),
    resources=_shape(resource=_shape("quantity", **_BOOKABLE)),
    contracts=_shape(contract=_CONTRACT),
)


def unknown_elements(root: Element) -> tuple[Note, ...]:
    """A note for each name that HOP lacks: a misspelt limit must not vanish in silence."""
    counts: Counter[str] = Counter()
    first_lines: dict[str, int | None] = {}
    for element in _strangers(root, _INSTANCE):
        counts[name_of(element)] += 1
        first_lines.setdefault(name_of(element), element.sourceline)
    return tuple(
        Note("unknown_element", first_lines[name], {"name": name, "count": count})
        for name, count in list(counts.items())[:_MOST_NOTES]
    )


def _strangers(parent: Element, shape: _Shape) -> Iterator[Element]:
    for element in parent.iterchildren("*"):
        inner = shape.get(name_of(element))
        if inner is None:
            yield element
        elif len(element):
            yield from _strangers(element, inner)
