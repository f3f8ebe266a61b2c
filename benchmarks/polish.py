"""The time that the server takes over the marks of a picked-up lesson, and over "Fix this".

python -m benchmarks.polish [--repeats N] [--cpu] [FILE]
"""

import argparse
import sys
from collections.abc import Callable, Iterator
from dataclasses import replace
from decimal import Decimal
from itertools import cycle
from pathlib import Path
from random import Random

from django.test import Client
from django.urls import reverse

from benchmarks.entry import installation, measure, timing_arguments
from solver.evaluate import evaluate
from solver.formats import read
from solver.rules.catalog import KINDS, with_weights
from solver.school import School, Timetable
from solver.search.options import Options
from solver.search.solve import solve

MOST_MS_FOR_MARKS = 150
MOST_MS_FOR_HINTS = 1000
MANECO = Path(__file__).parents[1] / "timetabling/schools/examples/maneco.xml"

Query = dict[str, str]


def timetables(school: School) -> Iterator[tuple[str, Timetable]]:
    """A good one, one that minds only the required rules, and one with lessons left out."""
    options = Options(seed=1, iterations=5000)
    yield "good", solve(school, {}, options).timetable
    lax = with_weights(school, {key: Decimal(0) for key, kind in KINDS.items() if kind.weight})
    yield "rough", solve(lax, {}, options).timetable
    shortened = {contract.key for contract in Random(1).sample(school.contracts, 5)}
    contracts = tuple(
        replace(c, lessons=c.lessons - 1, blocks=(), fixed=frozenset()) if c.key in shortened else c
        for c in school.contracts
    )
    yield "incomplete", solve(replace(school, contracts=contracts), {}, options).timetable


def picks(school: School, timetable: Timetable) -> list[Query]:
    """Every lesson, alone and with its block, and each contract in the tray."""
    queries: list[Query] = [
        {"contract": key, "slots": ".".join(map(str, slot)), **single}
        for key, slots in timetable.items()
        for slot in sorted(slots)
        for single in ({}, {"single": "on"})
    ]
    Random(1).shuffle(queries)
    waiting = (c.key for c in school.contracts if len(timetable.get(c.key, ())) < c.lessons)
    return [*queries[:1], *({"contract": key} for key in waiting), *queries[1:]]


def lines(school: School, timetable: Timetable) -> list[Query]:
    """Every line of the evaluation, the required ones first."""
    violations = evaluate(school, timetable).violations
    queries: list[tuple[bool, Query]] = [
        (found.required, {"rule": rule, "line": str(place)})
        for rule in KINDS
        for place, found in enumerate(v for v in violations if v.rule == rule)
    ]
    Random(1).shuffle(queries)
    return [query for _, query in sorted(queries, key=lambda each: not each[0])]


def requests(school: School) -> Iterator[tuple[str, Callable[[], int], int]]:
    # The models need Django to be set up.
    from timetabling.accounts import models as accounts
    from timetabling.schools.models import Term
    from timetabling.schools.store import load_school, save_school
    from timetabling.timetables.store import save_draft

    network = accounts.Network.objects.create(name="Rede")
    user = accounts.User.objects.create_user("ana@example.org", None, name="Ana")
    accounts.Membership.objects.create(user=user, role=accounts.Role.ADMIN, network=network)
    term = Term.objects.create(school=network.schools.create(name="Escola"), name="2027")
    save_school(term, school)
    school = load_school(term)
    client = Client(headers={"host": "localhost", "accept-language": "pt-BR"})
    client.force_login(user)

    def asking(url: str, stamp: str, queries: list[Query]) -> Callable[[], int]:
        turns = cycle(queries)

        def ask() -> int:
            response = client.get(url, next(turns) | {"stamp": stamp})
            if response.status_code != 200:
                raise RuntimeError(f"{url} answered {response.status_code}: {response.text}")
            return len(response.content)

        return ask

    for name, timetable in timetables(school):
        draft = save_draft(term, school, timetable, revision=term.revision)
        for what, route, queries, most in (
            ("marks", "polish-marks", picks(school, timetable), MOST_MS_FOR_MARKS),
            ("hints", "polish-fixes", lines(school, timetable), MOST_MS_FOR_HINTS),
        ):
            if queries:
                url = reverse(route, args=[term.pk, draft.pk])
                label = f"{what}: {name} timetable, cost {draft.cost.normalize():f}"
                yield label, asking(url, draft.stamp, queries), most


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", nargs="?", type=Path, default=MANECO, help="Maneco by default")
    arguments, clock = timing_arguments(parser)
    school = read(arguments.file.read_bytes()).school
    with installation():
        met = [
            measure(name, request, most, arguments.repeats, clock)
            for name, request, most in requests(school)
        ]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
