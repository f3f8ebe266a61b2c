"""The words for each kind of stated rule. `statements` and `rules` fill in the sentences."""

from collections.abc import Mapping
from typing import NamedTuple

from timetabling.wording import N_


class Text(NamedTuple):
    name: str
    description: str
    says: str  # what one such rule asks for, after the names of its targets
    broken: str
    unit: str = ""  # of its limit


TEXTS: Mapping[str, Text] = {
    "allowed_slots": Text(
        N_("Allowed periods"),
        N_("The chosen lessons fall only in the marked periods."),
        N_("only on %(slots)s"),
        N_("%(who)s is outside its allowed periods on %(slots)s."),
    ),
    "allowed_starts": Text(
        N_("Allowed starts"),
        N_("The chosen lessons, single or in a block, start only in the marked periods."),
        N_("starting only on %(slots)s"),
        N_("%(who)s starts where it should not, on %(slots)s."),
    ),
    "breaks": Text(
        N_("School-wide breaks"),
        N_("Nobody has a lesson in the marked periods, and they are not gaps."),
        N_("no lessons on %(slots)s"),
        N_("%(who)s falls in a school-wide break on %(slots)s."),
    ),
    "away": Text(
        N_("Periods without lessons"),
        N_("A teacher, class, group or room has no lesson in the marked periods."),
        N_("no lessons on %(slots)s"),
        N_("%(who)s should have no lesson on %(slots)s."),
    ),
    "ends_day": Text(
        N_("Last lesson of the day"),
        N_("After one of the chosen lessons, its class or teacher goes home."),
        N_("last in the day"),
        N_("%(who)s should end the day of %(person)s on %(days)s."),
    ),
    "begins_day": Text(
        N_("First lesson of the day"),
        N_("The class or teacher has no lesson before one of the chosen ones."),
        N_("first in the day"),
        N_("%(who)s should begin the day of %(person)s on %(days)s."),
    ),
    "max_in_slots": Text(
        N_("Most lessons in some periods"),
        N_(
            "The chosen lessons take at most so many of the marked periods, such as two last "
            "periods a week."
        ),
        N_("at most %(amount)s among %(slots)s"),
        N_("%(whom)s: %(found)s taken where the limit is %(limit)d, on %(slots)s."),
        "period",
    ),
    "min_in_slots": Text(
        N_("Fewest lessons in some periods"),
        N_("The chosen lessons take at least so many of the marked periods."),
        N_("at least %(amount)s among %(slots)s"),
        N_("%(whom)s: %(found)s taken of those marked, and the minimum is %(limit)d."),
        "period",
    ),
    "max_blocks_in_slots": Text(
        N_("Most blocks in some periods"),
        N_("At most so many of the chosen blocks touch the marked periods."),
        N_("at most %(amount)s on %(slots)s"),
        N_("%(lessons)s: %(found)s where the limit is %(limit)d, on %(slots)s."),
        "block",
    ),
    "max_at_once": Text(
        N_("Most lessons at once"),
        N_("At most so many of the chosen lessons run side by side."),
        N_("at most %(amount)s at once"),
        N_("Too many lessons run at once on %(slots)s: %(lessons)s."),
        "lesson",
    ),
    "min_at_once": Text(
        N_("Fewest lessons at once"),
        N_("Each marked period has at least so many of the chosen lessons."),
        N_("at least %(amount)s at once on %(slots)s"),
        N_("%(whom)s: a period on %(days)s has %(found)s, and the minimum is %(limit)d."),
        "lesson",
    ),
    "min_days_between": Text(
        N_("Fewest days between lessons"),
        N_(
            "Lessons or blocks are spread over the week: 1 is different days, and 2 leaves a day "
            "free between them."
        ),
        N_("at least %(amount)s apart"),
        N_("%(lessons)s: lessons should be at least %(amount)s apart, and fall on %(slots)s."),
        "day",
    ),
    "max_days_between": Text(
        N_("Most days between lessons"),
        N_("No two of the lessons are more than so many days apart."),
        N_("at most %(amount)s apart"),
        N_("%(lessons)s: lessons should be at most %(amount)s apart, and fall on %(days)s."),
        "day",
    ),
    "together_in_day": Text(
        N_("Together when on one day"),
        N_("Lessons that share a day follow one another."),
        N_("together when on one day"),
        N_("%(lessons)s: lessons on one day should follow one another, on %(slots)s."),
    ),
    "max_blocks_daily": Text(
        N_("Most blocks a day"),
        N_("At most so many of the single lessons or blocks share a day."),
        N_("at most %(amount)s a day"),
        N_("%(lessons)s: too many lessons share a day, on %(slots)s."),
        "block",
    ),
    "min_periods_between": Text(
        N_("Apart when on one day"),
        N_("Lessons that share a day have at least so many periods between them."),
        N_("at least %(amount)s apart when on one day"),
        N_("%(lessons)s: lessons should have at least %(amount)s between them, on %(slots)s."),
        "period",
    ),
    "max_periods_between": Text(
        N_("Close when on one day"),
        N_("Lessons that share a day have at most so many periods between them."),
        N_("at most %(amount)s apart when on one day"),
        N_("%(whom)s: lessons should have at most %(amount)s between them, on %(days)s."),
        "period",
    ),
    "same_time": Text(
        N_("At the same time"),
        N_("The lessons run side by side, as the options of an elective block do."),
        N_("at the same time"),
        N_("%(lessons)s should be at the same time, and fall on %(slots)s."),
    ),
    "same_day": Text(
        N_("On the same day"),
        N_("The lessons share a day, at any hour."),
        N_("on the same day"),
        N_("%(lessons)s should be on the same day, and fall on %(days)s."),
    ),
    "same_hour": Text(
        N_("At the same hour"),
        N_("The lessons start in the same period, on whichever day."),
        N_("starting in the same period"),
        N_("%(lessons)s: lessons should start in the same period, and fall on %(slots)s."),
    ),
    "consecutive": Text(
        N_("One right after another"),
        N_("Each lesson starts as the one before it ends, in the order given."),
        N_("one right after another, in this order"),
        N_("%(lessons)s should follow one another in this order, and fall on %(slots)s."),
    ),
    "grouped": Text(
        N_("Back to back, in any order"),
        N_("Two or three lessons follow one another, whichever comes first."),
        N_("back to back, in any order"),
        N_("%(lessons)s should be back to back, and fall on %(slots)s."),
    ),
    "in_order": Text(
        N_("In order"),
        N_("Each lesson comes earlier in the week than the next, such as theory before practice."),
        N_("in this order"),
        N_("%(lessons)s should come in this order, and fall on %(slots)s."),
    ),
    "no_overlap": Text(
        N_("Never at the same time"),
        N_("Lessons of different contracts, subjects or tags never share a period."),
        N_("never at the same time"),
        N_("%(lessons)s should not be at the same time, on %(days)s."),
    ),
    "max_daily": Text(
        N_("Most lessons a day"),
        N_("A teacher or class has at most so many lessons a day, in all or of a subject or tag."),
        N_("at most %(amount)s a day"),
        N_("%(who)s has %(found)s on %(days)s, and the limit is %(limit)d."),
        "lesson",
    ),
    "min_daily": Text(
        N_("Fewest lessons a day"),
        N_("A teacher or class does not come in for fewer than so many lessons."),
        N_("at least %(amount)s a day"),
        N_("%(who)s has %(found)s on %(days)s, and the minimum is %(limit)d."),
        "lesson",
    ),
    "max_days": Text(
        N_("Most days a week"),
        N_("A teacher or class has lessons on at most so many days, at all or in some periods."),
        N_("at most %(amount)s a week"),
        N_("%(who)s has lessons on %(found)s where the limit is %(limit)d: %(days)s."),
        "day",
    ),
    "min_days": Text(
        N_("Fewest days a week"),
        N_("A teacher or class has lessons on at least so many days."),
        N_("at least %(amount)s a week"),
        N_("%(who)s has lessons on %(found)s, and the minimum is %(limit)d."),
        "day",
    ),
    "max_run": Text(
        N_("Most lessons in a row"),
        N_("A teacher or class has a pause after so many lessons."),
        N_("at most %(amount)s in a row"),
        N_("%(who)s has more than %(amount)s in a row on %(slots)s."),
        "lesson",
    ),
    "max_span": Text(
        N_("Longest day"),
        N_(
            "From the first lesson to the last, gaps included, a day lasts at most so many periods."
        ),
        N_("days of at most %(amount)s from first lesson to last"),
        N_("%(who)s stays for more than %(amount)s on %(days)s."),
        "period",
    ),
    "max_gaps": Text(
        N_("Most gaps a day or week"),
        N_("A teacher, class or group has at most so many free periods between lessons."),
        N_("at most %(amount)s %(per)s"),
        N_("%(who)s has %(found)s on %(slots)s, and the limit is %(limit)d."),
        "gap",
    ),
    "max_late_days": Text(
        N_("Most late starts a week"),
        N_(
            "A class starts in its first period, but for so many days on which it may start in "
            "the second."
        ),
        N_("starting in the second period on at most %(amount)s, and never later"),
        N_("Class %(who)s starts too late or too often late, with no lesson on %(slots)s."),
        "day",
    ),
    "min_rest": Text(
        N_("Rest between days"),
        N_("So many periods stay free between the last lesson of a day and the first of the next."),
        N_("at least %(amount)s of rest between one day and the next"),
        N_("%(who)s has less than %(amount)s of rest between days: %(days)s."),
        "period",
    ),
    "min_periods_between_tags": Text(
        N_("Pause between tagged lessons"),
        N_(
            "So many periods pass between a lesson with one tag and a later one with the next "
            "tag, or with the same."
        ),
        N_("at least %(amount)s from one to the next"),
        N_("%(who)s has less than %(amount)s between lessons on %(slots)s: %(lessons)s."),
        "period",
    ),
    "room": Text(
        N_("Fixed room"),
        N_(
            "The chosen lessons take place in one room. As a preference, they have that room or "
            "none."
        ),
        N_("in %(room)s"),
        N_("%(who)s cannot take every lesson that asks for it on %(slots)s: %(lessons)s."),
    ),
    "home_room": Text(
        N_("Home room"),
        N_(
            "The lessons that a teacher or class has alone take place in their own room, unless "
            "they have a fixed one."
        ),
        N_("home room %(room)s"),
        N_("%(who)s cannot take every lesson that asks for it on %(slots)s: %(lessons)s."),
    ),
}

