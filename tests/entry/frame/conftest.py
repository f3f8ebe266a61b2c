import pytest

from tests.schools.factories import full_school, make_term


@pytest.fixture
def term(school):
    return make_term(school, full_school())


@pytest.fixture
def client(client_of, editor):
    return client_of(editor)
