from solver.evaluate import evaluate
from solver.school import Slot
from tests.entry.rules.steps import url
from tests.entry.statements.steps import errors, stored
from timetabling.schools.store import load_school


def add(client, term, **changes):
    ana, bruno = term.teachers.all()
    values = {
        "targets": list(term.classes.values_list("pk", flat=True)),
        "subject0": "Espanhol",
        "teacher0": ana.pk,
        "room0": term.resources.get(key="hall").pk,
        "subject1": "historia",
        "teacher1": bruno.pk,
        "lessons": 2,
        "size": 2,
    }
    return client.post(url("electives", term), values | changes)


def test_one_step_makes_lessons_that_must_run_side_by_side(client, term):
    before = load_school(term)
    assert add(client, term).status_code == 302
    school = load_school(term)
    spanish, history = school.contracts[4:]
    assert (history.subject, spanish.resources, spanish.blocks) == ("history", {"hall": 1}, (2,))
    assert [each.key for each in school.classes_of(spanish)] == ["6a", "6b"]

    def broken(day):
        days = {spanish.key: 0, history.key: day}
        timetable = {key: frozenset({Slot(d, 0, 0), Slot(d, 0, 1)}) for key, d in days.items()}
        rules = {violation.rule for violation in evaluate(school, timetable).violations}
        return rules & {"same_time", "class_clash", "teacher_clash"}

    assert (broken(0), broken(1)) == (set(), {"same_time"})
    client.post(url("undo_last", term))
    assert load_school(term) == before


def test_the_same_choice_again_keeps_its_groups_and_can_replace_old_lessons(client, term):
    add(client, term)
    groups = load_school(term).groups
    add(client, term, replace="on", lessons=3)
    school = load_school(term)
    assert school.groups == groups and len(stored(term)) == 1
    assert [c.blocks for c in school.contracts if c.subject != "maths"] == [(2, 1), (2, 1)]


def test_sets_of_one_subject_get_numbered_groups(client, term):
    add(client, term, subject0="Inglês", subject1="Inglês")
    names = term.groups.filter(school_class__key="6b").values_list("name", flat=True)
    assert list(names) == ["Inglês", "Inglês 2"]


def test_a_block_that_cannot_run_is_refused_with_the_reason(client, term):
    for changes, reason in (
        ({"teacher1": term.teachers.first().pk}, "Ana cannot have so many"),
        ({"room1": term.resources.get(key="hall").pk}, "Salão cannot have so many"),
        ({"subject1": "", "teacher1": ""}, "at least two subjects"),
        ({"subject1": ""}, "Give this option a subject"),
        ({"lessons": 6, "size": 1}, "do not fit in the week"),
        ({"targets": []}, "Tick at least one"),
    ):
        page = add(client, term, **changes)
        assert reason in errors(page) and 'value="Espanhol"' in page.text
    assert not term.changes.exists()
