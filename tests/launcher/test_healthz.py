import pytest

from tests.support.servers import Postgres
from tests.support.sineta import Sineta

ALL_WELL = {"ok": True, "database": True, "queue": True, "solve_worker": True, "short_worker": True}


@pytest.mark.django_db
def test_without_workers_the_answer_is_503_and_is_never_cached(client):
    response = client.get("/healthz")

    assert response.status_code == 503
    assert response.json() == ALL_WELL | {"ok": False, "solve_worker": False, "short_worker": False}
    assert "no-store" in response["Cache-Control"]


def test_an_outage_of_redis_or_the_database_shows_and_passes(tmp_path, redis_server):
    with (
        Postgres() as postgres,
        Sineta(tmp_path, DATABASE_URL=postgres.url, REDIS_URL=redis_server.url) as sineta,
    ):
        sineta.wait_until_healthy()
        assert sineta.health() == (200, ALL_WELL)

        for server, part in ((redis_server, "queue"), (postgres, "database")):
            server.stop()
            status, report = sineta.health()
            assert (status, report["ok"], report[part]) == (503, False, False)

            server.start()
            sineta.wait_until_healthy()
