"""The ways in: the home page, and a school's list of terms."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_safe

from timetabling.accounts.access import networks_of, school_for, schools_of
from timetabling.accounts.models import Role
from timetabling.pages.term_states import Size, most_recent_first, states_of
from timetabling.publishing.versions import Schedule, schedules_of
from timetabling.schools.examples import EXAMPLES, Example
from timetabling.schools.models import Term
from timetabling.timetables.models import Timetable

_RECENT_SCHOOLS = 6


@require_safe
def home_page(request: HttpRequest) -> HttpResponse:
    every = list(schools_of(request.user))
    schools = [school for school in every if not school.archived]
    if schools and all(school.role == Role.TEACHER for school in schools):
        return redirect("my_week", schools[0].pk)
    readable = schools_of(request.user, Role.VIEWER).filter(archived=False)
    terms = most_recent_first(Term.objects.filter(school__in=readable))
    latest: dict[int, int] = {}
    for school_id, term_id in terms.values_list("school", "pk"):
        if len(latest) < _RECENT_SCHOOLS:
            latest.setdefault(school_id, term_id)
    # A viewer wants the timetable in force, even while the editors work on the next term.
    viewed = schedules_of([school for school in schools if school.role == Role.VIEWER])
    for school_id in latest:
        if school_id in viewed and (version := viewed[school_id].current):
            latest[school_id] = version.term_id
    managed = [school for school in schools if school.role == Role.ADMIN]
    networks = list(networks_of(request.user))
    can_add_schools = bool(networks)
    context = {
        "networks": networks,
        "recent": states_of(latest.values()),
        "edited": {school.pk for school in schools if school.role >= Role.EDITOR},
        "published": _versions_ahead(viewed),
        "own_school": managed[0] if len(managed) == 1 else None,
        "archived": [] if schools else every,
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
        "published": _versions_ahead(schedules_of([school])),
        "can_edit": school.role >= Role.EDITOR and not school.archived,
        "can_export": school.role >= Role.EDITOR,
        "can_manage": school.role >= Role.ADMIN,
    }
    return render(request, "pages/school.html", context)


def _versions_ahead(schedules: dict[int, Schedule]) -> list[tuple[Schedule, Timetable]]:
    return [(schedule, version) for schedule in schedules.values() for version in schedule.ahead]


def _size(example: Example) -> Size:
    school = example.document.school
    lessons = sum(contract.lessons for contract in school.tasks)
    return Size(len(school.teachers), len(school.classes), lessons)
