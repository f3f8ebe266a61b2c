import logging

from django.template.loader import render_to_string
from django.utils import timezone, translation

from timetabling.celery import app
from timetabling.publishing.document import document
from timetabling.publishing.models import Pdf
from timetabling.publishing.render import PangoMissingError, to_pdf

logger = logging.getLogger(__name__)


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
