"""A term and its current draft as a file."""

from io import BytesIO

from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.text import slugify
from django.utils.translation import gettext
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from solver import formats
from solver.formats.hop.losses import losses
from timetabling.accounts.models import Role
from timetabling.schools.access import term_for
from timetabling.schools.models import ImportedFile
from timetabling.schools.store import load_school
from timetabling.timetables.store import current_draft, fit, placements_of, school_of
from timetabling.wording.input_errors import describe

_FILE_TYPES = {"hop": ("xml", "application/xml"), "json": ("json", "application/json")}


@require_safe
def export_page(request: HttpRequest, term_id: int) -> HttpResponse:
    term = term_for(request.user, term_id, Role.EDITOR, even_archived=True)
    context = {
        "term": term,
        "draft": current_draft(term),
        "lost_in_hop": [describe(note, gettext) for note in losses(load_school(term))],
    }
    return render(request, "exchange/export.html", context)


@require_safe
@never_cache
def download(request: HttpRequest, term_id: int, kind: formats.Format) -> FileResponse:
    term = term_for(request.user, term_id, Role.EDITOR, even_archived=True)
    school, draft = load_school(term), current_draft(term)
    if draft:
        timetable = fit(school, placements_of(draft), school_of(draft).week)
    else:
        timetable = {contract.key: contract.fixed for contract in school.contracts}
    imported = ImportedFile.objects.filter(term=term).first() if kind == "hop" else None
    written = formats.write(kind, school, timetable, bytes(imported.content) if imported else None)
    ending, content_type = _FILE_TYPES[kind]
    name = slugify(f"{term.school.name[:80]} {term.name[:40]}".replace("/", " ")) or "sineta"
    return FileResponse(
        BytesIO(written.data),
        as_attachment=True,
        filename=f"{name}.{ending}",
        content_type=content_type,
    )
