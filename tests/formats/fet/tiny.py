"""A small FET school, and each form of constraint that Sineta reads."""

from xml.sax.saxutils import escape

DAYS = ("Mon", "Tue", "Wed")
HOURS = ("h0", "h1", "h2", "h3", "h4", "h5")
# A's first two subgroups have every lesson together.
STUDENTS = {"7": {"7A": {"7A fr": {}, "7A fr2": {}, "7A de": {}}, "7B": {}}}
ACTIVITIES = (
    # first id, durations, subject, teachers, students, tags
    (1, (2, 1, 1), "Maths", ["Ana"], ["7A"], ["hard"]),
    (4, (1, 1), "Maths", ["Ana"], ["7B"], ["hard"]),
    (6, (2,), "Art", ["Bia"], ["7B"], ["messy"]),
    (7, (1,), "French", ["Bia"], ["7A fr", "7A fr2"], ["hard", "quiet"]),
    (8, (1,), "German", ["Caio"], ["7A de"], []),
    (9, (1,), "Art", ["Bia", "Caio"], ["7"], []),
    (10, (1, 1), "Art", ["Caio"], ["7A"], ["messy"]),
)
_ROOM_KINDS = ("Room", "Building")


def tag(element, content="", **fields):
    """A list repeats its element, and a dict nests."""
    for name, value in fields.items():
        for each in value if isinstance(value, list) else [value]:
            content += tag(name, **each) if isinstance(each, dict) else tag(name, escape(str(each)))
    return f"<{element}>{content}</{element}>\n"


def constraint(kind, weight=100, **fields):
    if kind in ("ActivityPreferredRoom", "ActivityPreferredStartingTime"):
        fields = {"Permanently_Locked": "true"} | fields
    if kind.startswith("Teacher") and "Hours" in kind and "Activity_Tag" in fields:
        fields["Activity_Tag_Name"] = fields.pop("Activity_Tag")
    if "MinGapsBetween" in kind and "Teacher_Name" in fields:
        fields["Teacher"] = fields.pop("Teacher_Name")
    return tag(f"Constraint{kind}", Weight_Percentage=weight, **fields)


def students_list(sets, levels=("Year", "Group", "Subgroup")):
    return "".join(
        tag(levels[0], tag("Name", name) + students_list(inner, levels[1:]))
        for name, inner in sets.items()
    )


def school(*constraints, activities=ACTIVITIES, students=STUDENTS, rooms=None, version="6.8.5"):
    listed = [
        {
            "Teacher": teachers,
            "Subject": subject,
            "Activity_Tag": tags,
            "Students": sets,
            "Duration": duration,
            "Total_Duration": sum(durations),
            "Id": first + number,
            "Activity_Group_Id": first if len(durations) > 1 else 0,
            "Active": "true",
        }
        for first, durations, subject, teachers, sets, tags in activities
        for number, duration in enumerate(durations)
    ]
    space = [c for c in constraints if any(word in c.split(">")[0] for word in _ROOM_KINDS)]
    time = [each for each in constraints if each not in space]
    rooms = rooms or [{"Name": name, "Capacity": 100} for name in ("Lab", "Hall")]
    body = (
        tag("Mode", "Official"),
        tag("Institution_Name", "Tiny"),
        tag("Days_List", Number_of_Days=len(DAYS), Day=_named(*DAYS)),
        tag("Hours_List", Number_of_Hours=len(HOURS), Hour=_named(*HOURS)),
        tag("Subjects_List", Subject=_named("Maths", "Art", "French", "German")),
        tag("Activity_Tags_List", Activity_Tag=_named("hard", "messy", "quiet")),
        tag("Teachers_List", Teacher=_named("Ana", "Bia", "Caio")),
        tag("Students_List", students_list(students)),
        tag("Activities_List", Activity=listed),
        tag("Rooms_List", Room=rooms),
        tag("Time_Constraints_List", constraint("BasicCompulsoryTime") + "".join(time)),
        tag("Space_Constraints_List", constraint("BasicCompulsorySpace") + "".join(space)),
    )
    head = f'\ufeff<?xml version="1.0" encoding="UTF-8"?>\n<fet version="{version}">\n'
    return f"{head}{''.join(body)}</fet>\n".encode()


def _named(*names):
    return [{"Name": name} for name in names]


def times(element, prefix, hours, days=DAYS):
    slots = [{f"{prefix}Day": day, f"{prefix}Hour": HOURS[h]} for day in days for h in hours]
    return {f"Number_of_{element}s": len(slots), element: slots}


def ids(*numbers):
    return {"Number_of_Activities": len(numbers), "Activity_Id": list(numbers)}


def lock(activity, day, hour, weight=100, permanent="true"):
    return constraint(
        "ActivityPreferredStartingTime",
        weight,
        Activity_Id=activity,
        Preferred_Day=DAYS[day],
        Preferred_Hour=HOURS[hour],
        Permanently_Locked=permanent,
    )


