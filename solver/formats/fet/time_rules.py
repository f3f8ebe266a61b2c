"""From FET's time constraints to rules, availability and fixed lessons."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property

from solver.formats.fet import kinds
from solver.formats.fet.contracts import Items
from solver.formats.fet.elements import Fields
from solver.formats.fet.file import Activity, Constraint, FetFile
from solver.formats.fet.findings import Findings
from solver.formats.xml_tree import required_child
from solver.rules.statements import STATEMENTS
from solver.school import Parameter, Ref, Slot

_PEOPLE = re.compile("(Teachers|Teacher|StudentsSet|Students)(.*)")


class TimeRules:
    def __init__(self, file: FetFile, items: Items, found: Findings) -> None:
        self._file, self._items, self._found = file, items, found
        self._readers: dict[str, Callable[[Constraint], None]] = {
            "BreakTimes": self._breaks,
            "TeacherNotAvailableTimes": self._away,
            "StudentsSetNotAvailableTimes": self._away,
            "RoomNotAvailableTimes": self._away,
            kinds.TIME_LOCK: self._start,
            "ActivityPreferredDay": self._start,
            "TwoSetsOfActivitiesOrdered": self._ordered_sets,
            "ActivityTagsNotOverlapping": self._tags_apart,
            **dict.fromkeys(kinds.SPACING, self._spacing),
            **dict.fromkeys(kinds.IN_SELECTION, self._in_selection),
            **dict.fromkeys(kinds.LINKS, self._link),
            **dict.fromkeys(kinds.OF_LESSONS, self._of_lessons),
        }

    def read(self, constraint: Constraint) -> bool:
        """Whether it is of a known kind."""
        if reader := self._readers.get(constraint.kind):
            reader(constraint)
        elif (name := _PEOPLE.fullmatch(constraint.kind)) and name[2] in kinds.OF_PEOPLE:
            self._of_people(constraint, name[1], kinds.OF_PEOPLE[name[2]])
        else:
            return False
        return True

    def _breaks(self, constraint: Constraint) -> None:
        slots = self._file.slots(constraint.fields)
        if constraint.binding:
            self._found.closed |= slots
        elif slots:
            self._found.add(constraint, "breaks", (), {"slots": slots})

    def _away(self, constraint: Constraint) -> None:
        file, items, fields = self._file, self._items, constraint.fields
        slots = file.slots(fields)
        if constraint.kind.startswith("Teacher"):
            targets: Sequence[Ref] = [items.teachers[file.name_in(fields, "Teacher")]]
        elif constraint.kind.startswith("Students"):
            targets = items.pupils.refs([file.name_in(fields, "Students")])
        elif room := items.rooms.get(file.name_in(fields, "Room")):
            targets = [room]
        else:
            self._found.leave_out(constraint, "virtual_room")
            return
        painted = [each for each in targets if constraint.binding and each.kind != "group"]
        for target in painted:
            self._found.unavailable[target] |= slots
        if slots:
            others = [each for each in targets if each not in painted]
            self._found.add(constraint, "away", others, {"slots": slots})

    def _start(self, constraint: Constraint) -> None:
        file, fields = self._file, constraint.fields
        activity = self._the_activity(fields)
        days = [file.days[name] for name in _unless_any(file, fields, "Day")]
        hours = [file.hours[name] for name in _unless_any(file, fields, "Hour")]
        if constraint.binding and days and hours:
            covered = range(hours[0], hours[0] + activity.duration)
            slots = frozenset(Slot(days[0], 0, hour) for hour in covered)
            fits = covered.stop <= len(file.hours)
            if fits and self._found.fixed.setdefault(activity.id, slots) == slots:
                return
        starts = self._slots(hours or file.hours.values(), days)
        self._found.add(
            constraint, "allowed_starts", self._items.blocks([activity]), {"slots": starts}
        )

    def _of_lessons(self, constraint: Constraint) -> None:
        fields, form = constraint.fields, kinds.OF_LESSONS[constraint.kind]
        parameters = _parameters(fields, form)
        if form.rule.startswith("allowed"):
            parameters["slots"] = self._file.slots(fields)
        if not constraint.kind.startswith(("Activities", "Subactivities")):
            targets = self._items.blocks([self._the_activity(fields)])
        else:
            targets = self._filter(fields)
            length, position = fields.number("Duration", 0), fields.number("Component_Number", 0)
            if position and self._splits_were_divided:
                # A block's place in its contract is then no longer its place in the activity.
                chosen = [each for each in self._chosen(fields) if self._place(each) == position]
                targets, position = self._items.lessons(chosen), 0
                if not targets:
                    return
            if length or position:
                parameters |= {"length": length, "position": position}
        self._found.add(constraint, form.rule, targets, parameters)

    def _filter(self, fields: Fields) -> tuple[Ref, ...]:
        teachers, students, subjects, tags = (self._file.names(fields, f) for f in kinds.FILTERS)
        return (
            *(self._items.teachers[name] for name in teachers),
            *self._items.pupils.refs(students),
            *(self._items.subjects[name] for name in subjects),
            *(self._items.tags[name] for name in tags),
        )

    def _chosen(self, fields: Fields) -> list[Activity]:
        subgroups = self._file.subgroups
        teacher, students, subject, tag = map(fields.text, kinds.FILTERS)
        return [
            each
            for each in self._file.activities.values()
            if teacher in ("", *each.teachers)
            and subject in ("", each.subject)
            and tag in ("", *each.tags)
            and (not students or any(subgroups[s] & subgroups[students] for s in each.students))
        ]

    @staticmethod
    def _place(activity: Activity) -> int:
        return activity.id - activity.whole + 1

    @cached_property
    def _splits_were_divided(self) -> bool:
        contracts = Counter(parts[0].whole for parts in self._items.wholes.values())
        return any(count > 1 for count in contracts.values())

    def _spacing(self, constraint: Constraint) -> None:
        fields, form = constraint.fields, kinds.SPACING[constraint.kind]
        activities = self._file.activities_in(fields, "Activity_Id")
        parameters = _parameters(fields, form)
        if len(activities) > 1:
            self._found.add(constraint, form.rule, self._items.lessons(activities), parameters)

    def _in_selection(self, constraint: Constraint) -> None:
        fields, form = constraint.fields, kinds.IN_SELECTION[constraint.kind]
        targets = self._items.lessons(self._file.activities_in(fields, "Activity_Id"))
        parameters = _parameters(fields, form) | {"slots": self._file.slots(fields)}
        if targets and parameters["slots"]:
            self._found.add(constraint, form.rule, targets, parameters)

    def _link(self, constraint: Constraint) -> None:
        fields, form = constraint.fields, kinds.LINKS[constraint.kind]
        activities = self._file.activities_in(fields, "Activity_Id", *kinds.ORDINALS)
        targets, wholes = self._items.blocks(activities), self._items.lessons(activities)
        # The other links pair the blocks of whole contracts, and would say something else.
        if form.rule == "same_hour" and len(wholes) == 1:
            targets = wholes
        elif form.rule == "no_overlap" and all(a.teachers or a.students for a in activities):
            targets = wholes if len(wholes) > 1 else targets
        self._found.add(constraint, form.rule, targets, form.given)

    def _ordered_sets(self, constraint: Constraint) -> None:
        sets = (Fields(required_child(constraint.fields.element, n)) for n in kinds.ORDERED_SETS)
        first, second = (
            self._items.blocks(self._file.activities_in(each, "Activity_Id")) for each in sets
        )
        if set(first) & set(second):
            self._found.leave_out(constraint, "unsupported")
        elif first and second:
            self._found.add(constraint, "in_order", first + second, {"first": len(first)})

    def _tags_apart(self, constraint: Constraint) -> None:
        names = self._file.names(constraint.fields, "Activity_Tag")
        self._found.add(constraint, "no_overlap", (self._items.tags[name] for name in names))

    def _of_people(self, constraint: Constraint, who: str, form: kinds.Form) -> None:
        file, items, fields = self._file, self._items, constraint.fields
        of_teachers = who.startswith("Teacher")
        statement = STATEMENTS[form.rule]
        if of_teachers and "teacher" not in statement.targets:
            self._found.leave_out(constraint, "unsupported")
            return
        parameters = _parameters(fields, form)
        targets: list[Ref] = []
        if who == "Teacher":
            targets.append(items.teachers[file.name_in(fields, "Teacher")])
        elif who == "StudentsSet":
            targets += items.pupils.refs([file.name_in(fields, "Students")])
        elif "every" in statement.defaults:
            parameters["every"] = "teacher" if of_teachers else "class"
        tags = (file.name_in(fields, field, "Activity_Tag") for field in form.tags)
        targets += dict.fromkeys(items.tags[name] for name in tags)
        if form.in_range:
            start = file.hour(fields, "Interval_Start_Hour")
            hours = range(start, file.end_hour(fields, "Interval_End_Hour"))
            if not hours:
                return
            parameters["slots"] = self._slots(hours)
        if form.rule == "min_daily":
            # Newer files give a tag its least number of days, in place of the flag.
            days = fields.number("Minimum_Days_Per_Week", -1)
            default = of_teachers or days >= 0
            parameters["or_none"] = int(fields.flag("Allow_Empty_Days", default=default))
            every = {name: value for name, value in parameters.items() if name == "every"}
            self._found.add(constraint, "min_days", targets, every | {"limit": days})
        self._found.add(constraint, form.rule, targets, parameters)

    def _the_activity(self, fields: Fields) -> Activity:
        fields.required("Activity_Id")
        return self._file.activities_in(fields, "Activity_Id")[0]

    def _slots(self, hours: Iterable[int], days: Sequence[int] = ()) -> frozenset[Slot]:
        return frozenset(
            Slot(d, 0, hour) for hour in hours for d in days or self._file.days.values()
        )


def _parameters(fields: Fields, form: kinds.Form) -> dict[str, Parameter]:
    limit = {"limit": fields.number(form.limit)} if form.limit else {}
    flags = {name: int(fields.flag(field, default=False)) for name, field in form.flags.items()}
    return {**limit, **flags, **form.given}


def _unless_any(file: FetFile, fields: Fields, field: str) -> tuple[str, ...]:
    """Old files write `Any` where newer ones leave the field out."""
    names = file.days if field == "Day" else file.hours
    return () if fields.text(field) == "Any" and "Any" not in names else file.names(fields, field)
