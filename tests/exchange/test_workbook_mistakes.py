"""What a coordinator is told about a workbook that cannot be imported."""

from io import BytesIO
from zipfile import ZipFile

import pytest

from tests.exchange.previewing import send
from tests.schools.factories import make_term
from tests.workbook.books import Book


@pytest.fixture
def errors(client_of, editor, school):
    term, client = make_term(school), client_of(editor)
    return lambda content: send(client, term, content).context["form"].errors["file"]


def test_every_bad_cell_of_a_sheet_is_listed(errors):
    rows = (("Artes", 71, "duas"), ("Artes", 72, 2), (None, 73, "2,5"))
    book = Book.template().add("Contratos", "Disciplina, Turmas, Aulas", *rows)
    assert [error.partition(":")[0][-2:] for error in errors(book.data)] == ["D3", "A5", "D5"]


def test_a_workbook_saved_as_ods_is_not_read_as_a_list_of_contracts(errors):
    table = "urn:oasis:names:tc:opendocument:xmlns:table:1.0"
    with ZipFile(data := BytesIO(), "w") as ods:
        ods.writestr("content.xml", f'<t:table xmlns:t="{table}" t:name="sineta-workbook"/>')
    (error,) = errors(data.getvalue())
    assert "pick Excel (.xlsx)" in error
