"""From an empty installation to a timetable for a school that is typed in, by browser alone."""

from collections import Counter, defaultdict
from itertools import product

import pytest
from playwright.sync_api import expect

from solver.rules.catalog import NEW_SCHOOL_RULES
from tests.journeys import entering
from tests.journeys.entering import add, cell, go_on_to, new_page, open_tab, pick
from tests.journeys.steps import create_the_administrator
from tests.schools.factories import school_from_file
from tests.support.browser import assert_accessible
from tests.support.sineta import Sineta

BILAC = school_from_file("bilac")
SHIFTS = ("Morning", "Afternoon", "Evening")
SHIFT_OF = {"6º A": "Morning", "6º B": "Morning", "7º A": "Afternoon", "8º A": "Evening"}
# Far fewer lessons than periods, so that there is room for gaps and late starts.
CURRICULUM = {"Matemática": 5, "Português": 4, "História": 3, "Línguas": 2}


@pytest.fixture
def home(tmp_path, page):
    """The first page of a new installation, which logs no warning or error until the end."""
    with Sineta(tmp_path / "data") as sineta:
        create_the_administrator(page, sineta.setup_url)
        yield page
        assert sineta.output.endswith("Press Ctrl-C to stop.\n")


def test_bilac_is_typed_in_at_about_a_click_a_contract_and_gets_a_complete_timetable(home):
    page = home
    enter_bilacs_roster(page)
    actions = give_bilacs_contracts(page)
    require_a_double_and_a_single_of_all_history(page)
    open_tab(page, "Availability")
    for teacher in BILAC.teachers:
        entering.mark_unavailable(page, teacher.name, teacher.unavailable, periods=5)
    open_tab(page, "Timetable")
    entering.generate_a_complete_timetable(page)

    school, timetable = entering.export(page)

    assert len(BILAC.contracts) == 72
    assert 0 < actions <= 1.5 * 72
    assert contracts_by_name(school) == contracts_by_name(BILAC)
    assert absences(school) == absences(BILAC)
    busy = Counter()
    for contract in school.contracts:
        slots, teacher = timetable[contract.key], school.teacher[contract.teachers[0]]
        assert len(slots) == contract.lessons
        assert not slots & teacher.unavailable
        busy.update(product((teacher.name, *contract.classes), slots))
        if school.subject[contract.subject].name == "História":
            single, double = sorted(periods_by_day(slots).values(), key=len)
            assert (len(single), double) == (1, [double[0], double[0] + 1])
    assert set(busy.values()) == {1}


def enter_bilacs_roster(page):
    entering.create_the_school(page, "Olavo Bilac")
    go_on_to(page, "Classes")
    add(page, ["71-74", "81-85"])
    go_on_to(page, "Subjects")
    add(page, [subject.name for subject in BILAC.subjects])
    lessons = {contract.subject: contract.lessons for contract in BILAC.contracts}
    entering.type_the_curriculum(page, [[lessons[s.key] for s in BILAC.subjects]] * 2)
    go_on_to(page, "Teachers")
    add(page, [teacher.name for teacher in BILAC.teachers])
    go_on_to(page, "Resources")
    go_on_to(page, "Contracts")


def give_bilacs_contracts(page):
    """Returns the number of actions. It never drags along a row, which would take fewer."""
    actions = entering.count_actions(page)
    for teacher in BILAC.teachers:
        pick(page, teacher.name)
        for name, subject, class_name, _ in contracts_by_name(BILAC):
            if name == teacher.name:
                cell(page, subject, class_name).click()
    entering.expect_the_curriculum_given(page, 72)
    return actions()


def require_a_double_and_a_single_of_all_history(page):
    cell(page, "História", "71").click()
    page.get_by_role("button", name="Details").click()
    panel = page.get_by_role("complementary", name="História · 71")
    panel.get_by_label("Distribution", exact=True).select_option(label="One double and one single")
    panel.get_by_label("Required").check()
    expect(panel.get_by_label("Or type it")).to_have_value("2+1")
    panel.get_by_label("Apply to").select_option(label="All of História (8 others)")
    panel.get_by_role("button", name="Apply").click()
    expect(panel.get_by_role("status")).to_have_text("Applied to 8 other contracts.")
    assert_accessible(page)
    panel.get_by_role("button", name="Close").click()


