from django.conf import settings
from django.core.serializers.json import DjangoJSONEncoder
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext

from timetabling.schools.models.term import Term

PAGE_LENGTH = 32


class Change(models.Model):
    """One entry of a term's history: the edit that took it to `revision`."""

    term = models.ForeignKey(Term, models.CASCADE, related_name="changes")
    revision = models.PositiveIntegerField()
    author = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+"
    )
    author_name = models.TextField()  # outlives the account
    # Names one loading of a page in the author's browser, whose edits cannot be stale to itself.
    page = models.CharField(max_length=PAGE_LENGTH, blank=True)
    made_at = models.DateTimeField(default=timezone.now)
    # An untranslated message and the values of its placeholders, worded anew for each reader.
    message = models.TextField()
    values = models.JSONField(default=dict)
    touched = models.JSONField()  # [[table, id]] of each item that it made, changed or deleted
    # [[table, id, fields before, fields after]] of each row; see `editing.snapshot.Difference`.
    differences = models.JSONField(encoder=DjangoJSONEncoder)
    undoes = models.OneToOneField("self", models.CASCADE, null=True, related_name="undone_by")
    # This entry takes back what `message` says. Undoing such an entry does it again.
    reverts = models.BooleanField(default=False)

    class Meta:
        ordering = ["revision"]
        constraints = [models.UniqueConstraint(fields=["term", "revision"], name="change_revision")]

    def __str__(self) -> str:
        """What was done, in the active language."""
        what = gettext(self.message) % {
            name: gettext(value["message"]) if isinstance(value, dict) else value
            for name, value in self.values.items()
        }
        if self.undoes_id is None:
            return what
        if self.reverts:
            return gettext("Undone: %(what)s") % {"what": what}
        return gettext("Redone: %(what)s") % {"what": what}
