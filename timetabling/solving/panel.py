"""What the live panel says about a run."""

from dataclasses import dataclass
from typing import NamedTuple

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from solver.rules.catalog import EVERY_KIND
from timetabling.celery import SOLVE_QUEUE
from timetabling.schools.editing import changes_since
from timetabling.solving.chart import Chart, chart_of
from timetabling.solving.health import living_workers
from timetabling.solving.live import standing_of
from timetabling.solving.models import Run, State
from timetabling.solving.queue import waiting_runs
from timetabling.solving.standing import Standing
from timetabling.wording.rules import rule_name

# A phase is a run's state, told apart further while the run is active.
HEADLINES = {
    "no_worker": _("Waiting: the service that generates timetables is not running"),
    "compiling": _("Getting ready for the first timetable"),
    "starting": _("About to start"),
    "queued": _("Waiting for its turn"),
    "running": _("Generating the timetable"),
    "stopping": _("Stopping and saving"),
    "interrupted": _("Generating was interrupted"),
    "finished": _("Finished generating"),
    "stopped": _("Stopped, and the best timetable was kept"),
    "cancelled": _("Cancelled. Nothing was changed"),
    "failed": _("Generating failed"),
}
_REPAIR_HEADLINES = {
    "running": _("Looking for the repair that moves the fewest lessons"),
    "interrupted": _("Repairing was interrupted"),
    "failed": _("Repairing failed"),
}


class Count(NamedTuple):
    name: str
    number: int
    required: bool


@dataclass(frozen=True)
class Panel:
    run: Run
    phase: str
    standing: Standing
    place: int = 0  # in the queue, from 1

    @property
    def headline(self) -> str:
        return str((HEADLINES | _REPAIR_HEADLINES if self.run.repairs else HEADLINES)[self.phase])

    @property
    def frame(self) -> str:
        """Changes when the headline or the button does."""
        return f"{self.phase}.{int(self.has_timetable)}"

    @property
    def moment(self) -> str:
        """Changes when the figures are worth drawing again, which is once a second."""
        return f"{self.place}.{int(self.standing.seconds)}"

    @property
    def has_timetable(self) -> bool:
        return self.standing.best is not None

    @property
    def outdated(self) -> bool:
        return bool(changes_since(self.run.term, self.run.revision))

    @property
    def seconds_used(self) -> int:
        return min(round(self.standing.seconds), self.run.seconds)

    @property
    def seconds_left(self) -> int:
        return self.run.seconds - self.seconds_used

    @property
    def chart(self) -> Chart | None:
        return chart_of(self.standing, self.run.seconds)

    @property
    def counts(self) -> list[Count]:
        """In the evaluation's order: required rules first, then the costliest."""
        counts, required, costs = self.standing.counts, self.standing.required, self.standing.costs
        broken = [kind for kind in EVERY_KIND if counts.get(kind)]
        broken.sort(key=lambda kind: (kind not in required, -costs.get(kind, 0)))
        return [Count(rule_name(kind, gettext), counts[kind], kind in required) for kind in broken]


def panel_of(run: Run) -> Panel:
    standing = standing_of(run)
    if run.state == State.QUEUED:
        order = waiting_runs()
        place = order.index(run.pk) + 1 if run.pk in order else 1  # claimed a moment ago
        return Panel(run, _why_waiting(run, place), standing, place)
    if run.stale:
        return Panel(run, "interrupted", standing)
    return Panel(run, "stopping" if run.active and run.stop_requested else run.state, standing)


def _why_waiting(run: Run, place: int) -> str:
    compiling = list(living_workers().filter(queue=SOLVE_QUEUE).values_list("compiling", flat=True))
    if not compiling:
        return "no_worker"
    if all(compiling):
        return "compiling"
    ahead = place - 1 + Run.objects.filter(state=State.RUNNING).exclude(pk=run.pk).count()
    return "starting" if ahead < len(compiling) else "queued"
