import logging
from typing import Any

from celery.signals import worker_ready
from django.db import connection
from django.template.loader import render_to_string
from django.utils import timezone, translation

from timetabling.celery import SHORT_QUEUE, app
from timetabling.publishing.document import document
from timetabling.publishing.models import Pdf
from timetabling.publishing.pango import report_pango
from timetabling.publishing.render import PangoMissingError, load_weasyprint, to_pdf

logger = logging.getLogger(__name__)


@worker_ready.connect
def look_for_pango(sender: Any, **_: Any) -> None:
    if all(queue.name != SHORT_QUEUE for queue in sender.task_consumer.queues):
        return
    try:
        load_weasyprint()
    except PangoMissingError:
        logger.warning("Pango is not installed, so the PDF menu offers the browser's print view.")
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
        file_name, content = _render(row.select_related("timetable__term__school").get())
    except PangoMissingError as error:
        logger.warning("PDFs need Pango: %s", error.__cause__)
        row.update(state=Pdf.State.NO_PANGO)
    except Exception:
        logger.exception("PDF %s failed", pdf_id)
        row.update(state=Pdf.State.FAILED)
    else:
        row.update(state=Pdf.State.READY, file_name=file_name, content=content)


def _render(pdf: Pdf) -> tuple[str, bytes]:
    with translation.override(pdf.language), timezone.override(pdf.timetable.term.school.time_zone):
        printed = document(pdf.timetable, pdf.kind, pdf.key, draft=pdf.revision is not None)
        html = render_to_string("publishing/document.html", {"document": printed})
    return printed.file_name, to_pdf(html)
