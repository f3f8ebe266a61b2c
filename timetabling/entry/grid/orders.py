"""What a click, a drag or a cell's menu asks for: checked against the term, done and described."""

from collections.abc import Callable, Container, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

from django.http import Http404
from django.utils.translation import gettext

from timetabling.entry.grid import assigning
from timetabling.entry.grid.sheet import Entry, Named, Place, Sheet
from timetabling.entry.roster.adding import add_vacancy, summary
from timetabling.schools.editing import Edit, InvalidEdit, StaleEdit
from timetabling.schools.lessons import set_lessons
from timetabling.schools.models import Contract, Group, Item, SchoolClass, Subject, Teacher
from timetabling.wording import N_

VACANCY = "vacancy"


@dataclass(frozen=True, kw_only=True)
class Order:
    action: str
    subject: int
    classes: tuple[int, ...]  # only "give" takes more than the first
    teacher: int | None = None
    new_vacancy: bool = False  # instead of a teacher
    replaced: int | None = None
    contract: int | None = None  # None: whatever the cell holds
    group: int | None = None
    lessons: int | None = None


def carry_out(edit: Edit, sheet: Sheet, order: Order) -> None:
    """`sheet` is the term as the edit found it."""
    ACTIONS[order.action](_Work(edit, sheet, order))


class _Work:
    def __init__(self, edit: Edit, sheet: Sheet, order: Order) -> None:
        self.edit, self.sheet, self.order = edit, sheet, order
        self.school_class = order.classes[0]
        self._require(Subject, [order.subject], sheet.subjects)
        self._require(SchoolClass, order.classes, sheet.columns)
        self._require(Teacher, [order.teacher], sheet.teachers)
        groups = {group.id for group in sheet.columns[self.school_class].groups}
        self._require(Group, [order.group], groups)
        if order.lessons and order.lessons > (most := len(list(edit.term.week.slots()))):
            message = gettext("Lessons: the week has only %(periods)d periods.")
            raise InvalidEdit(message % {"periods": most})

    def _require(self, table: type[Item], ids: Iterable[int | None], known: Container[int]) -> None:
        for pk in ids:
            if pk is not None and pk not in known:
                self.edit.get(table, pk)  # says who deleted it, if someone has
                raise Http404

    def entries_of(self, school_class: int) -> tuple[Entry, ...]:
        return self.sheet.cell(Place(self.order.subject, school_class)).entries

    def cell_contracts(self) -> dict[int, Contract]:
        """Refused if someone else has changed any of them, or added one, since the click."""
        entries = self.entries_of(self.school_class)
        contracts = {entry.contract: self.edit.get(Contract, entry.contract) for entry in entries}
        self._require(Contract, [self.order.contract], contracts)
        return contracts

    def chosen(self) -> tuple[Contract, Entry]:
        contracts = self.cell_contracts()
        entries = self.entries_of(self.school_class)
        meant = [entry for entry in entries if self.order.contract in (None, entry.contract)]
        if len(meant) != 1:
            raise InvalidEdit(gettext("Open the cell and choose one of its contracts."))
        return contracts[meant[0].contract], meant[0]

    @cached_property
    def teacher(self) -> Named:
        if self.order.new_vacancy:
            vacancy = add_vacancy(self.edit, self.edit.term.subjects.get(pk=self.order.subject))
            return Named(vacancy.pk, vacancy.name)
        if self.order.teacher is None:
            raise InvalidEdit(gettext("Pick a teacher first."))
        return self.sheet.teachers[self.order.teacher].teacher

    def newcomer(self, entry: Entry) -> Named:
        if self.teacher in entry.teachers:
            message = gettext("%(teacher)s already teaches these lessons. Choose another teacher.")
            raise InvalidEdit(message % {"teacher": self.teacher.name})
        return self.teacher

    def lessons(self, otherwise: int = 0) -> int:
        if lessons := self.order.lessons or otherwise:
            return lessons
        raise InvalidEdit(gettext("Lessons: say how many there are in a week."))

    def describe(self, message: str, classes: Iterable[int] = (), **values: str | int) -> None:
        names = [self.sheet.columns[pk].name for pk in classes or [self.school_class]]
        subject = self.sheet.subjects[self.order.subject].name
        self.edit.describe(message, subject=subject, classes=summary(names), **values)


