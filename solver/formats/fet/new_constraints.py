"""The constraints of a new `.fet` file, and the rules that FET could not be told."""

from collections.abc import Iterable, Sequence
from decimal import Decimal

from lxml import etree

from solver.formats.fet.activities import Block
from solver.formats.fet.elements import add
from solver.formats.fet.kinds import BASIC
from solver.formats.fet.new_file import NewFile
from solver.formats.fet.version6 import respell
from solver.rules.catalog import Setting
from solver.school import Ref, Slot, family

REQUIRED = Setting("fixed", None, True)
# FET's weights stop short of 100%. One of 1 becomes 95.2%, and greater ones come ever closer.
_HEADROOM = Decimal("0.05")
_HIGHEST = Decimal("99.99")


class InexpressibleError(Exception):
    """FET has no way to say this rule as it is set."""


class Constraints:
    def __init__(self, file: NewFile) -> None:
        self.file, self.school = file, file.school
        self.time = etree.Element("Time_Constraints_List")
        self.space = etree.Element("Space_Constraints_List")
        self.rescaled = False
        for kind, section in zip(BASIC, (self.time, self.space), strict=True):
            add(section, f"Constraint{kind}", Weight_Percentage=100)

    def add(self, kind: str, setting: Setting, **fields: object) -> None:
        section = self.space if "Room" in kind else self.time
        head = {"Weight_Percentage": self._percentage(setting)}
        respell(add(section, f"Constraint{kind}", **head, **fields, Active=setting.active))

    def add_required(self, kind: str, setting: Setting, **fields: object) -> None:
        """For the kinds that FET takes only at 100%."""
        if not setting.required:
            raise InexpressibleError
        self.add(kind, setting, **fields)

    def _percentage(self, setting: Setting) -> str:
        weight = setting.weight or Decimal(0)
        if setting.required:
            return "100"
        if weight < 1:
            return f"{(weight * 100).normalize():f}"
        self.rescaled = True
        return f"{min(_HIGHEST, 100 * weight / (weight + _HEADROOM)):.2f}"

    def times(self, element: str, slots: Iterable[Slot]) -> dict[str, object]:
        listed = [self.file.time(slot) for slot in sorted(slots)]
        return {f"Number_of_{element}s": len(listed), element: listed}

    def all_but(self, slots: frozenset[Slot]) -> dict[str, object]:
        return self.times("Preferred_Time_Slot", set(self.school.week.slots()) - slots)

    def named(self, ref: Ref) -> list[Block]:
        """Of a contract or block, also the activities that are switched off."""
        if family(ref.kind) == "contract":
            tasks = self.school.contract[ref.key].split()
        else:
            tasks = tuple(self.school.tasks[task] for task in self.school.named(ref))
        return [block for task in tasks for block in self.file.of_task[task.key]]

    def matching(self, targets: Sequence[Ref]) -> list[Block]:
        if targets and all(family(target.kind) == "contract" for target in targets):
            return list({block.id: block for ref in targets for block in self.named(ref)}.values())
        tasks = (self.school.tasks[task] for task in self.school.matching(targets))
        return [block for task in tasks for block in self.file.of_task[task.key]]

    def filter(self, targets: Sequence[Ref]) -> dict[str, object] | None:
        """The targets as FET's choice by teacher, students, subject and tag, if they are one."""
        fields = {"teacher": "Teacher", "class": "Students", "subject": "Subject"}
        fields["tag"] = "Activity_Tag"
        chosen = {family(target.kind): target for target in targets}
        if len(chosen) < len(targets) or not chosen.keys() <= fields.keys():
            return None
        if not self.school.matching(targets):
            return None  # FET refuses a choice that nothing meets
        names = self.file.names
        return {f: names[chosen[kind]] if kind in chosen else "" for kind, f in fields.items()}


def ids(blocks: Sequence[Block]) -> dict[str, object]:
    return {"Number_of_Activities": len(blocks), "Activity_Id": [block.id for block in blocks]}
