"""One version a task, so that other people's PDFs and checks take their turns in between."""

import logging
import zipfile
from io import BytesIO

from django.db import transaction
from django.utils import timezone, translation
from kombu.exceptions import OperationalError

from timetabling.celery import app
from timetabling.exchange.bundle.file_names import Folder
from timetabling.exchange.bundle.models import Bundle, BundledFile
from timetabling.publishing.files import published_pdfs
from timetabling.publishing.render import PangoMissingError
from timetabling.timetables.models import PUBLISHED, Timetable

logger = logging.getLogger(__name__)


def queue_step(bundle: Bundle) -> None:
    if not bundle.if_unchanged().update(moved=timezone.now()):
        return
    try:
        bundle_step.delay(bundle.pk, bundle.done)
    except (OperationalError, OSError) as error:
        logger.warning("ZIP %s waits for the queue: %s", bundle.pk, error)


@app.task
def bundle_step(bundle_id: int, done: int) -> None:
    row = Bundle.objects.filter(pk=bundle_id, done=done)
    # A message may be sent again, and only the first to claim the step takes it.
    waiting = row.filter(state=Bundle.State.WAITING)
    claimed = waiting.update(state=Bundle.State.WORKING, moved=timezone.now())
    if not claimed or not (bundle := row.first()):
        return
    try:
        if done < len(bundle.versions):
            _print_next(bundle)
            return
        bundle.if_unchanged().update(state=Bundle.State.READY, content=_zipped(bundle))
    except PangoMissingError:
        bundle.if_unchanged().update(state=Bundle.State.NO_PANGO)
    except Exception:
        logger.exception("ZIP %s failed", bundle_id)
        bundle.if_unchanged().update(state=Bundle.State.FAILED)
    bundle.files.all().delete()


def _print_next(bundle: Bundle) -> None:
    version_id, path, _ = bundle.versions[bundle.done]
    files = _pdfs(bundle, version_id, path)
    with transaction.atomic():
        onward = {"state": Bundle.State.WAITING, "done": bundle.done + 1}
        if not bundle.if_unchanged().update(**onward):
            return  # replaced or given up meanwhile
        BundledFile.objects.bulk_create(files)
    bundle.state, bundle.done = Bundle.State.WAITING, bundle.done + 1
    queue_step(bundle)


def _pdfs(bundle: Bundle, version_id: int, path: str) -> list[BundledFile]:
    published = Timetable.objects.filter(PUBLISHED, pk=version_id)
    version = published.select_related("term__school").first()
    if version is None:  # withdrawn since, so the page no longer offers this ZIP
        return []
    folder = Folder()
    with translation.override(bundle.language), timezone.override(version.term.school.time_zone):
        pdfs = published_pdfs(version, site=bundle.site, paper=bundle.paper, colour=bundle.colour)
        return [
            BundledFile(
                bundle=bundle,
                path=f"{path}/{folder.name(name.removesuffix('.pdf'), '.pdf')}",
                content=content,
            )
            for name, content in pdfs
        ]


def _zipped(bundle: Bundle) -> bytes:
    packed = BytesIO()
    with zipfile.ZipFile(packed, "w") as file:  # PDFs are compressed already
        for each in bundle.files.order_by("pk").iterator(chunk_size=10):
            file.writestr(each.path, bytes(each.content))
    return packed.getvalue()
