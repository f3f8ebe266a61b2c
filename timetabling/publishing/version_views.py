"""The published timetable: as viewers and teachers read it, and as administrators change it."""

from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from solver.school import Ref
from timetabling.accounts.access import school_for, schools_of, user_of
from timetabling.accounts.models import Role
from timetabling.publishing import versions
from timetabling.publishing.forms import PublishForm
from timetabling.publishing.pango import pango_is_missing
from timetabling.publishing.versions import Schedule, schedule_of
from timetabling.schools.access import term_for
from timetabling.schools.editing import changes_since
from timetabling.timetables.address import Address
from timetabling.timetables.models import Timetable
from timetabling.timetables.page import grids_context
from timetabling.timetables.shown import as_draft, as_published
from timetabling.timetables.store import DraftChangedError, current_draft
from timetabling.timetables.teachers import person_in, teacher_key
from timetabling.timetables.week_grid import week_grid


@require_safe
@never_cache
def published(request: HttpRequest, term_id: int) -> HttpResponse:
    term = term_for(request.user, term_id, Role.VIEWER)
    schedule = schedule_of(term.timetables.all(), term.school.today())
    version = _chosen(request, schedule)
    draft = current_draft(term) if term.drafts_visible else None
    context: dict[str, Any] = {
        "term": term,
        "schedule": schedule,
        "version": version,
        "can_publish": term.editable and term.manageable,
        "draft_standing": versions.draft_standing(term, draft) if draft else None,
        "teaches": person_in(term.school, user_of(request)) is not None,
        "pango_is_missing": pango_is_missing,
    }
    if version:
        query = {name: request.GET.get(name, "") for name in ("view", "key")}
        address = Address(request.path, version.pk, **query)
        context |= grids_context(as_published(version), address, marked={})
        if term.editable and version in schedule.ahead:
            context["outdated"] = bool(changes_since(term, version.revision))
    if version and request.headers.get("HX-Target") == "timetable":
        return render(request, "publishing/grids.html", context)
    return render(request, "publishing/published.html", context)


@require_safe
@never_cache
def my_week(request: HttpRequest, school_id: int) -> HttpResponse:
    """It spans the school's terms, so that one address serves a teacher year after year."""
    school = school_for(request.user, school_id, Role.TEACHER)
    schedule = schedule_of(Timetable.objects.filter(term__school=school), school.today())
    version, person_id = _chosen(request, schedule), person_in(school, user_of(request))
    open_schools = schools_of(request.user).filter(archived=False)
    context: dict[str, Any] = {
        "school": school,
        "schools": [each for each in open_schools if each.role == Role.TEACHER],
        "schedule": schedule,
        "version": version,
        "linked": person_id is not None,
        "pango_is_missing": pango_is_missing,
    }
    if version and (key := teacher_key(version, person_id)):
        lessons, owner = as_published(version), Ref("teacher", key)
        if lessons.contracts_of(owner):
            context |= {"key": key, "grid": week_grid(lessons, owner)}
    return render(request, "publishing/my_week.html", context)


def _chosen(request: HttpRequest, schedule: Schedule) -> Timetable | None:
    if not (wanted := request.GET.get("version")):
        return schedule.current
    for version in (*schedule.ahead, *schedule.replaced):
        if str(version.pk) == wanted:
            return version
    raise Http404


@require_http_methods(["GET", "HEAD", "POST"])
@never_cache
def publish(request: HttpRequest, term_id: int) -> HttpResponse:
    term = term_for(request.user, term_id, Role.ADMIN)
    draft = current_draft(term)
    if draft is None:
        messages.warning(request, gettext("There is no draft to publish yet. Generate one first."))
        return redirect("timetable", term.pk)
    shown = as_draft(draft)
    data = request.POST if request.method == "POST" else None
    form = PublishForm(term, data, complete=shown.evaluation.complete)
    if form.is_valid():
        try:
            if request.POST.get("seen") != draft.stamp:
                raise DraftChangedError
            start = form.cleaned_data["valid_from"]
            version = versions.publish(draft, term.revision, start, user_of(request))
        except DraftChangedError:
            changed = gettext(
                "The draft changed while this page was open, so nothing was published. "
                "Look at it again, and then publish."
            )
            form.add_error(None, changed)
        else:
            messages.success(request, gettext("Published. Teachers and viewers can see it now."))
            return redirect(version)
    context = {
        "term": term,
        "form": form,
        "draft": draft,
        "shown": shown,
        "schedule": schedule_of(term.timetables.all(), term.school.today()),
    }
    return render(request, "publishing/publish.html", context)


@require_POST
def withdraw(request: HttpRequest, term_id: int, timetable_id: int) -> HttpResponse:
    term = term_for(request.user, term_id, Role.ADMIN)
    ever_published = term.timetables.exclude(valid_from=None).only("term")
    versions.withdraw(get_object_or_404(ever_published, pk=timetable_id))
    messages.success(request, gettext("Withdrawn. Teachers and viewers no longer see it."))
    return redirect("published", term.pk)
