"""The ways in: the home page, and a school's list of terms."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from timetabling.accounts.access import networks_of, school_for, schools_of
from timetabling.accounts.models import Role
from timetabling.pages.term_states import Size, most_recent_first, states_of
from timetabling.schools.examples import EXAMPLES, Example
from timetabling.schools.models import Term

_RECENT_SCHOOLS = 6


@require_safe
def home_page(request: HttpRequest) -> HttpResponse:
    schools = list(schools_of(request.user).filter(archived=False))
    readable = schools_of(request.user, Role.VIEWER).filter(archived=False)
    terms = most_recent_first(Term.objects.filter(school__in=readable))
    latest: dict[int, int] = {}
    for school_id, term_id in terms.values_list("school", "pk"):
        if len(latest) < _RECENT_SCHOOLS:
            latest.setdefault(school_id, term_id)
    can_add_schools = networks_of(request.user).exists()
    context = {
        "recent": states_of(latest.values()),
        "other_schools": [school for school in schools if school.pk not in latest],
        "examples": [(example, _size(example)) for example in EXAMPLES.values() if can_add_schools],
        "can_import": can_add_schools or any(school.role >= Role.EDITOR for school in schools),
    }
    return render(request, "pages/home.html", context)


@require_safe
def school_page(request: HttpRequest, school_id: int) -> HttpResponse:
    school = school_for(request.user, school_id, Role.TEACHER)
    can_view = school.role >= Role.VIEWER
    context = {
        "school": school,
        "states": states_of(school.terms.values_list("pk", flat=True)) if can_view else [],
        "can_view": can_view,
        "can_edit": school.role >= Role.EDITOR and not school.archived,
        "can_manage": school.role >= Role.ADMIN,
    }
    return render(request, "pages/school.html", context)


def _size(example: Example) -> Size:
    school = example.document.school
    lessons = sum(contract.lessons for contract in school.contracts)
    return Size(len(school.teachers), len(school.classes), lessons)
