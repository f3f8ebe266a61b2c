"""The ways in: the home page, and a school's list of terms."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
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
    if schools and all(school.role == Role.TEACHER for school in schools):
        return redirect("my_week", schools[0].pk)
    readable = schools_of(request.user, Role.VIEWER).filter(archived=False)
    terms = most_recent_first(Term.objects.filter(school__in=readable))
    latest: dict[int, int] = {}
    for school_id, term_id in terms.values_list("school", "pk"):
        if len(latest) < _RECENT_SCHOOLS:
            latest.setdefault(school_id, term_id)
    networks = list(networks_of(request.user))
    can_add_schools = bool(networks)
    context = {
        "networks": networks,
        "recent": states_of(latest.values()),
        "edited": {school.pk for school in schools if school.role >= Role.EDITOR},
        "other_schools": [school for school in schools if school.pk not in latest],
        "examples": [(example, _size(example)) for example in EXAMPLES.values() if can_add_schools],
        "can_import": can_add_schools or any(school.role >= Role.EDITOR for school in schools),
    }
    return render(request, "pages/home.html", context)


@require_safe
def school_page(request: HttpRequest, school_id: int) -> HttpResponse:
    school = school_for(request.user, school_id, Role.TEACHER)
    if school.role == Role.TEACHER:
        return redirect("my_week", school.pk)
    context = {
        "school": school,
        "states": states_of(school.terms.values_list("pk", flat=True)),
        "edited": {school.pk} if school.role >= Role.EDITOR else set(),
        "can_edit": school.role >= Role.EDITOR and not school.archived,
        "can_manage": school.role >= Role.ADMIN,
    }
    return render(request, "pages/school.html", context)


def _size(example: Example) -> Size:
    school = example.document.school
    lessons = sum(contract.lessons for contract in school.contracts)
    return Size(len(school.teachers), len(school.classes), lessons)
