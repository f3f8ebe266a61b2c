import pytest
from django.urls import reverse

from tests.schools.factories import make_term


@pytest.fixture
def term(school):
    return make_term(school)


@pytest.fixture
def visit(client_of, editor):
    """`visit(term, "edit_class", class_id, name="6º A")` posts, and without fields gets."""
    client = client_of(editor)

    def request(term, route, *arguments, **fields):
        url = reverse(route, args=[term.pk, *arguments])
        return client.post(url, fields, follow=True) if fields else client.get(url)

    return request
