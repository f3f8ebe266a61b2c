from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from timetabling.accounts.access import user_of
from timetabling.accounts.models import Role
from timetabling.schools.access import term_for
from timetabling.timetables import store


@require_POST
def restore(request: HttpRequest, term_id: int, timetable_id: int) -> HttpResponse:
    term = term_for(request.user, term_id, Role.EDITOR)
    earlier = get_object_or_404(store.timetables_of(term), pk=timetable_id)
    if earlier != store.current_draft(term):
        store.restore(earlier, user_of(request))
    messages.success(request, _("This is now the current draft."))
    return redirect("timetable", term.pk)
