"""What a worker does besides its jobs: compile, show that it is alive, and recover lost work."""

import logging
import threading
import uuid
from typing import Any

from celery import bootsteps
from django.db import Error, connection
from django.utils import timezone

from timetabling.celery import SOLVE_QUEUE
from timetabling.solving.models import HEARTBEAT_SECONDS, SILENCE, Run, State, Worker
from timetabling.solving.queue import wake_worker
from timetabling.solving.runs import recover_stale_runs

logger = logging.getLogger(__name__)

busy = threading.Event()
shutting_down = threading.Event()


class Kernels:
    """Compiles them, or loads them from disk, on a thread that does not delay shutting down."""

    def __init__(self) -> None:
        self.compiling = False
        self.ready = threading.Event()
        self._thread = threading.Thread(target=self._prepare, name="kernels", daemon=True)

    def prepare(self) -> None:
        if self._thread.ident is None:
            self._thread.start()

    def _prepare(self) -> None:
        try:
            from solver.kernel.cache import is_compiled

            self.compiling = not is_compiled()
            from solver.search.warm_up import compile_kernels

            compile_kernels()
        except Exception:
            # Runs go ahead, to fail where people see it instead of waiting for ever.
            logger.exception("Could not compile the kernels")
        self.compiling = False
        self.ready.set()


kernels = Kernels()


class Presence(bootsteps.StartStopStep):
    """Beats for as long as the worker is connected to the queue, busy or not."""

    requires = ("celery.worker.consumer.tasks:Tasks",)

    def __init__(self, parent: Any, **options: Any) -> None:
        super().__init__(parent, **options)
        self._process = uuid.uuid4()
        self._disconnected = threading.Event()
        self._thread: threading.Thread | None = None

    def start(self, parent: Any) -> None:
        queues = [queue.name for queue in parent.task_consumer.queues]
        if SOLVE_QUEUE in queues:
            kernels.prepare()
        self._disconnected.clear()
        self._thread = threading.Thread(
            target=self._beat_until_disconnected, args=[queues], name="presence", daemon=True
        )
        self._thread.start()

    def stop(self, parent: Any) -> None:
        self._disconnected.set()
        if self._thread:
            self._thread.join()

    shutdown = stop

    def _beat_until_disconnected(self, queues: list[str]) -> None:
        while not self._disconnected.is_set():
            try:
                self._beat(queues)
            except Error as error:
                logger.warning("The database did not answer a heartbeat: %s", error)
                connection.close()
            except Exception:
                logger.exception("A heartbeat failed")
            self._disconnected.wait(HEARTBEAT_SECONDS)
        try:
            Worker.objects.filter(process=self._process).delete()
        except Error as error:
            logger.warning("Could not sign off: %s", error)
        connection.close()

    def _beat(self, queues: list[str]) -> None:
        now = timezone.now()
        for queue in queues:
            Worker.objects.update_or_create(
                process=self._process,
                queue=queue,
                defaults={"seen": now, "compiling": kernels.compiling},
            )
        Worker.objects.filter(seen__lt=now - SILENCE).delete()
        recover_stale_runs()
        # Only an idle worker resends, so messages cannot pile up behind a long run.
        idle = SOLVE_QUEUE in queues and not busy.is_set()
        if idle and Run.objects.filter(state=State.QUEUED).exists():
            wake_worker()
