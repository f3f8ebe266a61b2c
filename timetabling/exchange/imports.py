"""Starting a term from a file: an uploaded one, or one of the example schools."""

from collections.abc import Iterable
from itertools import count

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext, ngettext
from django.views.decorators.http import require_http_methods, require_POST

from solver.formats import Document
from timetabling.accounts.access import networks_of, user_of
from timetabling.accounts.models import Network, School, User
from timetabling.exchange.import_form import ImportForm, this_year
from timetabling.schools.examples import EXAMPLES
from timetabling.schools.models import ImportedFile, Term
from timetabling.schools.store import load_school, save_school
from timetabling.timetables.store import save_draft
from timetabling.wording.input_errors import describe

_NOTES_SHOWN = 5
_ROOM_FOR_A_NUMBER = 90  # of a name that gets one, so that it still fits its column


@require_http_methods(["GET", "HEAD", "POST"])
def import_page(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    if request.method == "POST":
        form = ImportForm(user, request.POST, request.FILES)
    else:
        form = ImportForm(user, initial={"place": f"school-{request.GET.get('school')}"})
    if not form.places:
        raise PermissionDenied
    if not form.is_valid():
        return render(request, "exchange/import.html", {"form": form})

    document, place = form.cleaned_data["file"], form.cleaned_data["place"]
    with transaction.atomic():
        school = place if isinstance(place, School) else _new_school(place, form.name_for_school())
        term = _new_term(school, form.cleaned_data["term_name"], document, user)
    _report(request, document)
    return redirect("timetable", term.pk)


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
        term = _new_term(_new_school(network, example.name), this_year(), document, user)
    return redirect("timetable", term.pk)


def _new_school(network: Network, name: str) -> School:
    taken = network.schools.values_list("name", flat=True)
    return network.schools.create(name=_unused(name, taken))


def _new_term(school: School, name: str, document: Document, author: User) -> Term:
    term = school.terms.create(name=_unused(name, school.terms.values_list("name", flat=True)))
    save_school(term, document.school)
    if document.format == "hop":
        ImportedFile.objects.create(term=term, content=document.source)
    if _has_timetable(document):
        stored = load_school(term)
        save_draft(term, stored, document.timetable, revision=term.revision, author=author)
    return term


def _has_timetable(document: Document) -> bool:
    """A few fixed lessons alone are rules for a timetable, not one."""
    contracts = document.school.contracts
    if any(document.timetable.get(c.key, frozenset()) - c.fixed for c in contracts):
        return True
    return any(c.fixed for c in contracts) and all(len(c.fixed) >= c.lessons for c in contracts)


def _unused(name: str, names: Iterable[str]) -> str:
    """The name, or "name (2)" if it is taken, so that lists can tell the two apart."""
    taken = set(names)
    if name not in taken:
        return name
    numbered = (f"{name[:_ROOM_FOR_A_NUMBER]} ({number})" for number in count(2))
    return next(each for each in numbered if each not in taken)


def _report(request: HttpRequest, document: Document) -> None:
    school = document.school
    imported = gettext(
        "Imported. Teachers: %(teachers)s, classes: %(classes)s, lessons a week: %(lessons)s."
    ) % {
        "teachers": len(school.teachers),
        "classes": len(school.classes),
        "lessons": sum(contract.lessons for contract in school.contracts),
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
