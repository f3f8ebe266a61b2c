from django.urls import reverse
from lxml import html

from solver.rules.catalog import Settings
from solver.school import Ref
from timetabling.schools.store import load_school


def url(route, term, *arguments):
    return reverse(route, args=[term.pk, *arguments])


def filled(page, **changes):
    """What a browser would send of the page's first form with a choice in it."""
    form = html.fromstring(page.content).xpath("//main//form[.//select]")[0]
    data = {}
    for name, value in form.form_values():
        data.setdefault(name, []).append(value)
    return data | changes


def submit(client, address, **changes):
    return client.post(address, filled(client.get(address), **changes))


def setting(term, kind, *target):
    return Settings(load_school(term)).of(kind, Ref(*target) if target else None)
