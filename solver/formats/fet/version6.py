"""Respelling a file, or one constraint, as FET 6 reads it."""

import re

from lxml import etree

from solver.formats.fet.file import OFFICIAL, Constraint, FetFile
from solver.formats.fet.kinds import NOT_OFFICIAL, TIME_LOCK
from solver.formats.xml_tree import Element, name_of

VERSION = "6.0.0"  # FET warns of a file from a version later than its own
_LATEST_SPELLED_SO = (6, 8)
_LATER_ELEMENTS = (
    "Long_Name",
    "Code",
    "First_Category_Is_Permanent",
    "Real_Days_List",
    "Real_Hours_List",
)
_PREFIXES = {
    "Preferred_Time_Slot": "Preferred_",
    "Preferred_Starting_Time": "Preferred_Starting_",
    "Selected_Time_Slot": "Selected_",
    f"Constraint{TIME_LOCK}": "Preferred_",
    "ConstraintActivityPreferredDay": "Preferred_",
}
# Of the kinds that Sineta leaves out, those that FET 6 is known to have.
_OLD_KINDS = re.compile(
    ".*((Preferred|Home)Rooms?|(Room|Building)Changes(PerDay|PerWeek)?|NotAvailableTimes"
    "|MaxDifferentRooms|SameRoomIfConsecutive|MaxThreeConsecutiveDays)"
)


def is_later(file: FetFile) -> bool:
    return file.version > _LATEST_SPELLED_SO


def is_old_kind(constraint: Constraint) -> bool:
    return bool(_OLD_KINDS.fullmatch(constraint.kind))


def needs_later_version(file: FetFile, constraint: Constraint) -> bool:
    """Of a constraint that Sineta reads, whether FET 6 would have to be told in another way."""
    tag_days = "TagMin" in constraint.kind and constraint.fields.text("Minimum_Days_Per_Week")
    other_mode = file.mode == OFFICIAL and constraint.kind in NOT_OFFICIAL
    return constraint.kind.endswith("InInterval") or bool(tag_days) or other_mode


def respell_file(root: Element) -> None:
    root.set("version", VERSION)
    etree.strip_elements(root, *_LATER_ELEMENTS, with_tail=False)
    for element in root.iter("*"):
        if name_of(element).startswith("Constraint"):
            respell(element)


def respell(constraint: Element) -> None:
    kind = name_of(constraint).removeprefix("Constraint")
    named: tuple[str, ...] = ()
    if kind.startswith(("Activities", "Subactivities")):
        named = ("Teacher", "Students", "Subject", "Activity_Tag")
    elif kind.startswith("Teacher") and not re.search("NotAvailable|Room|Building", kind):
        named = ("Teacher", "Activity_Tag") if "Hours" in kind else ("Teacher",)
        named = () if "MinGapsBetween" in kind else named
    for field in constraint.iterchildren(*named) if named else ():
        field.tag = f"{name_of(field)}_Name"
    for field in list(constraint.iter("Day", "Hour")):
        parent = field.getparent()
        assert parent is not None
        field.tag = _PREFIXES.get(name_of(parent), "") + name_of(field)