UNITS = {
    "lesson": (N_("1 lesson"), N_("%(number)d lessons")),
    "period": (N_("1 period"), N_("%(number)d periods")),
    "day": (N_("1 day"), N_("%(number)d days")),
    "block": (N_("1 block"), N_("%(number)d blocks")),
    "gap": (N_("1 gap"), N_("%(number)d gaps")),
}

SECTIONS = {
    "times": N_("When lessons fall"),
    "spacing": N_("Spreading lessons"),
    "links": N_("Lessons that go together"),
    "days": N_("Teachers' and classes' days"),
    "rooms": N_("Rooms"),
}

LIMIT_LABELS = {
    "lesson": N_("Number of lessons"),
    "period": N_("Number of periods"),
    "day": N_("Number of days"),
    "block": N_("Number of blocks"),
    "gap": N_("Number of gaps"),
}

FIELD_LABELS = {
    "slots": N_("Periods"),
    "within": N_("Count only these periods"),
    "length": N_("Only blocks of this many lessons"),
    "position": N_("Only the block in this place of its contract"),
    "whose": N_("Whose day"),
    "counted": N_("How to count"),
    "every": N_("If nobody is chosen, it holds for"),
    "per": N_("The limit holds"),
    "or_none": N_("Having none at all is fine too"),
    "together": N_("If two share a day, they must be together"),
    "two_a_day": N_("Never more than two on one day"),
    "first": N_("How many of the first come before all the others"),
    "same_day_only": N_("Only when they share a day"),
    "one_longer_day": N_("One day may last a period longer"),
    "circular": N_("Also from the week's last day to its first"),
    "joined": N_("Only lessons that all of them attend together"),
}

