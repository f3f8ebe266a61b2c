import json
from dataclasses import replace

from django.urls import reverse
from lxml import html

from solver import school as plain
from tests.schools.factories import small_school
from timetabling.schools.store import load_school


def unassigned_school(**changes):
    """6º A to C follow a curriculum, and 6º C has two halves. "Extra" has no grade."""
    school = small_school()
    sixth = {"grade": "6", "shifts": frozenset({0})}
    defaults = {
        "week": replace(school.week, shifts=(plain.Shift(periods=2), plain.Shift(periods=1))),
        "grades": (
            plain.Grade(key="6", name="6º ano", curriculum={"maths": 5, "history": 2}),
            plain.Grade(key="7", name="7º ano", curriculum={"maths": 4}),
        ),
        "classes": (
            plain.SchoolClass(key="6a", name="6º A", **sixth),
            plain.SchoolClass(key="6b", name="6º B", **sixth),
            plain.SchoolClass(key="6c", name="6º C", parts=2, **sixth),
            plain.SchoolClass(key="7a", name="7º A", grade="7", shifts=frozenset({0})),
            plain.SchoolClass(key="extra", name="Extra", shifts=frozenset({1})),
        ),
        "groups": tuple(
            plain.Group(key=f"g{n}", name=f"Grupo {n}", school_class="6c", parts=frozenset({n - 1}))
            for n in (1, 2)
        ),
        "contracts": (),
    }
    return replace(school, **defaults | changes)


def contracts_of(term):
    """Each contract as (subject, classes and groups, teachers, lessons), by key."""
    return sorted(
        (c.subject, " ".join(c.classes + c.groups), " ".join(c.teachers), c.lessons)
        for c in load_school(term).contracts
    )


class Grid:
    """One loading of the page, which names things by their keys."""

    def __init__(self, client, term, token="first"):
        self.client, self.term, self.token = client, term, token
        self.page = html.fromstring(client.get(reverse("contracts", args=[term.pk])).text)
        self.seen = int(self.page.xpath("//@data-revision")[0])

    def id(self, table, key):
        return getattr(self.term, table).get(key=key).pk

    def cell(self, subject, school_class):
        return f"cell-{self.id('subjects', subject)}-{self.id('classes', school_class)}"

    def send(self, action, subject, classes, **values):
        tables = {"teacher": "teachers", "replaced": "teachers", "group": "groups"}
        for name, table in (tables | {"contract": "contracts"}).items():
            if isinstance(values.get(name), str) and values[name] != "vacancy":
                values[name] = self.id(table, values[name])
        order = {
            "action": action,
            "subject": self.id("subjects", subject),
            "classes": ",".join(str(self.id("classes", key)) for key in classes.split()),
        }
        page = {"seen": self.seen, "shown": self.seen, "page_token": self.token}
        return self.client.post(reverse("grid_change", args=[self.term.pk]), order | page | values)

    def changes(self):
        return self.client.get(reverse("grid_changes", args=[self.term.pk]), {"shown": self.seen})

    def text(self, element):
        return text_of(self.page.get_element_by_id(element))

    def flags(self, element):
        return self.page.get_element_by_id(element).xpath(".//*[@role='img']/@aria-label")


def text_of(element):
    return " ".join(element.text_content().split())


def swapped(response):
    return {
        e.get("id"): text_of(e) for e in html.fromstring(response.text).xpath("//*[@hx-swap-oob]")
    }


def notice(response):
    return json.loads(response["Sineta-Notice"])["text"]
