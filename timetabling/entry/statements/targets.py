"""Whom and what a rule can name. A page writes a target as "teacher:KEY"."""

from collections.abc import Iterable, Mapping

from django.utils.translation import gettext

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


def options(school: School, kinds: Iterable[RefKind]) -> list[tuple[str, list[tuple[str, str]]]]:
    """Under each heading, the tokens and names. A kind that the term lacks is left out."""
    lists = []
    for kind in kinds:
        named = [(token(ref), name_of(school, ref)) for ref in refs_of(school, kind)]
        if kind in ("contract", "block"):
            named.sort(key=lambda option: option[1].casefold())
        if named:
            lists.append((gettext(HEADINGS[kind]), named))
    return lists
