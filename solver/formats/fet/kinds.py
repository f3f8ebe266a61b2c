"""Which of FET's constraints is which of Sineta's rules, for reading and for writing."""

from collections.abc import Mapping
from typing import NamedTuple

TIME_LOCK, ROOM_LOCK = "ActivityPreferredStartingTime", "ActivityPreferredRoom"
BASIC = ("BasicCompulsoryTime", "BasicCompulsorySpace")
# FET 6 refuses these in its Official mode.
NOT_OFFICIAL = ("MaxGapsBetweenActivities", "MaxTotalActivitiesFromSetInSelectedTimeSlots")
ORDINALS = ("First_Activity_Id", "Second_Activity_Id", "Third_Activity_Id")
ORDERED_SETS = ("First_Activities_Ids_Set", "Second_Activities_Ids_Set")
ONE_LONGER_DAY = "Allow_One_Day_Exception_of_Plus_One"
FILTERS = ("Teacher", "Students", "Subject", "Activity_Tag")


class Form(NamedTuple):
    rule: str
    limit: str = ""  # the field that holds the rule's `limit`
    flags: Mapping[str, str] = {}  # fields by the rule's parameter
    given: Mapping[str, int | str] = {}  # parameters that the form itself implies
    tags: tuple[str, ...] = ()  # fields that name a tag
    in_range: bool = False  # it counts within a range of hours


_TAG = ("Activity_Tag",)
_EMPTY_DAYS = {"or_none": "Allow_Empty_Days"}

# By what follows `Teacher`, `Teachers`, `StudentsSet` or `Students` in the constraint's name.
OF_PEOPLE: Mapping[str, Form] = {
    "MaxDaysPerWeek": Form("max_days", "Max_Days_Per_Week"),
    "IntervalMaxDaysPerWeek": Form("max_days", "Max_Days_Per_Week", in_range=True),
    "MinDaysPerWeek": Form("min_days", "Minimum_Days_Per_Week"),
    "MaxGapsPerWeek": Form("max_gaps", "Max_Gaps", given={"per": "week"}),
    "MaxGapsPerDay": Form("max_gaps", "Max_Gaps", given={"per": "day"}),
    "EarlyMaxBeginningsAtSecondHour": Form("max_late_days", "Max_Beginnings_At_Second_Hour"),
    "MaxHoursDaily": Form("max_daily", "Maximum_Hours_Daily"),
    "MaxHoursDailyInInterval": Form("max_daily", "Maximum_Hours_Daily", in_range=True),
    "ActivityTagMaxHoursDaily": Form("max_daily", "Maximum_Hours_Daily", tags=_TAG),
    "MinHoursDaily": Form("min_daily", "Minimum_Hours_Daily", _EMPTY_DAYS),
    "ActivityTagMinHoursDaily": Form("min_daily", "Minimum_Hours_Daily", _EMPTY_DAYS, tags=_TAG),
    "MaxHoursContinuously": Form("max_run", "Maximum_Hours_Continuously"),
    "ActivityTagMaxHoursContinuously": Form("max_run", "Maximum_Hours_Continuously", tags=_TAG),
    "MaxSpanPerDay": Form("max_span", "Max_Span", {"one_longer_day": ONE_LONGER_DAY}),
    "MinRestingHours": Form("min_rest", "Minimum_Resting_Hours", {"circular": "Circular"}),
    "MinGapsBetweenActivityTag": Form("min_periods_between_tags", "MinGaps", tags=_TAG),
    "MinGapsBetweenOrderedPairOfActivityTags": Form(
        "min_periods_between_tags", "MinGaps", tags=("First_Activity_Tag", "Second_Activity_Tag")
    ),
    # Only in the first files of version 5.
    "NoGaps": Form("max_gaps", given={"per": "week", "limit": 0}),
    "Early": Form("max_late_days", given={"limit": 0}),
}

# Those that list activities.
SPACING: Mapping[str, Form] = {
    "MinDaysBetweenActivities": Form(
        "min_days_between", "MinDays", {"together": "Consecutive_If_Same_Day"}, {"two_a_day": 1}
    ),
    "MaxDaysBetweenActivities": Form("max_days_between", "MaxDays"),
    "MinGapsBetweenActivities": Form("min_periods_between", "MinGaps"),
    "MaxGapsBetweenActivities": Form("max_periods_between", "MaxGaps"),
}
IN_SELECTION: Mapping[str, Form] = {
    "ActivitiesOccupyMaxTimeSlotsFromSelection": Form(
        "max_in_slots", "Max_Number_of_Occupied_Time_Slots"
    ),
    "ActivitiesOccupyMinTimeSlotsFromSelection": Form(
        "min_in_slots", "Min_Number_of_Occupied_Time_Slots"
    ),
    "MaxTotalActivitiesFromSetInSelectedTimeSlots": Form(
        "max_blocks_in_slots", "Max_Total_Number_of_Activities"
    ),
    "ActivitiesMaxSimultaneousInSelectedTimeSlots": Form(
        "max_at_once", "Max_Number_of_Simultaneous_Activities"
    ),
    "ActivitiesMinSimultaneousInSelectedTimeSlots": Form(
        "min_at_once", "Min_Number_of_Simultaneous_Activities", {"or_none": "Allow_Empty_Slots"}
    ),
}
LINKS: Mapping[str, Form] = {
    "ActivitiesSameStartingTime": Form("same_time"),
    "ActivitiesSameStartingDay": Form("same_day"),
    "ActivitiesSameStartingHour": Form("same_hour"),
    "ActivitiesNotOverlapping": Form("no_overlap"),
    "TwoActivitiesConsecutive": Form("consecutive"),
    "TwoActivitiesGrouped": Form("grouped"),
    "ThreeActivitiesGrouped": Form("grouped"),
    "TwoActivitiesOrdered": Form("in_order"),
    "TwoActivitiesOrderedIfSameDay": Form("in_order", given={"same_day_only": 1}),
}

# Those that name one activity, or choose activities by teacher, students, subject and tag.
OF_LESSONS: Mapping[str, Form] = {
    **{
        f"{which}Preferred{what}": Form(rule)
        for which in ("Activity", "Activities", "Subactivities")
        for what, rule in (("TimeSlots", "allowed_slots"), ("StartingTimes", "allowed_starts"))
    },
    **{
        f"{which}{people}Day": Form(rule, given={"whose": whose})
        for which, rule in (
            ("ActivityEnds", "ends_day"),
            ("ActivitiesEnd", "ends_day"),
            ("ActivityBegins", "begins_day"),
            ("ActivitiesBegin", "begins_day"),
        )
        for people, whose in (("Students", "class"), ("Teachers", "teacher"))
    },
}
