"""What a kept PDF was made from, and so whether it is still good."""

from hashlib import sha256

from timetabling.publishing.logo import logo_of
from timetabling.publishing.models import Pdf
from timetabling.schools.models import Term
from timetabling.sharing.models import PublicLink


def letterhead(term: Term) -> str:
    """A digest of what is printed around any timetable of the term, and changes without it."""
    school = term.school
    link = PublicLink.objects.filter(school=school, school__archived=False).first()
    words = (school.name, school.time_zone, term.name, link and link.token)
    return sha256(repr(words).encode() + (logo_of(school) or b"")).hexdigest()


def sources(order: Pdf) -> dict[str, object]:
    """As they are now. A saved timetable has its own copy of the school, and needs no revision."""
    timetable = order.timetable
    reads_the_term = timetable is None or timetable.current or order.kind == Pdf.Kind.WORKLOAD
    return {
        "revision": order.term.revision if reads_the_term else None,
        "edition": timetable.edition if timetable else 0,
        "letterhead": letterhead(order.term),
    }
