from django.db import models


class Pdf(models.Model):
    """A PDF that someone asked for: first a job for the short queue, then the file."""

    class Kind(models.TextChoices):
        CLASS = "class"
        TEACHER = "teacher"

    class State(models.TextChoices):
        WAITING = "waiting"
        RENDERING = "rendering"
        READY = "ready"
        FAILED = "failed"
        NO_PANGO = "no_pango"

    timetable = models.ForeignKey("timetables.Timetable", models.CASCADE, related_name="pdfs")
    # For a draft, the term's revision. Otherwise None: the timetable's own copy of the school.
    revision = models.PositiveBigIntegerField(null=True, blank=True)
    edition = models.PositiveIntegerField(default=0)  # the timetable's, so that hand edits show
    kind = models.CharField(max_length=10, choices=Kind)
    key = models.TextField(blank=True)  # empty: all of the kind
    language = models.CharField(max_length=10)

    state = models.CharField(max_length=10, choices=State, default=State.WAITING)
    created = models.DateTimeField(auto_now_add=True)
    queued = models.DateTimeField(null=True, blank=True)  # when a message was last sent
    file_name = models.CharField(max_length=200, blank=True)
    content = models.BinaryField(default=b"")

    def __str__(self) -> str:
        return self.file_name or f"#{self.pk}"

    @property
    def pending(self) -> bool:
        return self.state in (self.State.WAITING, self.State.RENDERING)
