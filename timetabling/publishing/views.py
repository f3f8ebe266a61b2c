from io import BytesIO

from django.core.exceptions import BadRequest
from django.http import FileResponse, Http404, HttpRequest, HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from timetabling.accounts.models import Role
from timetabling.publishing.document import Document, document
from timetabling.publishing.models import Pdf
from timetabling.publishing.orders import follow, order_pdf, pdfs_of
from timetabling.schools.access import term_for
from timetabling.schools.models import Term
from timetabling.timetables.access import version_for
from timetabling.timetables.store import latest_draft


@require_POST
def order(request: HttpRequest, term_id: int) -> HttpResponse:
    term = term_for(request.user, term_id, Role.VIEWER)
    printed = _document(term, request.POST)
    kind, key = request.POST["kind"], request.POST.get("key", "")
    draft = printed.timetable == latest_draft(term)
    return _status(
        request, term, order_pdf(printed.timetable, kind, key, request.LANGUAGE_CODE, draft=draft)
    )


@require_safe
@never_cache
def status(request: HttpRequest, term_id: int, pdf_id: int) -> HttpResponse:
    term = term_for(request.user, term_id, Role.VIEWER)
    pdf = follow(get_object_or_404(pdfs_of(term), pk=pdf_id))
    if request.GET.get("seen") == pdf.state:
        return HttpResponse(status=204)
    return _status(request, term, pdf)


@require_safe
@never_cache
def download(request: HttpRequest, term_id: int, pdf_id: int) -> FileResponse:
    term = term_for(request.user, term_id, Role.VIEWER)
    pdf = get_object_or_404(pdfs_of(term), pk=pdf_id, state=Pdf.State.READY)
    return FileResponse(BytesIO(pdf.content), as_attachment=True, filename=pdf.file_name)


@require_safe
@never_cache
def print_view(request: HttpRequest, term_id: int) -> HttpResponse:
    term = term_for(request.user, term_id, Role.VIEWER)
    return render(request, "publishing/print.html", {"document": _document(term, request.GET)})


def _document(term: Term, query: QueryDict) -> Document:
    if query.get("kind") not in Pdf.Kind.values:
        raise BadRequest("kind must be class or teacher")
    draft = latest_draft(term)
    timetable = version_for(term, query.get("version")) or draft
    if timetable is None:
        raise Http404
    try:
        return document(
            timetable, str(query["kind"]), query.get("key", ""), draft=timetable == draft
        )
    except KeyError:
        raise Http404 from None


def _status(request: HttpRequest, term: Term, pdf: Pdf) -> HttpResponse:
    query = {"version": pdf.timetable_id, "kind": pdf.kind, "key": pdf.key}
    context = {"term": term, "pdf": pdf, "print_url": reverse("print", args=[term.pk], query=query)}
    return render(request, "publishing/status.html", context)
