from dataclasses import replace

import pytest

from solver.school import Resource
from tests.entry.panel.test_panel import panel_school
from tests.schools.factories import make_term


def tagged_school(*rules):
    """Maths of 6º A has the tag "heavy" and two separate blocks."""
    school = panel_school()
    contracts = tuple(
        replace(c, tags=("heavy",), separate=True, blocks=(2, 1)) if c.key == "maths-6a" else c
        for c in school.contracts
    )
    rooms = (*school.resources, Resource(key="hall", name="Salão"))
    return replace(school, contracts=contracts, resources=rooms, rules=(*school.rules, *rules))


@pytest.fixture
def term(school):
    return make_term(school, tagged_school())


@pytest.fixture
def client(client_of, editor):
    return client_of(editor)
