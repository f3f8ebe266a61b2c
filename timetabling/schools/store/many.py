"""The rows of several terms at once, for pages that span schools."""

from collections.abc import Collection

from django.db.models import F

from solver.school import Week
from timetabling.schools.models import Term
from timetabling.schools.store.rows import TABLES, Fields, Rows


def read_rows_of(term_ids: Collection[int]) -> dict[int, tuple[Rows, Week]]:
    """By term, in one query a table however many terms there are.

    A term that was edited between two of the queries is read again.
    """
    found: dict[int, tuple[Rows, Week]] = {}
    while term_ids:
        terms = Term.objects.in_bulk(term_ids)
        rows: dict[int, dict[str, dict[int, Fields]]] = {
            pk: {name: {} for name in TABLES} for pk in terms
        }
        for name, table in TABLES.items():
            among = table.objects.filter(**{f"{table.term_lookup}__in": list(terms)})
            for row in among.annotate(owner=F(table.term_lookup)).values():
                rows[row.pop("owner")][name][row.pop("id")] = row
        term_ids = []
        for pk, revision in Term.objects.filter(pk__in=terms).values_list("pk", "revision"):
            if revision == terms[pk].revision:
                found[pk] = rows[pk], terms[pk].week
            else:
                term_ids.append(pk)
    return found
