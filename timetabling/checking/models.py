from django.db import models


class Check(models.Model):
    """The worker's check of one revision of a term. A later revision's check replaces it."""

    class State(models.TextChoices):
        WAITING = "waiting"
        RUNNING = "running"
        DONE = "done"
        FAILED = "failed"

    term = models.OneToOneField("schools.Term", models.CASCADE, related_name="+")
    revision = models.PositiveBigIntegerField()
    # Called off if the term proves impossible. A run for a partial timetable is never named here.
    run = models.ForeignKey("solving.Run", models.SET_NULL, null=True, blank=True, related_name="+")
    state = models.CharField(max_length=10, choices=State, default=State.WAITING)
    queued = models.DateTimeField(null=True, blank=True)
    claimed = models.DateTimeField(null=True, blank=True)
    verdict = models.CharField(max_length=10, blank=True)  # a proof comes before its findings
    findings = models.JSONField(default=list, blank=True)

    def __str__(self) -> str:
        return f"check {self.pk}"
