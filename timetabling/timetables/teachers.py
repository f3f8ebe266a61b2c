"""Which teacher of a published timetable an account is."""

from timetabling.accounts.models import School, User
from timetabling.schools.models import Teacher
from timetabling.timetables.models import Timetable


def person_in(school: School, user: User) -> int | None:
    return user.memberships.filter(school=school).values_list("person", flat=True).first()


def teacher_key(version: Timetable, person_id: int | None) -> str | None:
    """As linked when it was published. Whoever has since filled a vacancy gets its week."""
    if person_id is None:
        return None
    people: dict[str, int] = version.people
    if frozen := [key for key, person in people.items() if person == person_id]:
        return frozen[0]
    today = Teacher.objects.filter(term=version.term_id, person=person_id)
    return next((key for key in today.values_list("key", flat=True) if key not in people), None)
