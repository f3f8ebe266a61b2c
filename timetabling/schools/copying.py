from django.db import transaction

from timetabling.accounts.models import School
from timetabling.schools.editing.snapshot import REFERENCES, TERM, Snapshot
from timetabling.schools.models import CalendarDay, Term
from timetabling.schools.store.rows import TABLES


@transaction.atomic
def copy_term(term: Term, name: str, *, school: School | None = None) -> Term:
    """A new term with the same items under the same keys, in the same school or in `school`.

    Dates, calendar, history and timetables belong to the old term and stay behind.
    """
    source = Term.objects.select_for_update().get(pk=term.pk)
    copy = Term(school=school or source.school, name=name, wizard_step=source.wizard_step)
    copy.left_out_of_file = source.left_out_of_file
    copy.week = source.week
    copy.save()
    same_people = copy.school.network_id == source.school.network_id

    snapshot = Snapshot.of(source)
    new_ids = {TERM: {source.pk: copy.pk}}
    for table_name, table in TABLES.items():
        if table is CalendarDay:
            continue
        rows = snapshot.rows[table_name]
        for fields in rows.values():
            for column, target in REFERENCES[table_name].items():
                fields[column] = fields[column] and new_ids[target][fields[column]]
            if not same_people:
                fields.pop("person_id", None)
        made = table.objects.bulk_create(table(**fields) for fields in rows.values())
        new_ids[table_name] = {old: row.pk for old, row in zip(rows, made, strict=True)}
    return copy
