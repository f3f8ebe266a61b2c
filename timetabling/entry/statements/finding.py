"""Finding statements among thousands, and reading them back."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

from django import forms
from django.urls import reverse
from django.utils.http import urlencode
from django.utils.translation import gettext

from solver.rules.statements import STATEMENTS
from solver.school import Contract, Ref, RefKind, Rule, School, family
from timetabling.entry.panel.long_select import LongSelect
from timetabling.entry.roster.text import fold
from timetabling.entry.rules.choices import OFF, REQUIRED
from timetabling.entry.statements import importance, targets
from timetabling.schools.models import Term
from timetabling.wording.rules import name_of, rule_name
from timetabling.wording.statements import statement

_OWN_SHOWN = 8
_FILTERED_BY: tuple[RefKind, ...] = ("teacher", "class", "group", "subject", "tag", "resource")


class Line(NamedTuple):
    id: int
    name: str
    sentence: str
    importance: str
    required: bool
    active: bool


def statements_of(school: School) -> list[Rule]:
    """The latest first, so that a new one is in sight."""
    return [rule for rule in reversed(school.rules) if rule.kind in STATEMENTS]


def lines(term: Term, school: School, rules: Iterable[Rule]) -> list[Line]:
    shown = {rule.key: rule for rule in rules}
    ids = dict(term.rules.values_list("key", "pk"))
    return [
        Line(
            id=ids[key],
            name=rule_name(rule.kind, gettext),
            sentence=statement(school, rule, gettext),
            importance=importance.name(rule),
            required=rule.required is not False,
            active=rule.active is not False,
        )
        for key, rule in shown.items()
        if key in ids
    ]


def about(school: School, ref: Ref) -> list[Rule]:
    """The statements that name it, and then those that name its groups or its lessons."""
    rules = statements_of(school)
    lessons = [each for each in school.contract.values() if ref in _refs_of(school, each)]
    near = {Ref("block" if each.part_of else "contract", each.key) for each in lessons}
    if ref.kind == "class":
        near.update(Ref("group", g.key) for g in school.groups if g.school_class == ref.key)
    # A contract is also reached through its subject or a tag, if the other targets agree.
    traits = [_refs_of(school, each) for each in lessons] if ref.kind == "contract" else []

    def reaches(rule: Rule) -> bool:
        chosen = [target for target in rule.targets if target.kind != "resource"]
        families = {family(target.kind) for target in chosen}
        return not near.isdisjoint(chosen) or (
            bool(families & {"subject", "tag"})
            and any({family(t.kind) for t in chosen if t in own} == families for own in traits)
        )

    naming = [rule for rule in rules if ref in rule.targets]
    return naming + [rule for rule in rules if ref not in rule.targets and reaches(rule)]


def _refs_of(school: School, contract: Contract) -> set[Ref]:
    return {
        Ref("contract", contract.whole),
        Ref("subject", contract.subject),
        *(Ref("teacher", key) for key in contract.teachers),
        *(Ref("class", each.key) for each in school.classes_of(contract)),
        *(Ref("group", key) for key in contract.groups),
        *(Ref("tag", tag) for tag in contract.tags),
    }


def own_rules(term: Term, school: School, ref: Ref) -> dict[str, Any]:
    """What `entry/statements/own.html` shows with a teacher, class or contract."""
    rules, query = about(school, ref), {"about": targets.token(ref)}
    return {
        "lines": lines(term, school, rules[:_OWN_SHOWN]),
        "count": len(rules),
        "list_url": reverse("statements", args=[term.pk], query=query),
        "add_url": reverse("statement_kinds", args=[term.pk], query=query),
        "query": urlencode(query),
    }


class FilterForm(forms.Form):
    """An invalid filter, such as a teacher who is gone, matches nothing."""

    search = forms.CharField(required=False, max_length=200, widget=forms.SearchInput)
    kind = forms.ChoiceField(required=False)
    about = forms.ChoiceField(required=False, widget=LongSelect)
    state = forms.ChoiceField(required=False)
    key = forms.CharField(required=False)

    def __init__(self, school: School, data: Mapping[str, Any]) -> None:
        super().__init__(data)
        self.school = school
        self._refs = targets.by_token(school, [*_FILTERED_BY, "contract"])
        self.ref = self._refs.get(data.get("about", ""))
        offered = {
            "kind": [("", gettext("Every kind")), *self._kinds(data.get("kind"))],
            "about": [("", gettext("Anyone or anything")), *self._owners()],
            "state": [
                ("", gettext("Any importance")),
                (REQUIRED, gettext("Required rules")),
                ("preference", gettext("Preferences")),
                (OFF, gettext("Switched off")),
            ],
        }
        for name, choices in offered.items():
            self.fields[name].choices = choices  # type: ignore[attr-defined]

    def _kinds(self, chosen: str | None) -> list[tuple[str, str]]:
        counts = Counter(rule.kind for rule in self.school.rules)
        kinds = (kind for kind in STATEMENTS if counts[kind] or kind == chosen)
        return [(kind, f"{rule_name(kind, gettext)} ({counts[kind]})") for kind in kinds]

    def _owners(self) -> Iterator[tuple[str, Any]]:
        if self.ref and self.ref.kind == "contract":
            yield targets.token(self.ref), name_of(self.school, self.ref)
        yield from targets.options(self.school, _FILTERED_BY)

    def query(self) -> dict[str, str]:
        return {name: self.data[name] for name in self.fields if self.data.get(name)}

    def matching(self) -> list[Rule]:
        if not self.is_valid():
            return []
        data = self.cleaned_data
        rules = about(self.school, self.ref) if self.ref else statements_of(self.school)
        words = [fold(word) for word in data["search"].split()]
        return [
            rule
            for rule in rules
            if data["kind"] in ("", rule.kind)
            and data["key"] in ("", rule.key)
            and data["state"] in ("", _state_of(rule))
            and (not words or self._mentions(rule, words))
        ]

    def _mentions(self, rule: Rule, words: list[str]) -> bool:
        # A sentence may shorten a long list of names.
        names = (name_of(self.school, target) for target in rule.targets)
        said = (rule_name(rule.kind, gettext), statement(self.school, rule, gettext), *names)
        text = fold(" ".join(said))
        return all(word in text for word in words)


def _state_of(rule: Rule) -> str:
    return OFF if rule.active is False else "preference" if rule.required is False else REQUIRED
