"""Filling in a page's form as a browser would, from what the page holds."""

from django.urls import reverse
from lxml import html


def url(route, term, *arguments):
    return reverse(route, args=[term.pk, *arguments])


def page_of(response):
    return html.fromstring(response.content.decode())


def words(response):
    return " ".join(page_of(response).text_content().split())


def filled(response, button="week-save", **changes):
    """The values that the button would send. A change to None unticks a box."""
    pressed = page_of(response).get_element_by_id(button)
    values = {}
    for name, value in next(pressed.iterancestors("form")).form_values():
        values.setdefault(name, []).append(value)
    if pressed.get("name"):
        values[pressed.get("name")] = pressed.get("value")
    return {name: value for name, value in (values | changes).items() if value is not None}


def change_week(client, term, **changes):
    """Save the week, confirming if asked to. Returns the answer to the first press."""
    address = url("week", term)
    answer = client.post(address, filled(client.get(address), **changes))
    if b"week-confirm" in answer.content:
        assert client.post(address, filled(answer, "week-confirm")).status_code == 302
    term.refresh_from_db()
    return answer
