import json
from dataclasses import replace

import pytest
from django.urls import reverse

from solver.school import Grade
from tests.schools.factories import make_term
from tests.timetables.factories import WITH_GAPS, make_draft, parsed, school_that_minds_gaps
from timetabling.timetables.locks import locks_of
from timetabling.timetables.store import current_draft, placements_of


class Page:
    """The timetable page as its script uses it. It is loaded again after each saved change."""

    def __init__(self, client, term):
        self.client, self.term = client, term
        self.load()

    def load(self, **query):
        self.html = parsed(self.client.get(reverse("timetable", args=[self.term.pk]), query))
        self.tools = self.html.get_element_by_id("polish").attrib
        return self.html

    def marks(self, contract, slot="", **more):
        query = {"stamp": self.tools["data-stamp"], "contract": contract, "slots": slot}
        return self.client.get(self.tools["data-marks"], query | more).json()

    def post(self, action, **fields):
        fields["stamp"] = self.tools["data-stamp"]
        response = self.client.post(self.tools[f"data-{action}"], fields)
        if response.status_code == 200:
            self.load()
        return response.status_code, response.json()["message"]

    def move(self, *steps):
        return self.post("move", steps=json.dumps(steps))


def graded_school():
    data = school_that_minds_gaps()
    classes = (replace(data.classes[0], grade="6"), data.classes[1])
    return replace(data, grades=(Grade(key="6", name="6º ano"),), classes=classes)


def saved(term):
    draft = current_draft(term)
    return placements_of(draft), locks_of(draft), draft.edition, draft.steps.count()


@pytest.fixture
def term(school):
    term = make_term(school, graded_school())
    make_draft(term, WITH_GAPS)
    return term


@pytest.fixture
def polish(term, editor, client_of):
    return Page(client_of(editor), term)
