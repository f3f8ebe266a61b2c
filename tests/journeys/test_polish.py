"""From a school that has no timetable to a published one that is then repaired, in the browser."""

from dataclasses import replace

from playwright.sync_api import expect

from solver.formats import write
from solver.school import Slot
from tests.journeys.entering import (
    generate_a_complete_timetable,
    mark_unavailable,
    new_page,
    open_tab,
)
from tests.journeys.steps import COMPILING_MS, create_the_administrator
from tests.polishing.browser import drag_anywhere, lock, slots_marked, undo
from tests.schools.factories import small_school
from tests.support.browser import assert_accessible
from tests.support.sineta import on_stack
from tests.timetables.factories import at


@on_stack("embedded")
def test_a_coordinator_explains_polishes_publishes_and_repairs(sineta, page):
    create_the_administrator(page, sineta.setup_url)
    import_a_school_where_ana_lacks_a_period(page)
    read_why_and_apply_a_fix(page)
    open_tab(page, "Timetable")
    generate_a_complete_timetable(page)

    show(page, "Teacher", "Bruno")
    published = drag_undo_and_drag_again(page)
    locked = lock_a_day(page, published)
    publish(page)

    lost = max(published)
    open_tab(page, "Availability")
    mark_unavailable(page, "Bruno", [Slot(*lost)], periods=4)
    open_tab(page, "Timetable")
    repair(page)

    show(page, "Teacher", "Bruno")
    repaired = week(page)
    (gained,) = repaired.keys() - published.keys()
    assert repaired == {gained if slot == lost else slot: key for slot, key in published.items()}
    assert locked <= set(slots_marked(page, ":has(.lesson.locked)"))
    compare_with_the_published_version(page, lost, gained)
    assert sineta.output.endswith("Press Ctrl-C to stop.\n"), "a warning or an error was logged"


def import_a_school_where_ana_lacks_a_period(page):
    school = small_school()
    ana, bruno = school.teachers
    free = at((0, 0), (0, 1), (0, 2), (1, 0), (1, 1))
    ana = replace(ana, unavailable=frozenset(school.week.slots()) - free)
    data = write("json", replace(school, name="Aurora", teachers=(ana, bruno)), {}, None).data
    page.get_by_role("link", name="Choose a file").click()
    page.locator("#id_file").set_input_files(
        {"name": "aurora.json", "mimeType": "application/json", "buffer": data}
    )
    with new_page(page):
        page.get_by_role("button", name="Continue").click()


def read_why_and_apply_a_fix(page):
    page.get_by_role("button", name="Generate", exact=True).click()
    page.get_by_role("button", name="Start generating").click()
    expect(page.locator("#verdict")).to_have_attribute("data-verdict", "impossible")
    cause = page.locator("#causes .sentence")
    for words in ("Ana", "6 lessons", "5 periods"):
        expect(cause).to_contain_text(words)
    expect(page.locator("#causes")).not_to_contain_text("Bruno")
    page.locator("#fix-1-1").click()
    expect(page.locator("#verdict")).to_have_attribute("data-verdict", "possible")


def show(page, view, name):
    page.get_by_role("navigation", name="View").get_by_role("link", name=view).click()
    expect(page.locator("#timetable-key")).to_contain_text(name)
    expect(page.locator(".htmx-settling")).to_have_count(0)
    page.locator("#timetable-key").select_option(label=name)
    expect(page.get_by_role("heading", name=name, exact=True)).to_be_visible()


def week(page):
    """The contract in each busy slot."""
    contracts = page.locator("td[data-slot] .lesson").evaluate_all(
        "lessons => lessons.map(lesson => lesson.dataset.contract)"
    )
    return dict(zip(slots_marked(page, "[data-slot]:has(.lesson)"), contracts, strict=True))


def drag_undo_and_drag_again(page):
    generated = week(page)
    origin, target = drag_anywhere(page)
    dragged = week(page)
    assert dragged != generated
    assert dragged[target] == generated[origin]

    page.reload()
    assert week(page) == dragged
    undo(page)
    assert week(page) == generated
    drag_anywhere(page)
    return week(page)


def lock_a_day(page, lessons):
    """The first with lessons. The last lesson, which has to move later, is on another."""
    day = min(lessons)[0]
    lock(page, ("Monday", "Tuesday", "Wednesday", "Thursday")[day])
    locked = slots_marked(page, ":has(.lesson.locked)")
    assert set(locked) == {slot for slot in lessons if slot[0] == day}
    return set(locked)


def publish(page):
    page.get_by_role("link", name="Publish…").click()
    page.get_by_role("button", name="Publish", exact=True).click()
    expect(page.locator("#standing")).to_contain_text("In force since")


def repair(page):
    expect(page.locator("#out-of-date")).to_contain_text("out of date")
    expect(page.locator("#evaluation")).to_have_attribute("data-complete", "false")
    page.get_by_role("button", name="Repair", exact=True).click()
    expect(page.locator("#repair-summary")).to_have_text(
        "Moves 1 lesson, affects 1 teacher", timeout=COMPILING_MS
    )
    expect(page.locator("#differences tbody tr")).to_contain_text(["Bruno"])
    assert_accessible(page)
    with new_page(page):
        page.get_by_role("button", name="Accept the repair").click()
    expect(page.locator("#evaluation")).to_have_attribute("data-complete", "true")
    expect(page.locator("#out-of-date")).to_have_count(0)


def compare_with_the_published_version(page, lost, gained):
    with new_page(page):
        page.get_by_role("link", name="See the differences").click()
    expect(page.locator("#comparison-summary")).to_have_text("Moves 1 lesson, affects 1 teacher")
    page.get_by_role("navigation", name="View").get_by_role("link", name="Teacher").click()
    expect(page.locator("#timetable-key option:checked")).to_have_text("Bruno")
    for side, (day, _, period) in (("before", lost), ("after", gained)):
        expect(page.locator(f"#side-{side} td.marked")).to_have_count(1)
        cell = page.locator(f"#side-{side} tr.slots").nth(period).locator("td").nth(day)
        expect(cell).to_contain_class("marked")
