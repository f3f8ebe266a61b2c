"""Which of a term's teachers, classes, subjects and resources a spreadsheet's names mean."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence

from django.utils.translation import gettext

from solver.formats.spreadsheet import names
from solver.school import Bookable
from timetabling.entry.roster.text import fold
from timetabling.entry.roster.usual_subjects import subject_identity
from timetabling.exchange.questions import Question, ask
from timetabling.wording import N_

_NEW = "new"
_MOST_OPTIONS = 4
_FILLERS = frozenset(("ano", "serie", "turma", "class", "grade", "year", "prof", "profa", "o"))
_QUESTIONS = {
    "teacher": N_("Is “%(name)s” one of the term’s teachers?"),
    "class": N_("Is “%(name)s” one of the term’s classes?"),
    "subject": N_("Is “%(name)s” one of the term’s subjects?"),
    "resource": N_("Is “%(name)s” one of the term’s resources?"),
}


def match_names(
    kind: str, named: Sequence[Bookable], known: Sequence[Bookable], form: Mapping[str, str]
) -> tuple[dict[str, str], list[Question]]:
    """The term's key for each of the file's keys that has one, and what had to be asked."""
    keys: dict[str, str] = {}
    free = {item.key: item for item in known}
    spellings: list[Callable[[str], str]] = [str, lambda name: names.fold(name, kind), fold]
    if kind == "subject":
        spellings.append(subject_identity)
    for spelling in spellings:
        namesakes = defaultdict(list)
        for item in free.values():
            namesakes[spelling(item.name)].append(item.key)
        for item in named:
            found = namesakes.get(spelling(item.name), [])
            if item.key not in keys and len(found) == 1 and found[0] in free:
                keys[item.key] = free.pop(found[0]).key

    questions = []
    others = [(o, _words(o.name), _words(getattr(o, "short_name", ""))) for o in free.values()]
    unmatched = [item for item in named if item.key not in keys]
    pairs = names.near_pairs([item.name for item in (*unmatched, *free.values())], kind)
    slips = {pair for one, other in pairs for pair in ((one, other), (other, one))}
    for item in unmatched:
        words = _words(item.name)
        alike = [
            other
            for other, name, short in others
            if other.key in free
            and (words == short or _alike(kind, words, name) or (item.name, other.name) in slips)
        ]
        if alike:
            alike.sort(key=lambda other: _words(other.name) != words)
            question = _question(kind, item, alike[:_MOST_OPTIONS], form)
            questions.append(question)
            if question.answer not in (None, _NEW):
                keys[item.key] = free.pop(str(question.answer).removeprefix("key:")).key
    return keys, questions


def _question(
    kind: str, item: Bookable, alike: list[Bookable], form: Mapping[str, str]
) -> Question:
    spelled, options = [other.name for other in alike], {}
    for number, other in enumerate(alike, 1):
        label = gettext("Yes, it is “%(name)s”") % {"name": other.name}
        if spelled.count(other.name) > 1:
            label += f" ({getattr(other, 'short_name', '') or number})"
        options[f"key:{other.key}"] = label
    options[_NEW] = gettext("No, add it")
    text = gettext(_QUESTIONS[kind]) % {"name": item.name}
    return ask(f"known:{kind}:{item.name}", text, options, form)


def _words(name: str) -> list[str]:
    words = fold(name).split()
    return [word for word in words if word not in _FILLERS] or words


def _alike(kind: str, one: list[str], other: list[str]) -> bool:
    """Whether one shortens the other. Between classes, one character is a real difference."""
    if kind == "class":
        return "".join(one) == "".join(other)
    if not (one and other) or one[0][0] != other[0][0] or _numbers(one) != _numbers(other):
        return False
    return _shortens(one, other) or _shortens(other, one)


def _numbers(words: list[str]) -> list[str]:
    return [word for word in words if word.isdecimal()]


def _shortens(short: list[str], full: list[str]) -> bool:
    """As "Ana S." and "Ana" do "Ana Maria Souza"."""
    rest = iter(full)
    return all(any(word.startswith(start) for word in rest) for start in short)
