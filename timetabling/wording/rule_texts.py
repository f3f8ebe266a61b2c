"""The words for each kind of rule. `rules.describe` fills in the sentences."""

from collections.abc import Mapping
from typing import NamedTuple

from timetabling.wording import N_


class Text(NamedTuple):
    name: str
    description: str
    one: str
    many: str = ""  # where a number above 1 changes the sentence


SURPLUS = N_("%(who)s has more lessons than its %(limit)d.")

TEXTS: Mapping[str, Text] = {
    "unplaced": Text(
        N_("Lessons left out"),
        N_("Every lesson of every contract has a place in the week."),
        N_("%(who)s has 1 lesson left out."),
        N_("%(who)s has %(number)d lessons left out."),
    ),
    "teacher_clash": Text(
        N_("Teacher clashes"),
        N_("A teacher gives one lesson at a time."),
        N_("%(who)s has more than one lesson at once on %(slots)s: %(lessons)s."),
    ),
    "class_clash": Text(
        N_("Class clashes"),
        N_("Pupils attend one lesson at a time."),
        N_("Class %(who)s has more than one lesson at once on %(slots)s: %(lessons)s."),
    ),
    "resource_clash": Text(
        N_("Resource clashes"),
        N_("Lessons use no more of a resource than the school has."),
        N_("%(who)s is overbooked on %(slots)s: %(lessons)s."),
    ),
    "unavailable": Text(
        N_("Lessons in unavailable periods"),
        N_("No lesson falls when a teacher, class, resource or subject is unavailable."),
        N_("%(who)s has a lesson while unavailable on %(slots)s."),
        N_("%(who)s has %(number)d lessons while unavailable on %(slots)s."),
    ),
    "fixed": Text(
        N_("Fixed lessons not kept"),
        N_("A fixed lesson stays where it was fixed."),
        N_("%(who)s lacks its fixed lesson on %(slots)s."),
        N_("%(who)s lacks its %(number)d fixed lessons on %(slots)s."),
    ),
    "daily_limit": Text(
        N_("Lessons over the daily limit"),
        N_("A contract has no more lessons in a day than its limit."),
        N_("%(who)s has %(number)d lessons on %(days)s."),
    ),
    "required_blocks": Text(
        N_("Required distributions not met"),
        N_("A contract's lessons come in the required blocks, one block a day."),
        N_("%(who)s must be taught as %(blocks)s, one block a day."),
    ),
    "bell_clash": Text(
        N_("Bell clashes"),
        N_("No teacher or resource has lessons that overlap because bells differ."),
        N_("%(who)s has lessons whose bells overlap on %(slots)s: %(lessons)s."),
    ),
    "extra_days": Text(
        N_("Extra working days"),
        N_("A teacher comes to school on no more days than agreed."),
        N_("%(who)s works on 1 day: %(days)s."),
        N_("%(who)s works on %(number)d days: %(days)s."),
    ),
    "extra_shifts": Text(
        N_("Extra shifts in a day"),
        N_("A teacher works no more shifts in a day than agreed."),
        N_("%(who)s works %(number)d shifts on %(days)s."),
    ),
    "meal": Text(
        N_("No time for a meal"),
        N_("A teacher who ends one shift does not begin the next."),
        N_("%(who)s goes straight from one shift to the next on %(days)s."),
    ),
    "period_gaps": Text(
        N_("Teacher gaps"),
        N_("A teacher has no free periods between lessons of a shift."),
        N_("%(who)s has a gap on %(slots)s."),
        N_("%(who)s has %(number)d gaps on %(slots)s."),
    ),
    "shift_gaps": Text(
        N_("Gaps between shifts"),
        N_("A teacher has no free shift between two worked in a day."),
        N_("%(who)s waits through a free shift on %(days)s."),
    ),
    "day_gaps": Text(
        N_("Gaps between days"),
        N_("A teacher's working days follow one another."),
        N_("%(who)s has a free day between working days: %(days)s."),
        N_("%(who)s has %(number)d free days between working days: %(days)s."),
    ),
    "undesired": Text(
        N_("Lessons in undesired periods"),
        N_("Lessons avoid the periods marked as undesired."),
        N_("%(who)s has a lesson at an undesired time on %(slots)s."),
        N_("%(who)s has %(number)d lessons at undesired times on %(slots)s."),
    ),
    "subject_group": Text(
        N_("Similar subjects on one day"),
        N_("A class meets one subject of each group a day."),
        N_("Class %(who)s has %(number)d subjects of one group on %(days)s: %(lessons)s."),
    ),
    "split": Text(
        N_("Split lessons"),
        N_("A contract's lessons on one day follow one another."),
        N_("%(who)s is split into %(number)d parts on %(slots)s."),
    ),
    "suggested_blocks": Text(
        N_("Suggested distributions not met"),
        N_("A contract's lessons come in the suggested blocks, one block a day."),
        N_("%(who)s would be better taught as %(blocks)s, one block a day."),
    ),
    "across_break": Text(
        N_("Double lessons across a break"),
        N_("A break does not interrupt a double lesson."),
        N_("%(who)s is interrupted by a break on %(slots)s."),
    ),
    "class_gaps": Text(
        N_("Class gaps"),
        N_("A class has no free periods between lessons of a shift."),
        N_("Class %(who)s has a gap on %(slots)s."),
        N_("Class %(who)s has %(number)d gaps on %(slots)s."),
    ),
    "late_starts": Text(
        N_("Late starts"),
        N_("A class begins its shift in the first period."),
        N_("Class %(who)s starts late, with no lesson on %(slots)s."),
    ),
}
