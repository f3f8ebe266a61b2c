from playwright.sync_api import expect

from tests.schools.factories import make_term
from tests.support.browser import chromium, strict_page


def test_choosing_a_teacher_fills_in_their_address_but_replaces_none_that_was_typed(
    live_server, school, school_admin, client_of
):
    make_term(school).teachers.filter(key="ana").update(email="ana@example.org")
    session = client_of(school_admin).cookies["sessionid"].value
    with chromium() as browser, strict_page(browser) as page:
        page.context.add_cookies([{"name": "sessionid", "value": session, "url": live_server.url}])
        page.goto(live_server.url + school.members_path)
        email, teacher = page.locator("#id_email"), page.locator("#id_person")
        teacher.select_option(label="Ana")
        expect(email).to_have_value("ana@example.org")
        teacher.select_option(label="Bruno")
        expect(email).to_have_value("")
        email.fill("own@example.org")
        teacher.select_option(label="Ana")
        expect(email).to_have_value("own@example.org")
