"""What a reading has to tell or ask the user."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass

from solver.errors import InputError, Note
from solver.formats.spreadsheet.grid import Place

_MOST = 50  # errors, and notes of one cause


@dataclass(frozen=True)
class Question:
    id: str  # the same whenever the same thing is asked
    cause: str
    values: Mapping[str, object]
    options: tuple[str, ...]  # none: the answer is typed
    answer: str  # empty until there is one


class Report:
    def __init__(self, answers: Mapping[str, str]) -> None:
        self._answers = answers
        self.questions: dict[str, Question] = {}
        self._errors: dict[str, InputError] = {}
        self._notes: dict[str, dict[str, Note]] = {}

    @property
    def errors(self) -> tuple[InputError, ...]:
        return tuple(self._errors.values())

    @property
    def notes(self) -> tuple[Note, ...]:
        told: list[Note] = []
        for notes in self._notes.values():
            told += list(notes.values())[:_MOST]
            if len(notes) > _MOST:
                told.append(Note("more_notes", values={"count": len(notes) - _MOST}))
        return tuple(told)

    def note(self, cause: str, place: Place | None, **values: object) -> None:
        note = Note(cause, values=_values(place, values))
        self._notes.setdefault(cause, {}).setdefault(repr(note), note)

    def refuse(self, cause: str, place: Place | None, **values: object) -> None:
        if len(self._errors) < _MOST:
            error = InputError(cause, values=_values(place, values))
            self._errors.setdefault(repr(error), error)

    def ask(
        self, cause: str, about: object, place: Place, options: tuple[str, ...], **values: object
    ) -> str:
        """The answer, or for now the first option. One question serves all of one `about`."""
        key = hashlib.sha256(repr((cause, about)).encode()).hexdigest()[:8]
        if key not in self.questions:
            answer = " ".join(self._answers.get(key, "").split())
            if options and answer not in options:
                answer = ""
            self.questions[key] = Question(key, cause, _values(place, values), options, answer)
        return self.questions[key].answer or next(iter(options), "")


def _values(place: Place | None, given: Mapping[str, object]) -> dict[str, object]:
    located = {name: part for name, part in place._asdict().items() if part} if place else {}
    return located | {
        name: value.replace("\n", " ↵ ") if isinstance(value, str) else value
        for name, value in given.items()
    }
