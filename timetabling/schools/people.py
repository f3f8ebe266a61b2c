from collections import defaultdict

from timetabling.accounts.models import Person
from timetabling.schools.models import Teacher, Term


def link_people(term: Term) -> None:
    """Give each teacher who is not a vacancy a person, so that an account can be tied to them.

    A teacher of the same name in the school's other terms is taken for the same person, unless
    the name belongs to several.
    """
    unlinked = list(term.teachers.filter(person=None, vacancy=False))
    if not unlinked:
        return
    known = Teacher.objects.filter(term__school=term.school_id, person__isnull=False)
    elsewhere = known.exclude(person__teachers__term=term).values_list("name", "person")
    candidates = defaultdict(set)
    for name, person_id in elsewhere.order_by().distinct():
        candidates[name].add(person_id)

    newcomers = []
    taken: set[int] = set()
    for teacher in unlinked:
        namesakes = candidates[teacher.name]
        if len(namesakes) == 1 and not namesakes & taken:
            (teacher.person_id,) = namesakes
            taken |= namesakes
        else:
            newcomers.append(teacher)
    people = Person.objects.bulk_create(
        Person(network_id=term.school.network_id, name=teacher.name, email=teacher.email)
        for teacher in newcomers
    )
    for teacher, person in zip(newcomers, people, strict=True):
        teacher.person = person
    Teacher.objects.bulk_update(unlinked, ["person"], batch_size=250)
