from timetabling.schools.models.base import Bookable, Item, Link
from timetabling.schools.models.change import Change
from timetabling.schools.models.contracts import (
    Contract,
    ContractClass,
    ContractGroup,
    ContractResource,
    ContractTeacher,
)
from timetabling.schools.models.roster import (
    Bell,
    CurriculumLine,
    Grade,
    Group,
    Resource,
    SchoolClass,
    Subject,
    Teacher,
    TeacherSubject,
)
from timetabling.schools.models.rules import Rule, RuleTarget
from timetabling.schools.models.term import CalendarDay, ImportedFile, Term

# Every table that belongs to a term, each after the tables that it refers to. History, undo and
# copying cover exactly these.
TERM_TABLES: tuple[type[Item] | type[Link], ...] = (
    CalendarDay,
    Bell,
    Subject,
    Grade,
    CurriculumLine,
    Teacher,
    TeacherSubject,
    SchoolClass,
    Group,
    Resource,
    Contract,
    ContractTeacher,
    ContractClass,
    ContractGroup,
    ContractResource,
    Rule,
    RuleTarget,
)

__all__ = [
    "TERM_TABLES",
    "Bell",
    "Bookable",
    "CalendarDay",
    "Change",
    "Contract",
    "ContractClass",
    "ContractGroup",
    "ContractResource",
    "ContractTeacher",
    "CurriculumLine",
    "Grade",
    "Group",
    "ImportedFile",
    "Item",
    "Link",
    "Resource",
    "Rule",
    "RuleTarget",
    "SchoolClass",
    "Subject",
    "Teacher",
    "TeacherSubject",
    "Term",
]
