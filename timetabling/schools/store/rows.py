"""All of a term's rows as plain dictionaries.

Every edit and most pages read them, so this skips the ORM's work per query and per
row. The values are shared between readings and must not be changed in place.
"""

import json
from collections.abc import Callable, Iterable, Mapping
from functools import cache, lru_cache
from typing import Any, TypeAlias

from django.db import connection, models

from timetabling.schools.models import TERM_TABLES, Term

Fields: TypeAlias = dict[str, Any]
Rows: TypeAlias = Mapping[str, Mapping[int, Fields]]  # by table and id, in the order of positions

TABLES: Mapping[str, type[Any]] = {table.__name__.lower(): table for table in TERM_TABLES}

# Most rows repeat a few values, such as "[]" or one shift's slots.
_from_json = lru_cache(maxsize=2048)(json.loads)


def read_rows(term: Term, tables: Iterable[str] = TABLES) -> Rows:
    found = {}
    with connection.cursor() as cursor:
        for name in tables:
            sql, columns, converters = _reader(name)
            cursor.execute(sql, [term.pk])
            rows = {row[0]: dict(zip(columns, row[1:], strict=True)) for row in cursor.fetchall()}
            for column, convert in converters.items():
                for row in rows.values():
                    if row[column] is not None:
                        row[column] = convert(row[column])
            found[name] = rows
    return found


@cache
def _reader(name: str) -> tuple[str, list[str], dict[str, Callable[[Any], Any]]]:
    """A table's query, whose one parameter is the term's id, its columns and their converters."""
    fields = [field for field in TABLES[name]._meta.fields if not field.primary_key]
    columns = [field.attname for field in fields]
    rows = TABLES[name].of_term(Term(pk=1)).order_by("position", "id").values_list("id", *columns)
    converters: dict[str, Callable[[Any], Any]] = {
        field.attname: _from_json if isinstance(field, models.JSONField) else field.to_python
        for field in fields
        if isinstance(field, models.JSONField | models.DecimalField)
    }
    return rows.query.sql_with_params()[0], columns, converters
