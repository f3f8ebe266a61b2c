"""The part of `table` for links and feeds. tests/sharing/ checks what they show to strangers."""

from tests.routes.visits import ANYONE, get, post
from timetabling.accounts.models import Role
from timetabling.sharing.addresses import slugs
from timetabling.timetables.models import Timetable
from timetabling.timetables.store import school_of


def _public(kind, key):
    slug_in = {}  # kept, because the walk counts the queries made here too

    def address(w):
        if w.marker not in slug_in:
            slug_in[w.marker] = slugs(school_of(Timetable.objects.get(pk=w.published)), kind)[key]
        return {"token": w.public_token, "slug": slug_in[w.marker]}

    return address


def _personal(w):
    return {"token": w.personal_token}


def _action(name):
    return lambda w: {"action": name}


SHARING_VISITS = [
    get("public", ANYONE, address=lambda w: {"token": w.public_token}),
    *(
        get(f"public_{kind}{form}", ANYONE, address=_public(kind, key))
        for kind, key in (("class", "6a.0"), ("teacher", "ana.0"))
        for form in ("", "_feed")
    ),
    *(get(route, ANYONE, address=_personal) for route in ("personal", "personal_feed")),
    get("sharing", Role.VIEWER),
    post("change_public_link", Role.ADMIN, _action("replace")),
    post("change_teacher_link", Role.ADMIN, _action("create")),
    get("my_calendar", Role.TEACHER),
    post("my_calendar", Role.TEACHER, _action("replace")),
]
