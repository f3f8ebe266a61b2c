"""Making a change by hand, undoing it and redoing it. Each happens whole or not at all."""

from collections.abc import Collection, Iterable
from typing import NamedTuple

from django.db import transaction
from django.utils.translation import gettext

from solver.evaluate import Violation
from solver.hints.outcome import judge
from timetabling.accounts.models import User
from timetabling.entry.panel.obstacles import first_obstacle
from timetabling.polishing.changes import Change, change_from_data, change_to_data
from timetabling.polishing.desk import Desk, RefusedError
from timetabling.polishing.models import Step
from timetabling.polishing.words import lesson_name
from timetabling.schools.editing import editing
from timetabling.schools.lessons import set_fixed
from timetabling.schools.store import load_school
from timetabling.timetables import store
from timetabling.timetables.locks import save_locks
from timetabling.wording import N_
from timetabling.wording.hints import reason

STEPS_KEPT = 200  # for each person and draft


class Turn(NamedTuple):
    step: Step
    done: Change  # as it was first made


class Turns(NamedTuple):
    undo: Turn | None
    redo: Turn | None


@transaction.atomic
def make(desk: Desk, author: User, change: Change) -> None:
    mended = _apply(desk, author, change)
    own = desk.draft.steps.filter(author=author)
    own.filter(undone=True).delete()
    own.create(
        draft=desk.draft,
        author=author,
        change=change_to_data(change, desk.school.week),
        mended=mended,
    )
    own.filter(pk__in=list(own.values_list("pk", flat=True)[STEPS_KEPT:])).delete()


@transaction.atomic
def take(desk: Desk, author: User, turn: Turn) -> None:
    """Undo the step, or redo it if it is undone."""
    step = turn.step
    change = turn.done if step.undone else turn.done.inverse()
    step.mended = _apply(desk, author, change, may_return=step.mended)
    step.undone = not step.undone
    step.save()


def turns(desk: Desk, author: User) -> Turns:
    """The author's own steps. One that a colleague's edit has overtaken is passed over."""
    read = (
        (step, change_from_data(step.change, desk.school.week))
        for step in desk.draft.steps.filter(author=author)
    )
    steps = [Turn(step, change) for step, change in read if change]
    return Turns(
        next((t for t in steps if not t.step.undone and t.done.inverse().fits(desk)), None),
        next((t for t in reversed(steps) if t.step.undone and t.done.fits(desk)), None),
    )


def _apply(desk: Desk, author: User, change: Change, may_return: Collection[str] = ()) -> list[str]:
    """Returns the required violations that are gone."""
    if change.moves:
        return _move(desk, change, may_return)
    if change.pins:
        _pin(desk, author, change)
    else:
        save_locks(desk.draft, desk.locks.symmetric_difference(change.locks))
    return []


def _move(desk: Desk, change: Change, may_return: Collection[str]) -> list[str]:
    outcome = judge(desk.position, change.moves)
    if obstacle := outcome.obstacle:
        # The tray is for leaving lessons out, and so for the holes that this makes too.
        to_tray = all(move.target is None for move in change.moves)
        excused = to_tray or set(_required(obstacle.violations)).issubset(may_return)
        if obstacle.kind != "rule" or not excused:
            raise RefusedError(reason(desk.school, outcome, gettext))
    store.save_edit(desk.draft, desk.school, outcome.timetable)
    return _required(outcome.removed)


def _required(violations: Iterable[Violation]) -> list[str]:
    return [repr((v.rule, tuple(v.who[0]), v.slots, v.count)) for v in violations if v.required]


def _pin(desk: Desk, author: User, change: Change) -> None:
    contract = desk.school.task[change.pins[0].contract]
    slots = {pin.slot for pin in change.pins}
    fixed = contract.fixed ^ slots
    if change.on and (obstacle := first_obstacle(desk.school, contract, slots)):
        raise RefusedError(obstacle)
    if len(fixed) > contract.lessons:
        raise RefusedError(gettext("The other pins of this contract leave no lesson to pin here."))
    term = desk.draft.term
    with editing(term, author, seen=term.revision) as edit:
        if edit.term.revision != term.revision:
            raise store.DraftChangedError
        set_fixed(edit.term.contracts.get(key=contract.whole), contract.key, fixed)
        name = lesson_name(desk.school, contract.key)
        edit.describe(N_("Changed the fixed lessons of %(contract)s"), contract=name)
    store.save_edit(desk.draft, load_school(term), desk.placements)
