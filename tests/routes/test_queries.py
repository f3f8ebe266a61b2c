import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from tests.routes.table import VISITS
from tests.routes.visits import NETWORK_ADMIN, NOBODY


def queries_of(visitor, visit, world):
    visitor.make(visit, world)  # fills the caches
    with CaptureQueriesContext(connection) as queries:
        assert visitor.make(visit, world).status_code < 300
    return len(queries)


@pytest.mark.parametrize(
    "visit", [visit for visit in VISITS if visit.method == "get" and visit.least < NOBODY], ids=str
)
def test_a_larger_school_takes_as_many_queries(worlds, visit):
    for level in {visit.least, NETWORK_ADMIN}:
        small = queries_of(worlds.cast[level], visit, worlds.home)
        assert queries_of(worlds.far_cast[level], visit, worlds.far) == small
