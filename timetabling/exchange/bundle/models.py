from django.db import models


class Bundle(models.Model):
    """A ZIP that someone asked for: first a job for the short queue, then the file."""

    class State(models.TextChoices):
        WAITING = "waiting"  # for its next step
        WORKING = "working"
        READY = "ready"
        FAILED = "failed"
        NO_PANGO = "no_pango"

    network = models.ForeignKey("accounts.Network", models.CASCADE, related_name="+")
    versions = models.JSONField()  # [[timetable's id, its folder, its letterhead's digest]]
    paper = models.CharField(max_length=2)
    colour = models.BooleanField()
    language = models.CharField(max_length=10)
    site = models.TextField()  # the origin of the addresses in QR codes

    state = models.CharField(max_length=10, choices=State, default=State.WAITING)
    done = models.PositiveIntegerField(default=0)  # versions printed
    created = models.DateTimeField(auto_now_add=True)
    moved = models.DateTimeField(null=True, blank=True)  # when it was last queued or claimed
    content = models.BinaryField(default=b"")

    def __str__(self) -> str:
        return f"bundle {self.pk}"

    @property
    def pending(self) -> bool:
        return self.state in (self.State.WAITING, self.State.WORKING)

    @property
    def folder_in_hand(self) -> str:
        return self.versions[self.done][1] if self.done < len(self.versions) else ""

    def if_unchanged(self) -> "models.QuerySet[Bundle]":
        return Bundle.objects.filter(pk=self.pk, state=self.state, done=self.done)


class BundledFile(models.Model):
    """A PDF that waits for the rest of its bundle."""

    bundle = models.ForeignKey(Bundle, models.CASCADE, related_name="files")
    path = models.TextField()
    content = models.BinaryField()

    def __str__(self) -> str:
        return self.path
