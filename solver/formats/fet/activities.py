"""A school's lessons as FET's activities, under the ids that they came with."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import count, groupby

from solver.school import Contract, School, Slot, Timetable

_LONGEST_ID = 9


@dataclass(frozen=True)
class Block:
    """One activity."""

    id: int
    task: Contract
    duration: int
    slots: tuple[Slot, ...]  # none while it is not placed


def runs_of(slots: Iterable[Slot]) -> list[tuple[Slot, ...]]:
    numbered = enumerate(sorted(slots))
    runs = groupby(numbered, lambda each: (*each[1][:2], each[1].period - each[0]))
    return [tuple(slot for _, slot in run) for _, run in runs]


def placed(task: Contract, timetable: Timetable) -> frozenset[Slot]:
    """Its lessons. If they are not where they were fixed, FET could keep only one of the two."""
    slots = timetable.get(task.key, frozenset())
    return slots if task.fixed <= slots else task.fixed


def blocks_of(
    school: School, timetable: Timetable, known: Mapping[str, Sequence[int]] | None
) -> list[Block]:
    """`known` has the ids of each contract in the file that the school came from."""
    shapes = {
        contract.key: [
            (task, size, slots)
            for task in (school.task.get(each.key, each) for each in contract.split())
            for size, slots in _shape(task, placed(task, timetable))
        ]
        for contract in school.contracts
    }
    kept: dict[int, tuple[str, int]] = {}
    for contract in school.contracts:
        for place, number in _own_ids(contract, len(shapes[contract.key]), known):
            kept.setdefault(number, (contract.key, place))
    ids = {owner: number for number, owner in kept.items()}
    used = (*kept, *(number for numbers in (known or {}).values() for number in numbers))
    new_ids = count(max(used, default=0) + 1)
    return [
        Block(ids[key, place] if (key, place) in ids else next(new_ids), *shape)
        for key, own in shapes.items()
        for place, shape in enumerate(own)
    ]


def _shape(task: Contract, slots: frozenset[Slot]) -> Iterator[tuple[int, tuple[Slot, ...]]]:
    """The wanted blocks where the placed lessons fit them, or else the lessons as they lie."""
    runs = runs_of(slots)
    sizes = list(task.blocks) if sum(task.blocks) == task.lessons else []
    if not task.separate and (not sizes or Counter(map(len, runs)) - Counter(sizes)):
        sizes = [*map(len, runs), *[1] * (task.lessons - len(slots))]
    for size in sizes:
        run = next((run for run in runs if len(run) == size), ())
        if run:
            runs.remove(run)
        yield size, run


def _own_ids(
    contract: Contract, blocks: int, known: Mapping[str, Sequence[int]] | None
) -> Iterator[tuple[int, int]]:
    """Places among its blocks, and their ids. A block that was added has a key that is no id."""
    if known is not None and not contract.separate:
        yield from enumerate(known.get(contract.key, ())[:blocks])
    elif _is_id(contract.key) and (contract.separate or blocks == 1):
        keys = [piece.key for piece in contract.all_pieces()] or [contract.key]
        first = int(contract.key)
        own = range(first, first + blocks) if known is None else known.get(contract.key, ())
        yield from ((n, int(key)) for n, key in enumerate(keys) if _is_id(key) and int(key) in own)


def _is_id(key: str) -> bool:
    return key.isascii() and key.isdigit() and len(key) <= _LONGEST_ID and int(key) > 0
