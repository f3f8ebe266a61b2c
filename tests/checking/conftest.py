import pytest


@pytest.fixture
def client(client_of, editor):
    return client_of(editor)
