"""The requests of the timetable page's script. Each is answered in JSON."""

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.utils.translation import gettext
from django.views.decorators.http import require_POST, require_safe

from timetabling.accounts.access import user_of
from timetabling.polishing import actions
from timetabling.polishing.changes import Change, Pin
from timetabling.polishing.desk import Desk, RefusedError, desk_view
from timetabling.polishing.hand import in_hand
from timetabling.polishing.reading import read_lessons, read_moves, read_slot
from timetabling.polishing.words import describe, lockable
from timetabling.timetables.locks import Lock, lesson_lock


@require_safe
@desk_view
def marks(request: HttpRequest, desk: Desk) -> HttpResponse:
    contract, slots = read_lessons(desk, request.GET)
    grip = slots[0] if slots else None
    further = read_slot(desk, request.GET["further"]) if "further" in request.GET else None
    whole = "single" not in request.GET
    return JsonResponse(in_hand(desk, contract, grip, whole=whole, further=further))


@require_POST
@desk_view
def move(request: HttpRequest, desk: Desk) -> HttpResponse:
    return _make(request, desk, Change(moves=read_moves(desk, request.POST.get("steps", ""))))


@require_POST
@desk_view
def pin(request: HttpRequest, desk: Desk) -> HttpResponse:
    on = request.POST.get("on") == "true"
    contract, slots = read_lessons(desk, request.POST)
    pins = tuple(Pin(contract.key, slot) for slot in slots if (slot in contract.fixed) != on)
    return _make(request, desk, Change(pins=pins, on=on))


@require_POST
@desk_view
def lock(request: HttpRequest, desk: Desk) -> HttpResponse:
    on, kind = request.POST.get("on") == "true", request.POST.get("kind", "")
    if kind == "lesson":
        contract, slots = read_lessons(desk, request.POST)
        wanted = [lesson_lock(desk.school.week, contract.key, slot) for slot in slots]
    elif kind == "all":
        wanted = sorted(desk.locks)
    elif (named := Lock(kind, request.POST.get("key", ""))) in lockable(desk.school):
        wanted = [named]
    else:
        raise RefusedError(gettext("The term has nothing of that name to lock."))
    locks = tuple(each for each in wanted if (each in desk.locks) != on)
    return _make(request, desk, Change(locks=locks, on=on))


@require_POST
@desk_view
def undo(request: HttpRequest, desk: Desk) -> HttpResponse:
    if turn := actions.turns(desk, user_of(request)).undo:
        return _take(request, desk, turn, gettext("Undone: %(what)s"))
    raise RefusedError(gettext("There is nothing to undo."))


@require_POST
@desk_view
def redo(request: HttpRequest, desk: Desk) -> HttpResponse:
    if turn := actions.turns(desk, user_of(request)).redo:
        return _take(request, desk, turn, gettext("Redone: %(what)s"))
    raise RefusedError(gettext("There is nothing to redo."))


def _make(request: HttpRequest, desk: Desk, change: Change) -> HttpResponse:
    if not (change.moves or change.locks or change.pins):
        raise RefusedError(gettext("There is nothing to change."))
    actions.make(desk, user_of(request), change)
    return JsonResponse({"message": describe(desk.school, change)})


def _take(request: HttpRequest, desk: Desk, turn: actions.Turn, text: str) -> HttpResponse:
    actions.take(desk, user_of(request), turn)
    return JsonResponse({"message": text % {"what": describe(desk.school, turn.done)}})
