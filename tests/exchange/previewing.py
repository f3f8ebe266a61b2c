"""A coordinator at the preview."""

from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from lxml import html

from timetabling.schools.store import load_school

HEADER = "Professor;Disciplina;Turma;Aulas"


def cells(*rows, header=HEADER):
    return "\r\n".join((header, *rows)).replace(";", "\t")


class Preview:
    """Sends the form as it was last drawn, as a browser does."""

    def __init__(self, client, response):
        assert response.status_code == 302, response.context["form"].errors
        self.client, self.url = client, response.url
        self._show(client.get(self.url))

    def _show(self, response):
        self.page = html.document_fromstring(response.text)
        self.values = dict(self.page.find_class("review")[0].form_values())

    def text(self, element_id):
        found = self.page.get_element_by_id(element_id, None)
        return "" if found is None else " ".join(found.text_content().split())

    def lines(self, table, kind):
        found = self.page.xpath(f"//*[@id='changes-{table}']/ul[@class='lines {kind}']/li")
        return [" ".join(" ".join(line.itertext()).split()) for line in found]

    @property
    def ready(self):
        return "disabled" not in self.page.get_element_by_id("import-confirm").attrib

    def answer(self, label):
        (radio,) = self.page.xpath("//label[contains(., $label)]/input", label=label)
        self._show(self.client.post(self.url, self.values | {radio.name: radio.get("value")}))

    def correct(self, letter, role):
        (select,) = self.page.xpath("//select[@aria-label=$label]", label=f"Column {letter}")
        self._show(self.client.post(self.url, self.values | {select.name: role}))

    def confirm(self, **changed):
        response = self.client.post(self.url, self.values | {"import": "1"} | changed)
        if response.status_code == 409:
            self._show(response)
        return response


def send(client, term, content, name="aulas.xlsx"):
    data = (
        {"cells": content}
        if isinstance(content, str)
        else {"file": SimpleUploadedFile(name, content)}
    )
    return client.post(reverse("term_import", args=[term.pk]), data)


def preview(client, term, content):
    return Preview(client, send(client, term, content))


def imported(client, term, content):
    assert preview(client, term, content).confirm().status_code == 302
    return load_school(term)