def _give(work: _Work) -> None:
    """Fill empty cells, and contracts without a teacher. Nobody is ever replaced."""
    order, lessons, unstaffed, given = work.order, {}, set(), []
    for school_class in order.classes:
        cell = work.sheet.cell(Place(order.subject, school_class))
        for entry in cell.entries:
            _refuse_if_taken(work, entry, school_class)
        open_contracts = {entry.contract for entry in cell.entries if not entry.teachers}
        unstaffed |= open_contracts
        if not cell.entries:
            # A number sent for a whole row is for the cells that the curriculum leaves open.
            by_curriculum = cell.wanted if len(order.classes) > 1 else 0
            lessons[school_class] = by_curriculum or work.lessons(cell.wanted)
        if open_contracts or not cell.entries:
            given.append(school_class)
    if given:
        made = assigning.give_classes(work.edit.term, order.subject, work.teacher.id, lessons)
        for contract, school_class in zip(made, lessons, strict=True):
            if group := work.sheet.namesake_group(Place(order.subject, school_class)):
                assigning.set_group(contract, school_class, group)
        assigning.add_teacher(unstaffed, work.teacher.id)
        message = N_("Gave %(subject)s in %(classes)s to %(teacher)s")
        work.describe(message, given, teacher=work.teacher.name)


def _refuse_if_taken(work: _Work, entry: Entry, school_class: int) -> None:
    try:
        work.edit.get(Contract, entry.contract)
    except StaleEdit as stale:
        # Not offered for sending again, since a click could still not replace that teacher.
        raise InvalidEdit(str(stale)) from stale
    if entry.teachers and work.teacher not in entry.teachers:
        message = gettext("%(teacher)s already has this in %(name)s. Open the cell to change it.")
        name = work.sheet.columns[school_class].name
        raise InvalidEdit(message % {"teacher": entry.teachers[0].name, "name": name})


def _add(work: _Work) -> None:
    work.cell_contracts()
    lessons = {work.school_class: work.lessons()}
    (contract,) = assigning.give_classes(
        work.edit.term, work.order.subject, work.teacher.id, lessons
    )
    if work.order.group:
        assigning.set_group(contract, work.school_class, work.order.group)
    work.describe(N_("Gave %(subject)s in %(classes)s to %(teacher)s"), teacher=work.teacher.name)


def _replace(work: _Work) -> None:
    contract, entry = work.chosen()
    old = next((t for t in entry.teachers if work.order.replaced in (None, t.id)), None)
    if old is None:
        raise InvalidEdit(gettext("That teacher no longer has these lessons."))
    new = work.newcomer(entry)
    assigning.replace_teacher(contract, old.id, new.id)
    message = N_("Replaced %(old)s with %(new)s for %(subject)s in %(classes)s")
    work.describe(message, old=old.name, new=new.name)


def _coteach(work: _Work) -> None:
    contract, entry = work.chosen()
    assigning.add_teacher([contract.pk], work.newcomer(entry).id)
    work.describe(N_("Added %(teacher)s to %(subject)s in %(classes)s"), teacher=work.teacher.name)


def _share(work: _Work) -> None:
    contract, entry = work.chosen()
    kept = entry.lessons - work.lessons()
    if kept < 1:
        raise InvalidEdit(gettext("Lessons: each teacher must keep at least one."))
    assigning.share_lessons(contract, work.newcomer(entry).id, work.lessons())
    message = N_("Shared %(subject)s in %(classes)s with %(teacher)s (%(shares)s)")
    work.describe(message, teacher=work.teacher.name, shares=f"{kept}+{work.lessons()}")


def _set_lessons(work: _Work) -> None:
    set_lessons(work.chosen()[0], work.lessons())
    message = N_("Set the lessons of %(subject)s in %(classes)s to %(lessons)d")
    work.describe(message, lessons=work.lessons())


def _regroup(work: _Work) -> None:
    assigning.set_group(work.chosen()[0], work.school_class, work.order.group)
    work.describe(N_("Changed who in %(classes)s attends %(subject)s"))


def _remove(work: _Work) -> None:
    contracts = work.cell_contracts()
    for entry in work.entries_of(work.school_class):
        if work.order.contract not in (None, entry.contract):
            continue
        if entry.joined:
            assigning.remove_class(contracts[entry.contract], work.school_class)
        else:
            contracts[entry.contract].delete()
    work.describe(N_("Removed lessons of %(subject)s from %(classes)s"))


ACTIONS: Mapping[str, Callable[[_Work], None]] = {
    "give": _give,
    "add": _add,
    "replace": _replace,
    "coteach": _coteach,
    "share": _share,
    "lessons": _set_lessons,
    "regroup": _regroup,
    "remove": _remove,
}
