"""The one way to change a term: in a transaction, recorded, and never over someone else's work."""

from timetabling.schools.editing.edit import Edit, Phrase, Rehearsal, editing, rehearse
from timetabling.schools.editing.history import changes_since, last_redoable, last_undoable
from timetabling.schools.editing.refusals import CannotUndo, InvalidEdit, Refusal, StaleEdit
from timetabling.schools.editing.undoing import undo

__all__ = [
    "CannotUndo",
    "Edit",
    "InvalidEdit",
    "Phrase",
    "Refusal",
    "Rehearsal",
    "StaleEdit",
    "changes_since",
    "editing",
    "last_redoable",
    "last_undoable",
    "rehearse",
    "undo",
]
