"""The solver's values that a JSON column holds in another form."""

from collections.abc import Iterable, Mapping
from typing import Any

from solver.school import Contract, Parameter, Piece, Slot

# The columns of a contract that change together.
TIMING = ("lessons", "blocks", "blocks_required", "fixed", "pieces")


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


def timing_from(row: Mapping[str, Any]) -> Contract:
    """A contract's lessons, blocks and pins, without whom or what it is for."""
    return Contract(
        key=row["key"],
        subject="",
        lessons=row["lessons"],
        blocks=tuple(row["blocks"]),
        blocks_required=row["blocks_required"],
        fixed=slots_from(row["fixed"]),
        separate=row["separate"],
        pieces=pieces_from(row["pieces"]),
    )


def timing_to(contract: Contract) -> dict[str, Any]:
    return {
        "lessons": contract.lessons,
        "blocks": list(contract.blocks),
        "blocks_required": contract.blocks_required,
        "fixed": lists(contract.fixed),
        "pieces": stored_pieces(contract.pieces),
    }
