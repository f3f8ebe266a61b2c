import pytest

from tests.schools.factories import make_term


@pytest.fixture
def term(school):
    return make_term(school)
