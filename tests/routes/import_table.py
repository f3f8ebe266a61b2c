"""The routes of importing a spreadsheet."""

from tests.exchange.previewing import cells
from tests.routes.visits import NETWORK_ADMIN, get, post
from timetabling.accounts.models import Role

EDITOR = Role.EDITOR
CELLS = cells("Zuleica;Xadrez;9º Z;2")


def _of_a_school(w):
    return {"upload_id": w.upload_of_school}


def _of_a_term(w):
    return {"upload_id": w.upload_of_term}


def _of_a_network(w):
    return {"upload_id": w.upload_of_network}


IMPORT_VISITS = [
    get("term_import", EDITOR),
    post("term_import", EDITOR, lambda w: {"cells": CELLS}),
    get("import_preview", EDITOR, address=_of_a_term),
    get("import_preview", EDITOR, address=_of_a_school, label="new-term"),
    get("import_preview", NETWORK_ADMIN, address=_of_a_network, label="new-school", refusal=404),
    post("import_preview", EDITOR, lambda w: {"import": "1"}, address=_of_a_term, over_form=True),
]
