"""What a school says that HOP XML cannot."""

from collections.abc import Iterator
from dataclasses import replace

from solver.errors import Note
from solver.formats.hop.elements import GAP_LIMITS
from solver.rules.catalog import KINDS, Setting, Settings
from solver.rules.statements import STATEMENTS
from solver.school import HOME_ROOM, ROOM, School

_ON_OR_OFF = ("meal", "across_break")  # on is a limit of 0
_ZERO_IS_OFF = ("extra_shifts", "daily_limit")
_ANY_LIMIT = ("extra_days", *GAP_LIMITS)


def losses(school: School) -> tuple[Note, ...]:
    week = school.week
    lost = {
        "hop_uneven_week": week.closed or len({shift.periods for shift in week.shifts}) > 1,
        "hop_week_names": any(
            each.name for named in (week.days, week.shifts, school.bells) for each in named
        )
        or any(day.weekday not in (None, number) for number, day in enumerate(week.days)),
        "hop_clock_times": any(bell.times for bell in school.bells),
        "hop_grades": school.grades,
        "hop_groups": school.groups or any(each.parts > 1 for each in school.classes),
        "hop_vacancies": any(teacher.vacancy for teacher in school.teachers),
        "hop_tags": any(task.tags for task in school.tasks),
        "hop_separate_blocks": any(task.separate for task in school.tasks),
        "hop_switched_off": any(not t.active for each in school.contracts for t in each.split()),
    }
    return (*(Note(cause) for cause, found in lost.items() if found), *_rule_losses(school))


def _rule_losses(school: School) -> Iterator[Note]:
    settings, built_in = Settings(school), Settings(replace(school, rules=()))
    for kind in KINDS:
        targets = {target for rule in school.rules if rule.kind == kind for target in rule.targets}
        causes = {_loss(settings.of(kind, each), built_in.of(kind)) for each in (None, *targets)}
        for cause in sorted(filter(None, causes)):
            yield Note(cause, values={"rule": kind})
    # A required room is written as its lessons' resource.
    stated = {
        rule.kind
        for rule in school.rules
        if rule.active is not False
        and (rule.kind not in (ROOM, HOME_ROOM) or rule.required is False)
    }
    yield from (Note("hop_rule_left_out", values={"rule": k}) for k in STATEMENTS if k in stated)


def _loss(setting: Setting, built_in: Setting) -> str | None:
    kind = setting.kind
    if KINDS[kind].has_limit:
        if not setting.applies:
            return None
        if not (
            kind in _ANY_LIMIT
            or (kind in _ON_OR_OFF and setting.limit == 0)
            or (kind in _ZERO_IS_OFF and setting.limit != 0)
        ):
            return "hop_rule_left_out"
    same_strength = setting.required == built_in.required and (
        setting.required or setting.weight == built_in.weight
    )
    return None if setting.applies and same_strength else "hop_rule_weight"
