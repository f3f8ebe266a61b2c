from datetime import date

import pytest

from tests.entry.frame.steps import page_of, url, words


def send(client, term, form, **values):
    named = {f"{form}-{name}": value for name, value in values.items()}
    return client.post(url("calendar", term), {"form": form, **named}, follow=True)


def test_a_range_of_holidays_is_listed_and_removed_as_one(client, term):
    send(client, term, "holiday", name="Tiradentes", first="2027-04-21")
    page = send(client, term, "holiday", name="Recesso", first="2027-07-19", last="2027-07-30")
    _, recess = page_of(page).xpath("//ul[contains(@class, 'calendar-entries')]/li")
    assert term.calendar_days.count() == 13
    send(client, term, "remove", days=recess.xpath(".//input[@name='remove-days']/@value"))
    assert [day.name for day in term.calendar_days.all()] == ["Tiradentes"]


def test_a_saturday_follows_a_day_of_the_week(client, term):
    assert "Lessons of Dia B" in words(send(client, term, "extra", date="2027-03-06", follows="1"))
    assert term.calendar_days.values_list("date", "follows_day").get() == (date(2027, 3, 6), 1)


@pytest.mark.parametrize(
    ("form", "values", "field", "error"),
    [
        ("dates", {"starts_on": "2027-03-01", "ends_on": "2027-02-01"}, "ends_on", "come before"),
        ("dates", {"starts_on": "0027-03-01"}, "starts_on", "Check the year"),
        ("holiday", {"name": "A", "first": "2028-01-01"}, "first", "outside the term"),
        ("holiday", {"name": "A", "first": "2027-03-01", "last": "2029-01-01"}, "last", "a year"),
        ("holiday", {"name": "A", "first": "2027-04-19", "last": "2027-04-23"}, "first", "already"),
        ("extra", {"date": "2027-04-21", "follows": "0"}, "date", "already"),
    ],
)
def test_a_bad_date_stays_in_its_field_with_the_reason(client, term, form, values, field, error):
    send(client, term, "dates", starts_on="2027-02-08", ends_on="2027-12-17")
    send(client, term, "holiday", name="Tiradentes", first="2027-04-21")
    page = page_of(send(client, term, form, **values))
    assert error in page.get_element_by_id(f"id_{form}-{field}_error").text_content()
    assert page.get_element_by_id(f"id_{form}-{field}").value == values[field]
    assert term.changes.count() == 2
