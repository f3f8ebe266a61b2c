"""What the panel's small forms share. Each saves one aspect of a contract."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar

from django.core.exceptions import ValidationError
from django.http import QueryDict

from solver import school as plain
from solver.rules.catalog import Settings
from timetabling.entry.fields import TermForm
from timetabling.entry.panel.obstacles import first_obstacle, fixing_obstacles
from timetabling.entry.panel.words import title_of
from timetabling.schools.editing import Edit
from timetabling.schools.models import Contract
from timetabling.schools.store import load_school
from timetabling.schools.store.loading import school_from_rows


@dataclass(frozen=True)
class Shown:
    """A contract's row, with the term around it as plain data."""

    row: Contract
    school: plain.School

    @classmethod
    def before(cls, edit: Edit, contract_id: int) -> "Shown":
        row = edit.get(Contract, contract_id)
        row.term = edit.term
        return cls(row, school_from_rows(edit.before.rows, edit.term.week))

    @property
    def contract(self) -> plain.Contract:
        return self.school.contract[self.row.key]

    @property
    def title(self) -> str:
        return title_of(self.school, self.contract)

    @property
    def has_pupils(self) -> bool:
        return bool(self.contract.classes or self.contract.groups)

    @cached_property
    def settings(self) -> Settings:
        return Settings(self.school)

    def keep_fixed_lessons_possible(self) -> None:
        """Refuse whoever or whatever was just added, if it cannot come to a fixed lesson."""
        pinned = [task for task in self.contract.split() if task.fixed]
        if not pinned:
            return
        now = load_school(self.row.term)
        for task in pinned:
            already = fixing_obstacles(self.school, task).keys()
            if obstacle := first_obstacle(now, now.contract[task.key], task.fixed - already):
                raise ValidationError(obstacle)


class Section(TermForm):
    action: ClassVar[str]
    done: str  # the history's message, about `contract`

    def __init__(self, shown: Shown, data: QueryDict | None = None) -> None:
        super().__init__(shown.row.term, data, auto_id=f"panel-{self.action}-%s")
        self.shown = shown
        self.report = ""  # what else the change did
        self.initial = dict(self.prepare(shown))

    @classmethod
    def offered(cls, shown: Shown) -> bool:
        return True

    def prepare(self, shown: Shown) -> Mapping[str, Any]:
        """Fit the fields to the contract, and return their initial values."""
        return {}

    def change(self, shown: Shown) -> None:
        """Make the change to the contract as it is under the lock, or raise `ValidationError`."""
        raise NotImplementedError

    def save(self, edit: Edit) -> None:
        current = Shown.before(edit, self.shown.row.pk)
        edit.describe(self.done, contract=current.title)
        self.change(current)
