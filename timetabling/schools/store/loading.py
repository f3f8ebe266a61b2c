from collections import defaultdict
from collections.abc import Iterable
from decimal import Decimal
from typing import Any

from solver import school as plain
from timetabling.schools import models
from timetabling.schools.models.rules import TARGET_FIELDS


def load_school(term: models.Term) -> plain.School:
    """The term as it is now, in a fixed number of queries and never halfway through an edit.

    It takes the name of the term's school. `term.revision` is set to the revision that was read.
    """
    stored = models.Term.objects.filter(pk=term.pk)
    while True:
        current = stored.select_related("school").get()
        school = _read(current)
        # Each query sees the latest commit, so an edit between two of them means reading again.
        if stored.filter(revision=current.revision).exists():
            term.revision = current.revision
            return school


def _read(term: models.Term) -> plain.School:
    return plain.School(
        name=term.school.name,
        week=term.week,
        bells=tuple(
            plain.Bell(
                key=bell.key,
                name=bell.name,
                times=tuple(plain.PeriodTime(*time) for time in bell.times),
                breaks=frozenset(plain.Break(*pause) for pause in bell.breaks),
            )
            for bell in term.bells.all()
        ),
        grades=_grades(term),
        teachers=tuple(
            plain.Teacher(**_bookable(row), short_name=row.short_name, vacancy=row.vacancy)
            for row in term.teachers.all()
        ),
        classes=tuple(
            plain.SchoolClass(
                **_bookable(row),
                grade=row.grade.key if row.grade else None,
                bell=row.bell.key if row.bell else None,
                shifts=None if row.shifts is None else frozenset(row.shifts),
                parts=row.parts,
                sync_groups=dict(row.sync_groups),
            )
            for row in term.classes.select_related("grade", "bell")
        ),
        groups=tuple(
            plain.Group(key=key, name=name, school_class=school_class, parts=frozenset(parts))
            for key, name, school_class, parts in term.groups.values_list(
                "key", "name", "school_class__key", "parts"
            )
        ),
        subjects=tuple(
            plain.Subject(**_bookable(row), short_name=row.short_name, group=row.group)
            for row in term.subjects.all()
        ),
        resources=tuple(
            plain.Resource(**_bookable(row), quantity=row.quantity) for row in term.resources.all()
        ),
        contracts=_contracts(term),
        rules=_rules(term),
    )


def _slots(stored: Iterable[list[int]]) -> frozenset[plain.Slot]:
    return frozenset(plain.Slot(*slot) for slot in stored)


def _bookable(row: models.Bookable) -> dict[str, Any]:
    return {
        "key": row.key,
        "name": row.name,
        "unavailable": _slots(row.unavailable),
        "undesired": _slots(row.undesired),
    }


def _links(term: models.Term, link: type[models.Link], *fields: str) -> dict[int, list[Any]]:
    """Each owner's links in order: the value of one field, or the values of several."""
    by_owner = defaultdict(list)
    for owner, *values in link.of_term(term).values_list(link.owner_field, *fields):
        by_owner[owner].append(values if len(values) > 1 else values[0])
    return by_owner


def _grades(term: models.Term) -> tuple[plain.Grade, ...]:
    curricula = _links(term, models.CurriculumLine, "subject__key", "lessons")
    return tuple(
        plain.Grade(key=row.key, name=row.name, curriculum=dict(curricula[row.pk]))
        for row in term.grades.all()
    )


def _contracts(term: models.Term) -> tuple[plain.Contract, ...]:
    teachers = _links(term, models.ContractTeacher, "teacher__key")
    classes = _links(term, models.ContractClass, "school_class__key")
    groups = _links(term, models.ContractGroup, "group__key")
    resources = _links(term, models.ContractResource, "resource__key", "amount")
    rows = term.contracts.values_list(
        "pk", "key", "subject__key", "lessons", "blocks", "blocks_required", "fixed", "tags"
    )
    return tuple(
        plain.Contract(
            key=key,
            subject=subject,
            lessons=lessons,
            teachers=tuple(teachers[pk]),
            classes=tuple(classes[pk]),
            groups=tuple(groups[pk]),
            resources=dict(resources[pk]),
            blocks=tuple(blocks),
            blocks_required=blocks_required,
            fixed=_slots(fixed),
            tags=tuple(tags),
        )
        for pk, key, subject, lessons, blocks, blocks_required, fixed, tags in rows
    )


def _rules(term: models.Term) -> tuple[plain.Rule, ...]:
    targets = _links(term, models.RuleTarget, *(f"{f}__key" for f in TARGET_FIELDS.values()))
    return tuple(
        plain.Rule(
            key=row.key,
            kind=row.kind,
            targets=tuple(
                plain.Ref(kind, key)
                for keys in targets[row.pk]
                for kind, key in zip(TARGET_FIELDS, keys, strict=True)
                if key is not None
            ),
            parameters=row.parameters,
            # The column pads 9 to 9.000, which would show in every cost.
            weight=None if row.weight is None else Decimal(f"{row.weight.normalize():f}"),
            required=row.required,
            active=row.active,
        )
        for row in term.rules.all()
    )
