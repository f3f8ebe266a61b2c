"""The solver's values that a JSON column holds in another form."""

from collections.abc import Iterable, Mapping
from typing import Any

from solver.school import Parameter, Piece, Slot


def slots_from(stored: Iterable[Iterable[int]]) -> frozenset[Slot]:
    return frozenset(map(Slot._make, stored))


def lists(rows: Iterable[Iterable[int]]) -> list[list[int]]:
    return sorted(map(list, rows))


def pieces_from(stored: Iterable[Mapping[str, Any]]) -> tuple[Piece, ...]:
    return tuple(
        Piece(key=p["key"], fixed=slots_from(p["fixed"]), tags=tuple(p["tags"]), active=p["active"])
        for p in stored
    )


def stored_pieces(pieces: Iterable[Piece]) -> list[dict[str, Any]]:
    return [
        {"key": p.key, "fixed": lists(p.fixed), "tags": list(p.tags), "active": p.active}
        for p in pieces
    ]


def parameters_from(stored: Mapping[str, Any]) -> dict[str, Parameter]:
    return {
        name: slots_from(value) if isinstance(value, list) else value
        for name, value in stored.items()
    }


def stored_parameters(parameters: Mapping[str, Parameter]) -> dict[str, Any]:
    return {
        name: lists(value) if isinstance(value, frozenset) else value
        for name, value in parameters.items()
    }
