from collections.abc import Iterable
from itertools import count

_ROOM_FOR_A_NUMBER = 90  # of a name that gets one, so that it still fits its column


def unused(name: str, names: Iterable[str]) -> str:
    """The name, or "name (2)" if it is taken, so that lists can tell the two apart."""
    taken = set(names)
    if name not in taken:
        return name
    numbered = (f"{name[:_ROOM_FOR_A_NUMBER]} ({number})" for number in count(2))
    return next(each for each in numbered if each not in taken)
