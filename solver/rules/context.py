"""What the statements of the rules share: who takes part in which contracts, and the settings."""

from collections import defaultdict
from collections.abc import Iterable
from functools import reduce
from operator import or_

from solver.rules.catalog import Setting, Settings
from solver.rules.grid import Grid, Words
from solver.rules.rows import Owner
from solver.school import Bookable, Contract, Ref, School, SchoolClass


class Context:
    def __init__(self, school: School) -> None:
        self.school = school
        self.grid = grid = Grid(school.week)
        self.whole_days = ((grid.whole_day,),) * grid.days
        self.shifts = (grid.shifts,) * grid.days
        self._settings = Settings(school)
        self._blocked: dict[int, Words] = {}
        self._open: dict[frozenset[Words], Words] = {}
        self._tasks: dict[Ref, list[int]] = defaultdict(list)
        for task, contract in enumerate(school.contracts):
            for ref in self._participants(contract):
                self._tasks[ref].append(task)

    def _participants(self, contract: Contract) -> Iterable[Ref]:
        yield Ref("subject", contract.subject)
        yield from (Ref("teacher", key) for key in contract.teachers)
        yield from (Ref("class", attends.key) for attends in self.school.classes_of(contract))
        yield from (Ref("resource", key) for key in contract.resources)

    def setting(self, kind: str, target: Ref) -> Setting | None:
        """How the rule holds for the target, if it holds at all."""
        setting = self._settings.of(kind, target)
        return setting if setting.applies else None

    def owner(self, ref: Ref) -> Owner:
        tasks = tuple(self._tasks.get(ref, ()))
        if ref.kind != "resource":
            return Owner(tasks)
        return Owner(tasks, tuple(self.school.contracts[t].resources[ref.key] for t in tasks))

    def parts(self, school_class: SchoolClass) -> list[Owner]:
        """The lessons of each set of pupils who stay together. Parts that are alike count once."""
        whole = self.owner(Ref("class", school_class.key))
        if school_class.parts == 1:
            return [whole]
        parts = (
            Owner(tuple(task for task in whole.tasks if self._attends(school_class, part, task)))
            for part in range(school_class.parts)
        )
        return list(dict.fromkeys(parts))

    def _attends(self, school_class: SchoolClass, part: int, task: int) -> bool:
        contract = self.school.contracts[task]
        groups = (self.school.group[key] for key in contract.groups)
        return school_class.key in contract.classes or any(
            group.school_class == school_class.key and part in group.parts for group in groups
        )

    def blocked(self, bookable: Bookable) -> Words:
        if id(bookable) not in self._blocked:
            self._blocked[id(bookable)] = self.grid.words(self.school.blocked_slots(bookable))
        return self._blocked[id(bookable)]

    def open_to(self, *bookables: Bookable) -> Words:
        """The slots in which all of them can have a lesson."""
        blocked = frozenset(map(self.blocked, bookables))
        if blocked not in self._open:
            days = zip(*blocked, strict=True)
            self._open[blocked] = tuple(self.grid.whole_day & ~reduce(or_, day) for day in days)
        return self._open[blocked]


def limit_of(setting: Setting) -> int:
    assert isinstance(setting.limit, int), f"{setting.kind} takes a number"
    return setting.limit
