"""Public addresses. They are printed and subscribed to, so how they are spelt must never change."""

import re
import unicodedata
from collections import Counter

from django.urls import reverse

from solver.school import RefKind, School
from timetabling.sharing.models import PublicLink
from timetabling.timetables.lessons import owners

_LONGEST_SLUG = 60


def slugs(school: School, kind: RefKind) -> dict[str, str]:
    """By key. They come from names, because another year's import may give a key to another."""
    seen, found = Counter[str](), {}
    for key, owner in sorted(owners(school, kind).items()):
        slug = _slug(owner.name)
        seen[slug] += 1
        found[key] = slug if seen[slug] == 1 else f"{slug}~{seen[slug]}"
    return found


def _slug(name: str) -> str:
    """The same for "6º A" and "6a"."""
    letters = unicodedata.normalize("NFKD", re.sub("[º°ª]", " ", name)).casefold()
    plain = "".join(c for c in letters if not unicodedata.combining(c))
    return "-".join(re.findall(r"\d+|[^\W\d_]+", plain))[:_LONGEST_SLUG] or "-"


def class_paths(school_id: int, school: School) -> dict[str, str]:
    """The public page of each class of a published version, by key. Empty without a link."""
    link = PublicLink.objects.filter(school=school_id, school__archived=False).first()
    if link is None:
        return {}
    return {
        key: reverse("public_class", args=[link.token, slug])
        for key, slug in slugs(school, "class").items()
    }
