"""Rules on the shape of the pupils' week. Each part of a divided class counts for itself."""

from collections import defaultdict
from collections.abc import Iterator

from solver.rules.context import Context, limit_of
from solver.rules.rows import Measure, Owner, Row
from solver.school import Ref


def class_rows(context: Context) -> Iterator[Row]:
    for school_class in context.school.classes:
        ref = Ref("class", school_class.key)
        for part, excused in context.pupils(school_class):
            for kind, measure in (("class_gaps", Measure.GAPS), ("late_starts", Measure.LATE)):
                if part.tasks and (setting := context.setting(kind, ref)):
                    yield Row(
                        setting=setting,
                        who=(ref,),
                        measure=measure,
                        owners=(part,),
                        windows=context.shifts,
                        ignored=excused,
                        high=limit_of(setting),
                    )
            if setting := context.setting("subject_group", ref):
                for subjects in _grouped_subjects(context, part):
                    yield Row(
                        setting=setting,
                        who=(ref,),
                        measure=Measure.USED,
                        owners=subjects,
                        windows=context.whole_days,
                        high=1,
                        per_day=True,
                    )


def _grouped_subjects(context: Context, part: Owner) -> Iterator[tuple[Owner, ...]]:
    """For each group of which the pupils study several subjects, each subject's lessons."""
    groups: dict[int, dict[str, list[int]]] = defaultdict(lambda: defaultdict(list))
    for task in part.tasks:
        subject = context.school.subject[context.school.tasks[task].subject]
        if subject.group > 0:
            groups[subject.group][subject.key].append(task)
    for subjects in groups.values():
        if len(subjects) > 1:
            yield tuple(Owner(tuple(tasks)) for tasks in subjects.values())