def contracts_by_name(school):
    return sorted(
        (
            *(school.teacher[key].name for key in contract.teachers),
            school.subject[contract.subject].name,
            *(school.school_class[key].name for key in contract.classes),
            contract.lessons,
        )
        for contract in school.contracts
    )


def absences(school):
    return {teacher.name: teacher.unavailable for teacher in school.teachers}


def periods_by_day(slots):
    periods = defaultdict(list)
    for slot in sorted(slots):
        periods[slot.day].append(slot.period)
    return periods


def test_with_no_rule_touched_classes_keep_to_their_shifts_and_start_on_time_without_gaps(home):
    page = home
    enter_three_shifts(page)
    give_the_lessons_of_three_shifts(page)
    go_on_to(page, "Generate")
    entering.generate_a_complete_timetable(page)

    school, timetable = entering.export(page)

    assert [shift.periods for shift in school.week.shifts] == [5, 5, 4]
    assert school.rules == NEW_SCHOOL_RULES
    (vacancy,) = (teacher.key for teacher in school.teachers if teacher.vacancy)
    assert [len(timetable[c.key]) for c in school.contracts if vacancy in c.teachers] == [2]
    weeks = list(weeks_of_pupils(school, timetable))
    assert [name for name, _ in weeks] == ["6º A", *SHIFT_OF]
    for name, slots in weeks:
        assert len(slots) == sum(CURRICULUM.values())
        assert {SHIFTS[slot.shift] for slot in slots} == {SHIFT_OF[name]}
        for periods in periods_by_day(slots).values():
            assert periods == list(range(len(periods)))


def enter_three_shifts(page):
    entering.create_the_school(page, "Escola Três Turnos")
    for shift in SHIFTS:
        page.get_by_role("checkbox", name=shift).check()
    go_on_to(page, "Classes")
    for shift in SHIFTS:
        add(page, [name for name in SHIFT_OF if SHIFT_OF[name] == shift], shift)
    page.get_by_role("row", name="6º A").get_by_role("link", name="Divide").click()
    page.get_by_label("Groups", exact=True).fill("Inglês, Espanhol")
    with new_page(page):
        page.get_by_role("button", name="Divide").click()
    go_on_to(page, "Subjects")
    add(page, CURRICULUM)
    entering.type_the_curriculum(page, [CURRICULUM.values()] * 3)
    go_on_to(page, "Teachers")
    add(page, ["Ana", "Bruno", "Carla", "Davi"])
    page.get_by_role("link", name="Add a vacancy").click()
    dialog = page.get_by_role("dialog")
    dialog.get_by_label("Subject").select_option(label="Línguas")
    with new_page(page):
        dialog.get_by_role("button", name="Add").click()
    go_on_to(page, "Resources")
    go_on_to(page, "Contracts")


def give_the_lessons_of_three_shifts(page):
    for teacher, subject in zip(("Ana", "Bruno", "Carla", "Davi"), CURRICULUM, strict=True):
        pick(page, teacher)
        for name in SHIFT_OF:
            if (subject, name) != ("Línguas", "6º A"):
                cell(page, subject, name).click()
    expect(page.locator("#contract-count")).to_have_text("15 contracts")

    divided, menu = cell(page, "Línguas", "6º A"), page.locator("#cell-menu")
    for teacher, group in (("Davi", "Inglês"), ("Vacancy Línguas 1", "Espanhol")):
        pick(page, teacher)
        divided.click(button="right")
        menu.get_by_label("Who attends").last.select_option(label=group)
        menu.get_by_role("button", name="Give").click()
        expect(divided).to_contain_text(group)
    entering.expect_the_curriculum_given(page, 17)


def weeks_of_pupils(school, timetable):
    """Each class's name and slots, once for each of its groups."""
    for school_class in school.classes:
        groups = [group.key for group in school.groups if group.school_class == school_class.key]
        for group in groups or [None]:
            own = (
                c for c in school.contracts if school_class.key in c.classes or group in c.groups
            )
            yield school_class.name, [slot for contract in own for slot in timetable[contract.key]]
