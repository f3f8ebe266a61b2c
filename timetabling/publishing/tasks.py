import logging
from typing import Any

from celery.signals import worker_ready
from django.db import connection
from django.utils import translation

from timetabling.celery import SHORT_QUEUE, app
from timetabling.publishing.document import document
from timetabling.publishing.keeping import sources
from timetabling.publishing.models import Pdf
from timetabling.publishing.pango import report_pango
from timetabling.publishing.render import PangoMissingError, to_pdf, warm_up

logger = logging.getLogger(__name__)


@worker_ready.connect
def look_for_pango(sender: Any, **_: Any) -> None:
    if all(queue.name != SHORT_QUEUE for queue in sender.task_consumer.queues):
        return
    try:
        warm_up()
    except PangoMissingError:
        logger.warning(
            "Pango is not installed, so the Download menu offers the browser's print view."
        )
        report_pango(missing=True)
    else:
        report_pango(missing=False)
    connection.close()


@app.task
def render_pdf(pdf_id: int) -> None:
    row = Pdf.objects.filter(pk=pdf_id)
    # A message may be sent again, and only the first to claim the row renders it.
    if not row.filter(state=Pdf.State.WAITING).update(state=Pdf.State.RENDERING):
        return
    try:
        pdf = row.select_related("term__school", "timetable__term").get()
        # Noted first: a change while it renders then outdates the file, instead of going unseen.
        row.update(**sources(pdf))
        with translation.override(pdf.language):
            printed = document(pdf)
            content = to_pdf(printed, lambda percent: row.update(progress=percent))
    except PangoMissingError as error:
        logger.warning("PDFs need Pango: %s", error.__cause__)
        row.update(state=Pdf.State.NO_PANGO)
    except Exception:
        logger.exception("PDF %s failed", pdf_id)
        row.update(state=Pdf.State.FAILED)
    else:
        row.update(
            state=Pdf.State.READY, progress=100, file_name=printed.file_name, content=content
        )
