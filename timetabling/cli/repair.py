"""What `--repair` adds to `sineta solve`."""

import argparse
import sys
from collections.abc import Iterator
from typing import TYPE_CHECKING

from solver.repair.moves import moves_between, teachers_affected
from solver.school import School, Timetable
from timetabling.cli.status import CommandError

if TYPE_CHECKING:
    from solver.repair.repair import Repair

_MOST_EXTRA_MOVES = 100_000


def add_repair_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("repair")
    group.add_argument(
        "--repair",
        action="store_true",
        help="complete the file's timetable by moving the fewest lessons",
    )
    group.add_argument(
        "--extra-moves",
        type=int,
        metavar="N",
        help="with --repair, move up to N more lessons for a lower cost",
    )


def wants_repair(arguments: argparse.Namespace, school: School, timetable: Timetable) -> bool:
    if arguments.extra_moves is not None and not arguments.repair:
        raise CommandError("--extra-moves needs --repair")
    if not 0 <= (arguments.extra_moves or 0) <= _MOST_EXTRA_MOVES:
        raise CommandError(f"--extra-moves takes a number from 0 to {_MOST_EXTRA_MOVES}")
    if arguments.repair and all(timetable.get(c.key, c.fixed) <= c.fixed for c in school.tasks):
        print("sineta: note: there is no timetable to repair; making a new one.", file=sys.stderr)
        return False
    return bool(arguments.repair)


def repair_figures(repair: "Repair") -> dict[str, object]:
    return {
        "moved": repair.moved,
        "fewest": repair.fewest,
        "fewest_proved": repair.fewest_proved,
        "cheapest_proved": repair.cheapest_proved,
    }


def repair_lines(school: School, before: Timetable, repair: "Repair") -> Iterator[str]:
    moves = moves_between(school, before, repair.timetable)
    teachers = _counted(len(teachers_affected(school, moves)), "teacher")
    placed = sum(move.source is None for move in moves)
    new = f", places {placed} more" if placed else ""
    yield f"Moves {_counted(repair.moved, 'lesson')}{new}, affects {teachers}."
    if repair.fewest is None:
        yield "No repair exists." if repair.impossible else "No repair was found yet."
    elif not repair.fewest_proved:
        yield f"The smallest repair found moves {repair.fewest}; a smaller one may exist."
    elif repair.cheapest_proved:
        yield f"Proved: no repair moves fewer than {repair.fewest}, and none so small costs less."
    else:
        yield f"Proved: no repair moves fewer than {repair.fewest}."


def _counted(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"
