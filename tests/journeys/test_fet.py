"""A FET file is opened, one of its rules changed, and a timetable made and taken back to FET."""

from playwright.sync_api import expect

from solver import formats
from solver.evaluate import evaluate
from tests.formats.fet import tiny
from tests.journeys.steps import COMPILING_MS, create_the_administrator
from tests.support.browser import assert_accessible
from tests.support.sineta import on_stack

FILE = tiny.school(
    tiny.constraint(
        "ActivitiesPreferredTimeSlots",
        Subject_Name="French",
        **tiny.times("Preferred_Time_Slot", "Preferred_", range(6), ["Mon"]),
    ),
    tiny.constraint("ActivitiesSameStartingTime", **tiny.ids(7, 8)),
    tiny.constraint(
        "MinDaysBetweenActivities", 95, Consecutive_If_Same_Day="true", **tiny.ids(4, 5), MinDays=1
    ),
    tiny.constraint(
        "SubjectPreferredRooms",
        Subject="Art",
        Number_of_Preferred_Rooms=2,
        Preferred_Room=["Lab", "Hall"],
    ),
)


@on_stack("embedded")
def test_a_fet_file_is_imported_changed_solved_and_exported(sineta, page):
    create_the_administrator(page, sineta.setup_url)
    import_knowingly(page)
    move_french_and_maths_off_monday(page)

    page.get_by_role("link", name="Timetable", exact=True).click()
    page.get_by_role("button", name="Generate", exact=True).click()
    page.get_by_role("button", name="Start generating").click()
    expect(page.locator("#run-panel")).to_have_attribute(
        "data-state", "finished", timeout=COMPILING_MS
    )
    expect(page.locator("#evaluation")).to_have_attribute("data-complete", "true")
    expect(page.locator("#not-valid-for-file")).to_be_visible()

    page.locator(".term-nav summary").click()
    page.get_by_role("link", name="Export", exact=True).click()
    with page.expect_download() as download:
        page.locator("#export-fet").click()
    exported = formats.read(download.value.path().read_bytes())
    school, timetable = exported.school, exported.timetable
    assert evaluate(school, timetable).complete
    days = {subject.name: set() for subject in school.subjects}
    for task in school.tasks:
        days[school.subject[task.subject].name] |= {slot.day for slot in timetable[task.key]}
    assert days["Maths"] == {1, 2} and len(days["French"]) == 1
    assert days["French"] == days["German"] != {0}
    assert school.task.keys() == formats.read(FILE).school.task.keys()


def import_knowingly(page):
    page.locator("#import-open").click()
    page.locator("#id_file").set_input_files(
        {"name": "tiny.fet", "mimeType": "application/xml", "buffer": FILE}
    )
    page.get_by_role("button", name="Continue").click()
    expect(page.locator("#left-out")).to_contain_text("Art")
    assert_accessible(page)
    page.get_by_label("I understand").check()
    page.get_by_role("button", name="Import without them").click()
    expect(page.locator("#not-valid-for-file")).to_be_visible()


def move_french_and_maths_off_monday(page):
    page.get_by_role("link", name="Rules", exact=True).click()
    page.get_by_role("link", name="Specific rules").click()
    rules = page.locator("#statements li")
    expect(rules).to_have_count(3)
    page.get_by_label("Search the rules").fill("french mon")
    expect(rules).to_have_count(1)
    rules.get_by_role("link").click()

    for day in range(3):
        page.locator(f'[data-covers="{day},*,*"]').click()
    page.get_by_label("Search by name").fill("mat")
    page.keyboard.press("Enter")
    expect(page.locator("#reading")).to_contain_text("French and Maths")
    expect(page.locator("#reading")).to_contain_text("Tue and Wed")
    assert_accessible(page)
    page.get_by_role("button", name="Save").click()
    expect(page.locator("#notice")).to_contain_text("Changed the rule")
