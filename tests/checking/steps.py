"""What a coordinator does on the check page, and the worker's step."""

from django.urls import reverse
from lxml import html

from timetabling.checking.models import Check
from timetabling.checking.tasks import check_term

HTMX = {"HX-Request": "true"}


def parsed(response):
    return html.document_fromstring(response.content.decode())


def check_page(client, term):
    return parsed(client.get(reverse("check", args=[term.pk])))


def generate(client, term, **fields):
    url = reverse("generate", args=[term.pk])
    return client.post(url, {"effort": "thorough", **fields}, follow=True)


def ask(client, term, route="check_progress", **fields):
    return client.post(reverse(route, args=[term.pk]), fields, headers=HTMX)


def apply(client, term, token):
    return ask(client, term, "check_fix", fix=token)


def work(term):
    check_term(Check.objects.get(term=term).pk)


def verdict(page):
    (found,) = page.xpath("//@data-verdict")
    return found


def causes(page):
    return [each.text_content() for each in page.find_class("sentence")]


def fixes(page):
    return page.xpath("//button[@name='fix']/@value")
