"""Contracts and their distributions in plain words."""

from collections import Counter
from collections.abc import Sequence

from django.utils.translation import gettext, ngettext

from solver.school import Contract, School
from timetabling.wording.week import listed


def blocks_in_words(blocks: Sequence[int]) -> str:
    """Such as "One double and one single"."""
    counts = sorted(Counter(blocks).items(), reverse=True)
    words = listed([_of_one_size(size, count) for size, count in counts], gettext)
    return words[:1].upper() + words[1:]


def _of_one_size(size: int, count: int) -> str:
    if size == 1:
        words = ngettext("one single", "%(count)d singles", count)
    elif size == 2:
        words = ngettext("one double", "%(count)d doubles", count)
    elif size == 3:
        words = ngettext("one triple", "%(count)d triples", count)
    else:
        words = ngettext("one block of %(size)d", "%(count)d blocks of %(size)d", count)
    return words % {"count": count, "size": size}


def group_name(school: School, key: str) -> str:
    group = school.group[key]
    own = school.school_class[group.school_class].name
    return f"{own} ({group.name.removeprefix(f'{own} ')})"


def pupils_of(school: School, contract: Contract) -> list[str]:
    classes = (school.school_class[key].name for key in contract.classes)
    return [*classes, *(group_name(school, key) for key in contract.groups)]


def title_of(school: School, contract: Contract) -> str:
    """Such as "Maths · 6A, 6B". Planning time goes by its teacher, and a meeting by its name."""
    who = pupils_of(school, contract)
    if not who and len(contract.teachers) == 1:
        who = [school.teacher[contract.teachers[0]].name]
    return " · ".join(filter(None, (school.subject[contract.subject].name, ", ".join(who))))
