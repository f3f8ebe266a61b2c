from datetime import date

from tests.schools.edits import assign, delete, make_change
from timetabling.accounts.models import Network, Person
from timetabling.schools.copying import copy_term
from timetabling.schools.store import load_school


def test_a_copy_holds_the_same_school_and_is_independent(term, editor):
    make_change(term, editor, assign("bruno", "divided"))
    original = load_school(term)
    copy = copy_term(term, "2028")
    assert (copy.name, copy.school, load_school(copy)) == ("2028", term.school, original)
    make_change(copy, editor, delete("subjects", "maths"))
    assert load_school(term) == original
    changed = load_school(copy)
    term.delete()
    assert load_school(copy) == changed


def test_a_copy_keeps_teachers_details_and_leaves_dates_and_history(term, editor, other_school):
    person = Person.objects.create(network=other_school.network, name="Ana")

    def fill_in(term):
        term.teachers.filter(key="ana").update(person=person, contracted_lessons=20)
        term.teachers.get(key="ana").subjects.add(term.subjects.get(key="maths"))
        term.calendar_days.create(date=date(2027, 4, 21))
        term.starts_on = date(2027, 2, 8)
        term.save()

    make_change(term, editor, fill_in)
    copy = copy_term(term, "2028", school=other_school)
    ana = copy.teachers.get(key="ana")
    assert (copy.school, ana.person, ana.contracted_lessons) == (other_school, person, 20)
    assert list(ana.subjects.all()) == [copy.subjects.get(key="maths")]
    assert (copy.starts_on, copy.calendar_days.count(), copy.changes.count()) == (None, 0, 0)


def test_people_do_not_follow_a_copy_into_another_network(term, network):
    term.teachers.update(person=Person.objects.create(network=network, name="Ana"))
    elsewhere = Network.objects.create(name="Outra").schools.create(name="Longe")
    copy = copy_term(term, "2028", school=elsewhere)
    assert set(copy.teachers.values_list("person", flat=True)) == {None}
