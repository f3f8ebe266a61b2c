import pytest

from tests.entry.grid.helpers import Grid, unassigned_school
from tests.schools.factories import make_term


@pytest.fixture
def term(school):
    return make_term(school, unassigned_school())


@pytest.fixture
def open_grid(client_of, editor):
    return lambda term, user=editor, token="first": Grid(client_of(user), term, token)


@pytest.fixture
def grid(open_grid, term):
    return open_grid(term)
