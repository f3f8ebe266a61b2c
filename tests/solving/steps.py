"""Runs at a given point of their life, for the small school."""

import uuid

from django.utils import timezone

from solver.evaluate import evaluate
from solver.formats.json_format import timetable_to_data
from solver.school import Slot
from tests.schools.factories import small_school
from timetabling.solving.models import SILENCE, Run, Worker
from timetabling.solving.queue import claim_next
from timetabling.solving.runs import start_run
from timetabling.solving.standing import Standing

COMPLETE = {
    key: frozenset(Slot(day, 0, period) for day in range(3))
    for key, period in (("maths-6a", 0), ("maths-6b", 1), ("history-6a", 1), ("history-6b", 0))
}
PARTIAL = {"maths-6a": COMPLETE["maths-6a"]}


def queued(term, author=None):
    return start_run(term, author, seconds=60)


def standing_at(seconds, *timetables):
    standing = Standing()
    for timetable in timetables:
        standing = standing.improved(seconds, evaluate(small_school(), timetable))
    return standing


def running(term, checkpoint=None, author=None):
    queued(term, author)
    run = claim_next()
    if checkpoint:
        run.checkpoint = timetable_to_data(checkpoint)
        run.standing = standing_at(4, checkpoint).to_data()
        run.save()
    return run


def go_silent(run):
    Run.objects.filter(pk=run.pk).update(heartbeat=timezone.now() - SILENCE * 2)


def add_worker(queue="solve", **fields):
    fields.setdefault("seen", timezone.now())
    return Worker.objects.create(process=uuid.uuid4(), queue=queue, **fields)


def fresh(run):
    return Run.objects.get(pk=run.pk)
