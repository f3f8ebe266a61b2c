"""A new term, ready for the wizard."""

from django.db import transaction
from django.utils.translation import gettext

from solver import school as plain
from solver.rules.catalog import NEW_SCHOOL_RULES
from timetabling.accounts.models import School
from timetabling.entry.steps import FIRST_STEP
from timetabling.entry.week.presets import PRESETS
from timetabling.schools.models import Term
from timetabling.schools.store import save_school


@transaction.atomic
def start_term(school: School, name: str) -> Term:
    """Mornings from Monday to Friday, under the default rules."""
    morning = PRESETS["morning"]
    week = plain.Week(
        days=tuple(plain.Day(weekday=day) for day in range(5)),
        shifts=(plain.Shift(key="morning", name=gettext(morning.name), periods=morning.periods),),
    )
    times = enumerate(morning.times(morning.periods, morning.start))
    bell = plain.Bell(
        key="main",
        name=gettext("Main bell"),
        times=tuple(plain.PeriodTime(0, period, *hours) for period, hours in times),
        breaks=frozenset({plain.Break(0, morning.break_after)}),
    )
    term = school.terms.create(name=name, wizard_step=FIRST_STEP)
    save_school(term, plain.School(week=week, bells=(bell,), rules=NEW_SCHOOL_RULES))
    return term
