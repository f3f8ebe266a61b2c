import pytest

from tests.schools.factories import full_school, make_term


@pytest.fixture
def term(school):
    return make_term(school, full_school())