CHOICE_LABELS = {
    ("whose", "class"): N_("The class's"),
    ("whose", "teacher"): N_("The teacher's"),
    ("counted", "together"): N_("All the lessons together"),
    ("counted", "teacher"): N_("For each teacher"),
    ("counted", "class"): N_("For each class"),
    ("every", "teacher"): N_("Each teacher"),
    ("every", "class"): N_("Each class"),
    ("per", "day"): N_("For each day"),
    ("per", "week"): N_("For the whole week"),
}

# What a parameter adds to the sentence where it is set.
CLAUSES = {
    "length": N_("only blocks of %(value)s"),
    "position": N_("only block %(value)s of each contract"),
    "within": N_("counting only %(value)s"),
    "or_none": N_("or none at all"),
    "together": N_("always together when on one day"),
    "two_a_day": N_("never more than two a day"),
    "first": N_("the first %(value)s before all the others"),
    "same_day_only": N_("only when on one day"),
    "one_longer_day": N_("one day may last a period longer"),
    "circular": N_("from the last day to the first too"),
    "joined": N_("for the lessons that they attend together"),
}

CHOICE_CLAUSES = {
    ("whose", "class"): N_("for its class"),
    ("whose", "teacher"): N_("for its teacher"),
    ("counted", "teacher"): N_("for each teacher"),
    ("counted", "class"): N_("for each class"),
}

PER = {
    "day": N_("a day"),
    "week": N_("a week"),
}
