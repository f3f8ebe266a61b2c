"""Asking for a PDF and following it. The row is the truth; a queue message may be lost."""

import logging
from datetime import timedelta

from django.db.models import QuerySet
from django.utils import timezone
from kombu.exceptions import OperationalError

from timetabling.publishing.models import Pdf
from timetabling.publishing.tasks import render_pdf
from timetabling.schools.models import Term
from timetabling.timetables.models import Timetable

RESEND_AFTER = timedelta(seconds=10)
GIVE_UP_AFTER = timedelta(minutes=10)
KEEP_FOR = timedelta(days=1)

logger = logging.getLogger(__name__)


def pdfs_of(term: Term) -> QuerySet[Pdf]:
    return Pdf.objects.filter(timetable__term=term).defer("content")


def order_pdf(timetable: Timetable, kind: str, key: str, language: str, *, draft: bool) -> Pdf:
    """The same PDF if it is ready or on its way, and otherwise a new one."""
    term, now = timetable.term, timezone.now()
    pdfs_of(term).filter(created__lt=now - KEEP_FOR).delete()
    wanted = {
        "timetable": timetable,
        "revision": term.revision if draft else None,
        "edition": timetable.edition,
        "kind": kind,
        "key": key,
        "language": language,
    }
    earlier = pdfs_of(term).filter(**wanted).last()
    if earlier and (follow(earlier).pending or earlier.state == Pdf.State.READY):
        return earlier
    return follow(Pdf.objects.create(**wanted))


def follow(pdf: Pdf) -> Pdf:
    """Queue a PDF that no worker has claimed, or give up on one that has taken too long."""
    row, now = Pdf.objects.filter(pk=pdf.pk, state=pdf.state), timezone.now()
    if pdf.pending and now - pdf.created > GIVE_UP_AFTER:
        if row.update(state=Pdf.State.FAILED):
            pdf.state = Pdf.State.FAILED
    elif pdf.state == Pdf.State.WAITING and (not pdf.queued or now - pdf.queued > RESEND_AFTER):
        row.update(queued=now)
        try:
            render_pdf.delay(pdf.pk)
        except (OperationalError, OSError) as error:
            logger.warning("PDF %s waits for the queue: %s", pdf.pk, error)
    return pdf
