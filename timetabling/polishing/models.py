from django.conf import settings
from django.db import models


class Step(models.Model):
    """One thing that someone did to a draft by hand, kept so that they can undo and redo it."""

    draft = models.ForeignKey("timetables.Timetable", models.CASCADE, related_name="steps")
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    change = models.JSONField()  # see `changes`
    # The required violations that went with it or with its undoing, which may therefore return.
    mended = models.JSONField(default=list)
    undone = models.BooleanField(default=False)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"Step {self.pk}"
