"""Starting a term from a file: an uploaded one, or one of the example schools."""

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext, ngettext
from django.views.decorators.http import require_http_methods, require_POST

from solver.formats import Document
from timetabling.accounts.access import networks_of, user_of
from timetabling.accounts.models import School
from timetabling.exchange import archive
from timetabling.exchange.archive.views import welcome
from timetabling.exchange.destination import new_school, term_from
from timetabling.exchange.fet import AWAITS_REPORT
from timetabling.exchange.import_form import ImportForm, this_year
from timetabling.schools.examples import EXAMPLES
from timetabling.wording.input_errors import describe

_NOTES_SHOWN = 5


@require_http_methods(["GET", "HEAD", "POST"])
def import_page(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    if request.method == "POST":
        form = ImportForm(user, request.POST, request.FILES)
    else:
        form = ImportForm(user, initial={"place": f"school-{request.GET.get('school')}"})
    if not form.places:
        raise PermissionDenied
    if form.is_valid():
        try:
            return _take(request, form)
        except archive.ArchiveError as error:
            form.add_error("file", str(error))
    return render(request, "exchange/import.html", {"form": form})


def _take(request: HttpRequest, form: ImportForm) -> HttpResponse:
    user, place = user_of(request), form.cleaned_data["place"]
    name, term_name = form.name_for_school(), form.cleaned_data["term_name"]
    where = {"school" if isinstance(place, School) else "network": place}
    if form.document and form.document.format == "fet":
        names = {"school_name": name, "term_name": term_name}
        upload = form.keep(user, choices=AWAITS_REPORT, **names, **where)
        return redirect("import_preview", upload.pk)
    if form.document:
        with transaction.atomic():
            school = place if isinstance(place, School) else new_school(place, name)
            term = term_from(school, term_name, form.document, user)
        _report(request, form.document)
        return redirect("timetable", term.pk)
    if not form.is_spreadsheet():
        typed = form.cleaned_data["school_name"]
        return welcome(request, archive.import_school(form.content, place, typed))
    upload = form.keep(user, school_name=name, term_name=term_name, **where)
    return redirect("import_preview", upload.pk)


@require_POST
def open_example(request: HttpRequest, key: str) -> HttpResponse:
    if key not in EXAMPLES:
        raise Http404
    user, example = user_of(request), EXAMPLES[key]
    network = networks_of(user).first()
    if network is None:
        raise PermissionDenied
    document = example.document
    with transaction.atomic():
        term = term_from(new_school(network, example.name), this_year(), document, user)
    return redirect("timetable", term.pk)


def _report(request: HttpRequest, document: Document) -> None:
    school = document.school
    imported = gettext(
        "Imported. Teachers: %(teachers)s, classes: %(classes)s, lessons a week: %(lessons)s."
    ) % {
        "teachers": len(school.teachers),
        "classes": len(school.classes),
        "lessons": sum(contract.lessons for contract in school.tasks),
    }
    messages.success(request, imported)
    for note in document.notes[:_NOTES_SHOWN]:
        messages.warning(request, describe(note, gettext))
    if rest := len(document.notes[_NOTES_SHOWN:]):
        more = ngettext(
            "There is %(count)s more note about this file.",
            "There are %(count)s more notes about this file.",
            rest,
        )
        messages.warning(request, more % {"count": rest})
