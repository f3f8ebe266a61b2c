"""Whom and what a rule can name. A page writes a target as "teacher:KEY"."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping

from django.utils.translation import gettext, ngettext

from solver.school import Ref, RefKind, School
from timetabling.wording import N_
from timetabling.wording.rules import name_of

HEADINGS: Mapping[RefKind, str] = {
    "teacher": N_("Teachers"),
    "class": N_("Classes"),
    "group": N_("Groups"),
    "subject": N_("Subjects"),
    "tag": N_("Tags"),
    "contract": N_("Contracts"),
    "block": N_("Blocks"),
    "resource": N_("Resources"),
}


def token(ref: Ref) -> str:
    return f"{ref.kind}:{ref.key}"


def tags_of(school: School) -> list[str]:
    used = {tag for contract in school.contract.values() for tag in contract.tags}
    named = {key for rule in school.rules for kind, key in rule.targets if kind == "tag"}
    return sorted(used | named)


def refs_of(school: School, kind: RefKind) -> list[Ref]:
    keys: Iterable[str]
    if kind == "tag":
        keys = tags_of(school)
    elif kind in ("contract", "block"):
        keys = (key for key, c in school.contract.items() if bool(c.part_of) == (kind == "block"))
    else:
        keys = {
            "teacher": school.teacher,
            "class": school.school_class,
            "group": school.group,
            "subject": school.subject,
            "resource": school.resource,
        }[kind]
    return [Ref(kind, key) for key in keys]


def by_token(school: School, kinds: Iterable[RefKind]) -> dict[str, Ref]:
    return {token(ref): ref for kind in kinds for ref in refs_of(school, kind)}


def _described(school: School, kind: RefKind) -> Iterator[tuple[str, str]]:
    """A FET school has contracts that differ only in their length or tags, or not at all."""
    seen = Counter[str]()

    def order(ref: Ref) -> str:
        """Blocks stay together, in their contract's order."""
        return name_of(school, Ref("contract", school.contract[ref.key].whole)).casefold()

    for ref in sorted(refs_of(school, kind), key=order):
        contract = school.contract[ref.key]
        lessons = ngettext("%(count)d lesson", "%(count)d lessons", contract.lessons)
        parts = (name_of(school, ref), lessons % {"count": contract.lessons}, *contract.tags)
        name = " · ".join(parts)
        seen[name] += 1
        yield token(ref), f"{name} ({seen[name]})" if seen[name] > 1 else name


def options(school: School, kinds: Iterable[RefKind]) -> list[tuple[str, list[tuple[str, str]]]]:
    """Under each heading, the tokens and names. A kind that the term lacks is left out."""
    lists = []
    for kind in kinds:
        if kind in ("contract", "block"):
            named = list(_described(school, kind))
        else:
            named = [(token(ref), name_of(school, ref)) for ref in refs_of(school, kind)]
        if named:
            lists.append((gettext(HEADINGS[kind]), named))
    return lists
