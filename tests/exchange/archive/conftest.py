import pytest

from tests.exchange.archive.schools import fill
from timetabling.accounts.models import Network


@pytest.fixture
def term(school, editor):
    return fill(school, editor)


@pytest.fixture
def elsewhere(db):
    return Network.objects.create(name="Outra rede")
