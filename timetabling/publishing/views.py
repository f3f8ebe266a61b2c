from io import BytesIO

from django.core.exceptions import BadRequest, PermissionDenied
from django.http import FileResponse, Http404, HttpRequest, HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from timetabling.accounts.access import user_of
from timetabling.accounts.models import Role
from timetabling.publishing.document import Document, document
from timetabling.publishing.models import Pdf
from timetabling.publishing.orders import follow, order_pdf, pdfs_of
from timetabling.publishing.versions import schedule_of
from timetabling.schools.access import term_for
from timetabling.schools.models import Term
from timetabling.timetables.access import readable_timetables, version_for
from timetabling.timetables.models import Timetable
from timetabling.timetables.store import current_draft
from timetabling.timetables.teachers import person_in, teacher_key


@require_POST
def order(request: HttpRequest, term_id: int) -> HttpResponse:
    term = term_for(request.user, term_id, Role.TEACHER)
    printed = _document(request, term, request.POST)
    kind, key = request.POST["kind"], request.POST.get("key", "")
    draft = printed.timetable == current_draft(term)
    return _status(
        request, term, order_pdf(printed.timetable, kind, key, request.LANGUAGE_CODE, draft=draft)
    )


@require_safe
@never_cache
def status(request: HttpRequest, term_id: int, pdf_id: int) -> HttpResponse:
    term = term_for(request.user, term_id, Role.TEACHER)
    pdf = follow(_pdf(request, term, pk=pdf_id))
    if request.GET.get("seen") == pdf.state:
        return HttpResponse(status=204)
    return _status(request, term, pdf)


@require_safe
@never_cache
def download(request: HttpRequest, term_id: int, pdf_id: int) -> FileResponse:
    term = term_for(request.user, term_id, Role.TEACHER)
    pdf = _pdf(request, term, pk=pdf_id, state=Pdf.State.READY)
    return FileResponse(BytesIO(pdf.content), as_attachment=True, filename=pdf.file_name)


@require_safe
@never_cache
def print_view(request: HttpRequest, term_id: int) -> HttpResponse:
    term = term_for(request.user, term_id, Role.TEACHER)
    printed = _document(request, term, request.GET)
    back = printed.timetable.get_absolute_url()
    if term.school.role < Role.VIEWER:
        back = reverse("my_week", args=[term.school_id])
    return render(request, "publishing/print.html", {"document": printed, "back": back})


def _pdf(request: HttpRequest, term: Term, **wanted: object) -> Pdf:
    readable = pdfs_of(term).filter(timetable__in=readable_timetables(term).values("pk"))
    pdf = get_object_or_404(readable, **wanted)
    _require_own_week(request, term, pdf.timetable, pdf.kind, pdf.key)
    return pdf


def _document(request: HttpRequest, term: Term, query: QueryDict) -> Document:
    kind, key = query.get("kind", ""), query.get("key", "")
    if kind not in Pdf.Kind.values:
        raise BadRequest("kind must be class or teacher")
    draft = current_draft(term) if term.drafts_visible else None
    timetable = (
        version_for(term, query.get("version"))
        or draft
        or schedule_of(term.timetables.all(), term.school.today()).current
    )
    if timetable is None:
        raise Http404
    _require_own_week(request, term, timetable, kind, key)
    try:
        return document(timetable, kind, key, draft=timetable == draft)
    except KeyError:
        raise Http404 from None


def _require_own_week(
    request: HttpRequest, term: Term, timetable: Timetable, kind: str, key: str
) -> None:
    """A teacher reads nothing else."""
    if term.school.role < Role.VIEWER:
        own = teacher_key(timetable, person_in(term.school, user_of(request)))
        if (kind, key) != (Pdf.Kind.TEACHER, own):
            raise PermissionDenied


def _status(request: HttpRequest, term: Term, pdf: Pdf) -> HttpResponse:
    query = {"version": pdf.timetable_id, "kind": pdf.kind, "key": pdf.key}
    context = {"term": term, "pdf": pdf, "print_url": reverse("print", args=[term.pk], query=query)}
    return render(request, "publishing/status.html", context)
