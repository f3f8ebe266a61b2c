import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection
from kombu import Connection

from tests.schools.factories import make_term
from tests.solving.steps import queued, running
from timetabling.solving.models import State
from timetabling.solving.queue import claim_next, waiting_runs
from timetabling.solving.runs import end_run


def queue_for(school, *names):
    return [queued(make_term(school, name=name)).pk for name in names]


def test_schools_take_turns_in_the_order_that_the_page_shows(school, other_school):
    a1, a2, a3 = queue_for(school, "1", "2", "3")
    b1, b2 = queue_for(other_school, "1", "2")
    assert waiting_runs() == [a1, b1, a2, b2, a3]

    served = []
    while run := claim_next():
        served.append(run.pk)
        end_run(run, State.FINISHED, None)
    assert served == [a1, b1, a2, b2, a3]


def test_a_school_that_is_being_served_waits_for_the_others(term, school, other_school):
    running(term)
    [again] = queue_for(school, "next")
    [other] = queue_for(other_school, "first")
    assert waiting_runs() == [other, again]


@pytest.mark.django_db(transaction=True)
def test_workers_that_claim_at_once_never_share_a_run(school):
    waiting = queue_for(school, "1", "2", "3")
    together = threading.Barrier(8)

    def claim(_):
        together.wait()
        try:
            return claim_next()
        finally:
            connection.close()

    with ThreadPoolExecutor(8) as pool:
        claimed = [run for run in pool.map(claim, range(8)) if run]
    assert sorted(run.pk for run in claimed) == waiting
    assert {run.attempt for run in claimed} == {1}


def test_the_folder_queue_delivers_whole_messages_while_they_are_being_written(tmp_path):
    def open_queue():
        return Connection(
            transport="timetabling.folder_transport:Transport",
            transport_options={
                "data_folder_in": tmp_path,
                "data_folder_out": tmp_path,
                "polling_interval": 0,
            },
        ).SimpleBuffer("jobs")

    messages = [f"{number}{'x' * 500_000}" for number in range(40)]
    with open_queue() as writer, open_queue() as reader, ThreadPoolExecutor() as pool:
        writing = pool.submit(lambda: [writer.put(message) for message in messages])
        received = [reader.get(timeout=60).payload for _ in messages]
        writing.result()
    assert sorted(received) == sorted(messages)
    assert not list(tmp_path.iterdir())
