"""What the preview asks, already worded."""

from collections.abc import Mapping
from dataclasses import dataclass
from hashlib import sha256

ANSWER = "answer-"  # starts the name of a question's field


@dataclass(frozen=True)
class Question:
    field: str
    text: str
    options: Mapping[str, str]  # label by value; none for a typed answer
    answer: str | None = None


def ask(about: str, text: str, options: Mapping[str, str], form: Mapping[str, str]) -> Question:
    """With its answer, if the form holds one that is still on offer."""
    field = ANSWER + sha256(about.encode()).hexdigest()[:16]
    return Question(field, text, options, form[field] if form.get(field) in options else None)
