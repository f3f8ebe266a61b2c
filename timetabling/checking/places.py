"""The pages on which the data behind a finding is edited."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from django.urls import reverse
from django.utils.translation import gettext

from solver.diagnose.findings import Finding
from solver.rules.catalog import KINDS
from solver.school import Ref, RefKind, School
from timetabling.entry.rules.sections import ADJUSTABLE
from timetabling.schools import models
from timetabling.wording import N_
from timetabling.wording.rules import name_of, rule_name

TABLE_OF: Mapping[RefKind, type[models.Item]] = {
    "teacher": models.Teacher,
    "class": models.SchoolClass,
    "group": models.Group,
    "subject": models.Subject,
    "resource": models.Resource,
    "contract": models.Contract,
}
_AVAILABILITY = N_("Availability of %(name)s")
_LESSONS = N_("Contracts of %(name)s")
_RULES = N_("Rules of %(name)s")


class Link(NamedTuple):
    label: str
    url: str


class Places:
    def __init__(self, term: models.Term, school: School) -> None:
        self._term, self._school = term, school
        self._ids = {
            Ref(kind, key): pk
            for kind, table in TABLE_OF.items()
            for key, pk in table.of_term(term).values_list("key", "pk")
        }

    def of(self, finding: Finding) -> list[Link]:
        """The likeliest first."""
        rules = {(finding.rule, ref) for ref in finding.who}
        rules |= {(each.rule, ref) for each in finding.conditions for ref in each.who}
        ruled = {ref for kind, ref in rules if _is_set_for(kind, ref)}
        links: list[Link] = []
        statements = dict.fromkeys(each.statement for each in finding.conditions if each.statement)
        for key in statements:
            name = rule_name(self._school.rule[key].kind, gettext)
            url = reverse("statements", args=[self._term.pk], query={"key": key})
            links.append(Link(gettext("Rule: %(name)s") % {"name": name}, url))
        for ref in finding.places:
            links += self._links(ref, ruled=ref in ruled, main=ref in finding.who)
        return list({link.url: link for link in links}.values())

    def _links(self, ref: Ref, *, ruled: bool, main: bool) -> Iterator[Link]:
        if ref.kind == "group":
            ref = Ref("class", self._school.group[ref.key].school_class)
        elif ref.kind == "contract":
            ref = Ref("contract", self._school.contract[ref.key].whole)
        if (pk := self._ids.get(ref)) is None:  # deleted a moment ago
            return
        name = name_of(self._school, ref)

        def link(label: str, route: str, *parts: str | int, **query: int) -> Link:
            url = reverse(route, args=[self._term.pk, *parts], query=query)
            return Link(gettext(label) % {"name": name}, url)

        if ruled:
            yield link(_RULES, f"{ref.kind}_rules", pk)
        if ref.kind == "contract":
            if self._school.classes_of(self._school.contract[ref.key]):
                yield link(N_("Contract: %(name)s"), "contracts", contract=pk)
            else:
                yield link(N_("Meetings and planning time"), "meetings")
            return
        yield link(_AVAILABILITY, "availability_of", ref.kind, pk)
        if main and ref.kind == "teacher":
            yield link(_LESSONS, "contracts", teacher=pk)
        elif main and ref.kind == "class":
            yield link(N_("Contracts"), "contracts")
        elif ref.kind == "resource":
            yield link(N_("Quantity of %(name)s"), "edit_resource", pk)


def _is_set_for(kind: str, ref: Ref) -> bool:
    """Whether the rule is on the item's own page of rules."""
    has_page = ref.kind in ("teacher", "class", "contract")
    return has_page and kind in ADJUSTABLE and ref.kind in KINDS[kind].targets
