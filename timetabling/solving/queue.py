"""Whose turn it is. A message only wakes a worker; the database decides which run it gets."""

import logging
from collections import Counter

from django.db.models import F, Max
from django.utils import timezone

from timetabling.celery import SOLVE_QUEUE, app
from timetabling.solving.models import ACTIVE, Run, State

logger = logging.getLogger(__name__)

SOLVE_TASK = "solving.solve_waiting_runs"


def waiting_runs() -> list[int]:
    """The queued runs' ids in the order they will start.

    Schools take turns, and the one that was served longest ago goes first.
    """
    active = Run.objects.filter(state__in=ACTIVE)
    rows = list(active.order_by("pk").values_list("pk", "term__school", "state"))
    served = {
        school: claimed.timestamp()
        for school, claimed in Run.objects.filter(
            term__school__in=active.values("term__school"), claimed__isnull=False
        )
        .values_list("term__school")
        .annotate(Max("claimed"))
    }
    turns = Counter(school for _, school, state in rows if state == State.RUNNING)
    order = []
    for pk, school, state in rows:
        if state == State.QUEUED:
            order.append((turns[school], served.get(school, 0), pk))
            turns[school] += 1
    return [pk for *_, pk in sorted(order)]


def claim_next() -> Run | None:
    """Take the run whose turn it is. Of workers that try at once, exactly one gets it."""
    for pk in waiting_runs():
        now = timezone.now()
        if Run.objects.filter(pk=pk, state=State.QUEUED).update(
            state=State.RUNNING, attempt=F("attempt") + 1, claimed=now, heartbeat=now
        ) and (run := Run.objects.filter(pk=pk, state=State.RUNNING, claimed=now).first()):
            return run
    return None


def wake_worker() -> None:
    """If the message is lost, an idle worker sees the queued run and sends another."""
    try:
        app.send_task(SOLVE_TASK, queue=SOLVE_QUEUE, ignore_result=True)
    except Exception as error:  # each transport has its own
        logger.warning("Could not reach the queue: %s", error)
