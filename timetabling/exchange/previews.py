"""A spreadsheet's way in: the term's Import page, the preview, and the import itself."""

from dataclasses import dataclass
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

from solver.formats.spreadsheet import Table
from timetabling.accounts.access import networks_of, school_for, user_of
from timetabling.accounts.models import Role
from timetabling.entry.saving import announce_on_next_page, editor_view, go_to
from timetabling.entry.steps import reach
from timetabling.exchange import fet
from timetabling.exchange.import_form import SpreadsheetForm
from timetabling.exchange.importing import NotAsPreviewed, carry_out, preview
from timetabling.exchange.models import Upload
from timetabling.exchange.questions import ANSWER
from timetabling.exchange.sources import CORRECTION
from timetabling.schools.access import term_for
from timetabling.schools.models import Term
from timetabling.wording.spreadsheets import MODE_NAMES, ROLE_NAMES

_LONGEST_ANSWER = 200
_form_page = require_http_methods(["GET", "HEAD", "POST"])


@_form_page
@editor_view
def term_import(request: HttpRequest, term: Term) -> HttpResponse:
    form = (
        SpreadsheetForm(request.POST, request.FILES)
        if request.method == "POST"
        else SpreadsheetForm()
    )
    if form.is_valid():
        return redirect("import_preview", form.keep(user_of(request), term=term).pk)
    return render(request, "exchange/term_import.html", {"term": term, "form": form})


@_form_page
@never_cache
def import_preview(request: HttpRequest, upload_id: int) -> HttpResponse:
    """A POST stores the corrections and answers, and with `import` carries the upload out."""
    upload, user = _upload_for(request, upload_id), user_of(request)
    if upload.imported:
        return go_to(request, reverse("contracts", args=[upload.term_id]))
    if upload.choices == fet.AWAITS_REPORT:
        return fet.report_and_import(request, upload)
    turned_back = False
    if request.method == "POST":
        upload.choices = _choices(request)
        upload.save(update_fields=["choices"])
        if "import" in request.POST:
            try:
                return _import(request, upload)
            except NotAsPreviewed:
                if Upload.objects.filter(pk=upload.pk, imported=True).exists():
                    return redirect("import_preview", upload.pk)
                turned_back = True
    shown = preview(upload, user)
    context: dict[str, Any] = {
        "upload": upload,
        "term": upload.term,
        "preview": shown,
        "tables": [_mapping(table, upload.choices) for table in shown.source.tables],
        "turned_back": turned_back,
        "outdated": turned_back and bool(upload.term) and _seen(request) != shown.revision,
    }
    if school := shown.source.school:
        context["school"] = school
        context["lessons"] = sum(contract.lessons for contract in school.tasks)
    name = "review" if "HX-Request" in request.headers else "preview"
    return render(request, f"exchange/{name}.html", context, status=409 if turned_back else 200)


def _upload_for(request: HttpRequest, upload_id: int) -> Upload:
    upload = get_object_or_404(Upload, pk=upload_id)
    if upload.term_id:
        upload.term = term_for(request.user, upload.term_id, Role.EDITOR)
    elif upload.school_id:
        upload.school = school_for(request.user, upload.school_id, Role.EDITOR)
    else:
        upload.network = get_object_or_404(networks_of(request.user), pk=upload.network_id)
    return upload


def _import(request: HttpRequest, upload: Upload) -> HttpResponse:
    term, change = carry_out(
        upload, user_of(request), _seen(request), request.POST.get("digest", "")
    )
    if change:
        announce_on_next_page(request, change)
        reach(term, "contracts")
    else:
        messages.info(request, gettext("The term already agrees with this spreadsheet."))
    return redirect("contracts", term.pk)


def _choices(request: HttpRequest) -> dict[str, str]:
    return {
        name: text
        for name in request.POST
        if name.startswith((ANSWER, CORRECTION)) and name.isprintable()
        if (text := request.POST.get(name, "").replace("\0", "").strip()[:_LONGEST_ANSWER])
    }


def _seen(request: HttpRequest) -> int:
    text = request.POST.get("seen", "")
    return int(text) if text.isdecimal() and len(text) < 10 else -1


@dataclass(frozen=True)
class _Select:
    field: str
    options: list[tuple[str, str, bool]]  # value, label, selected


def _select(name: str, chosen: str, labels: dict[str, str], choices: dict[str, str]) -> _Select:
    """What was only guessed is sent back empty, so that it follows other corrections."""
    field = CORRECTION + name
    guessed = None if field in choices else chosen
    options = [
        ("" if v == guessed else v, gettext(text), v == chosen) for v, text in labels.items()
    ]
    return _Select(field, options)


def _mapping(table: Table, choices: dict[str, str]) -> dict[str, Any]:
    return {
        "table": table,
        "mode": _select(table.id, table.mode, MODE_NAMES, choices),
        "columns": [(c, _select(c.id, c.role, ROLE_NAMES, choices)) for c in table.columns],
    }