def _filter(teacher="", students="", subject="", tag="", **more):
    named = {"Teacher_Name": teacher, "Students_Name": students, "Subject_Name": subject}
    return named | {"Activity_Tag_Name": tag} | more


def _for_everyone(rule, *, soft=False, of=("teachers", "students"), **fields):
    forms = {
        "teachers": [("Teacher", {"Teacher_Name": "Ana"}), ("Teachers", {})],
        "students": [
            *(("StudentsSet", {"Students": name}) for name in ("7", "7A fr")),
            ("Students", {}),
        ],
    }
    return [(form + rule, soft, who | fields) for each in of for form, who in forms[each]]


BREAK = constraint("BreakTimes", **times("Break_Time", "", [2], ["Mon", "Wed"]))
_AWAY = times("Not_Available_Time", "", [1, 4], ["Mon", "Tue"])
_SLOTS = times("Preferred_Time_Slot", "Preferred_", [0, 1, 3, 4])
_STARTS = times("Preferred_Starting_Time", "Preferred_Starting_", [0, 1, 3, 4])
_SELECTED = times("Selected_Time_Slot", "Selected_", [0, 1])
_TWO = {"First_Activity_Id": 6, "Second_Activity_Id": 4}

# The kind, whether FET takes it below 100%, and its fields.
FORMS = [
    ("TeacherNotAvailableTimes", False, {"Teacher": "Ana", **_AWAY}),
    *(("StudentsSetNotAvailableTimes", False, {"Students": s, **_AWAY}) for s in ("7", "7A de")),
    ("ActivityPreferredStartingTime", True, {"Activity_Id": 6, "Preferred_Day": "Tue"}),
    ("ActivityPreferredStartingTime", True, {"Activity_Id": 2, "Preferred_Hour": "h1"}),
    (
        "ActivityPreferredStartingTime",
        True,
        {"Activity_Id": 1, "Preferred_Day": "Tue", "Preferred_Hour": "h1"},
    ),
    ("ActivityPreferredDay", True, {"Activity_Id": 6, "Preferred_Day": "Tue"}),
    ("ActivityPreferredTimeSlots", True, {"Activity_Id": 1, **_SLOTS}),
    ("ActivityPreferredStartingTimes", True, {"Activity_Id": 1, **_STARTS}),
    ("ActivitiesPreferredTimeSlots", True, _filter(students="7A de") | _SLOTS),
    ("ActivitiesPreferredTimeSlots", True, _filter(subject="Maths", Duration=1) | _SLOTS),
    ("ActivitiesPreferredStartingTimes", True, _filter(teacher="Bia", tag="messy") | _STARTS),
    ("SubactivitiesPreferredTimeSlots", True, {"Component_Number": 1} | _filter() | _SLOTS),
    ("SubactivitiesPreferredStartingTimes", True, {"Component_Number": 2} | _filter() | _STARTS),
    *(
        ("MinDaysBetweenActivities", True, {"Consecutive_If_Same_Day": flag, **who, "MinDays": n})
        for flag, who, n in (
            ("true", ids(1, 2, 3), 1),
            ("false", ids(1, 2, 3), 1),
            ("true", ids(4, 6), 2),
        )
    ),
    ("MaxDaysBetweenActivities", True, ids(1, 2, 6) | {"MaxDays": 1}),
    ("MinGapsBetweenActivities", True, ids(1, 2, 6) | {"MinGaps": 2}),
    ("ActivitiesSameStartingTime", True, ids(7, 8, 4)),
    ("ActivitiesSameStartingHour", True, ids(1, 2, 6)),
    ("ActivitiesSameStartingDay", True, ids(1, 2, 6)),
    ("ActivitiesNotOverlapping", True, ids(1, 6, 10, 11)),
    ("TwoActivitiesConsecutive", True, _TWO),
    ("TwoActivitiesGrouped", True, _TWO),
    ("TwoActivitiesOrdered", True, _TWO),
    ("TwoActivitiesOrderedIfSameDay", True, _TWO),
    ("ThreeActivitiesGrouped", True, _TWO | {"Third_Activity_Id": 8}),
    (
        "TwoSetsOfActivitiesOrdered",
        True,
        {"First_Activities_Ids_Set": ids(1, 4), "Second_Activities_Ids_Set": ids(6, 8)},
    ),
    (
        "ActivityTagsNotOverlapping",
        True,
        {"Number_of_Activity_Tags": 2, "Activity_Tag": ["hard", "messy"]},
    ),
    *(
        (f"Activity{edge}s{whose}Day", False, {"Activity_Id": 7})
        for edge in ("End", "Begin")
        for whose in ("Students", "Teachers")
    ),
    *(
        (f"Activities{edge}{whose}Day", False, _filter(teacher="Caio", tag="messy"))
        for edge in ("End", "Begin")
        for whose in ("Students", "Teachers")
    ),
    *(
        (kind, False, ids(1, 4, 6, 10) | _SELECTED | limit)
        for kind, limit in (
            ("ActivitiesOccupyMaxTimeSlotsFromSelection", {"Max_Number_of_Occupied_Time_Slots": 2}),
            ("ActivitiesOccupyMinTimeSlotsFromSelection", {"Min_Number_of_Occupied_Time_Slots": 3}),
            (
                "ActivitiesMinSimultaneousInSelectedTimeSlots",
                {"Min_Number_of_Simultaneous_Activities": 2, "Allow_Empty_Slots": "true"},
            ),
            (
                "ActivitiesMaxSimultaneousInSelectedTimeSlots",
                {"Max_Number_of_Simultaneous_Activities": 1},
            ),
        )
    ),
    *_for_everyone("MaxDaysPerWeek", Max_Days_Per_Week=2),
    *_for_everyone("MinDaysPerWeek", of=["teachers"], Minimum_Days_Per_Week=3),
    *_for_everyone("MaxGapsPerWeek", Max_Gaps=2),
    *_for_everyone("MaxGapsPerDay", Max_Gaps=1),
    *_for_everyone(
        "EarlyMaxBeginningsAtSecondHour", of=["students"], Max_Beginnings_At_Second_Hour=1
    ),
    *_for_everyone("MaxHoursDaily", soft=True, Maximum_Hours_Daily=3),
    *_for_everyone("MinHoursDaily", Minimum_Hours_Daily=2, Allow_Empty_Days="true"),
    *_for_everyone(
        "MinHoursDaily", of=["students"], Minimum_Hours_Daily=1, Allow_Empty_Days="false"
    ),
    *_for_everyone("MaxHoursContinuously", soft=True, Maximum_Hours_Continuously=2),
    *_for_everyone("MaxSpanPerDay", Max_Span=4),
    *_for_everyone(
        "MaxSpanPerDay", of=["teachers"], Max_Span=3, Allow_One_Day_Exception_of_Plus_One="true"
    ),
    *_for_everyone("MinRestingHours", Minimum_Resting_Hours=2, Circular="true"),
    *_for_everyone("MinRestingHours", of=["teachers"], Minimum_Resting_Hours=3, Circular="false"),
    *_for_everyone(
        "IntervalMaxDaysPerWeek",
        Interval_Start_Hour="h4",
        Interval_End_Hour="",
        Max_Days_Per_Week=2,
    ),
    *_for_everyone(
        "ActivityTagMaxHoursDaily", soft=True, Activity_Tag="hard", Maximum_Hours_Daily=2
    ),
    *_for_everyone(
        "ActivityTagMaxHoursContinuously",
        soft=True,
        Activity_Tag="hard",
        Maximum_Hours_Continuously=2,
    ),
    *_for_everyone(
        "ActivityTagMinHoursDaily",
        Activity_Tag="messy",
        Minimum_Hours_Daily=1,
        Allow_Empty_Days="true",
    ),
    *_for_everyone(
        "ActivityTagMinHoursDaily",
        of=["teachers"],
        Activity_Tag="messy",
        Minimum_Hours_Daily=2,
        Allow_Empty_Days="true",
    ),
    *_for_everyone("MinGapsBetweenActivityTag", Activity_Tag="hard", MinGaps=1),
    *_for_everyone(
        "MinGapsBetweenOrderedPairOfActivityTags",
        First_Activity_Tag="messy",
        Second_Activity_Tag="hard",
        MinGaps=2,
    ),
    ("ActivityPreferredRoom", True, {"Activity_Id": 1, "Room": "Lab"}),
    ("SubjectPreferredRoom", True, {"Subject": "Art", "Room": "Lab"}),
    ("ActivityTagPreferredRoom", True, {"Activity_Tag": "hard", "Room": "Lab"}),
    (
        "SubjectActivityTagPreferredRoom",
        True,
        {"Subject": "Art", "Activity_Tag": "messy", "Room": "Lab"},
    ),
    (
        "SubjectPreferredRooms",
        True,
        {"Subject": "Art", "Number_of_Preferred_Rooms": 1, "Preferred_Room": "Lab"},
    ),
    ("TeacherHomeRoom", True, {"Teacher": "Bia", "Room": "Lab"}),
    *(("StudentsSetHomeRoom", True, {"Students": s, "Room": "Lab"}) for s in ("7", "7B", "7A de")),
]

# With it, every room rule above has something to collide with.
BUSY_LAB = (
    constraint("RoomNotAvailableTimes", Room="Lab", **times("Not_Available_Time", "", [5])),
    constraint("ActivityPreferredRoom", Activity_Id=4, Room="Lab"),
)
