"""Edits of `full_school()` that several test files make."""

from timetabling.schools.editing import editing
from timetabling.schools.editing.snapshot import Snapshot


def rows_of(term):
    return Snapshot.of(term).rows


def make_change(term, author, act, *, seen=None, message="Edited"):
    with editing(term, author, seen=seen) as edit:
        act(edit.term)
        edit.describe(message)
    return edit.change


def rename(key, name):
    return lambda term: term.teachers.filter(key=key).update(name=name)


def delete(table, key):
    return lambda term: getattr(term, table).get(key=key).delete()


def add_teacher(key):
    return lambda term: term.teachers.create(key=key, name=key.title())


def assign(teacher, contract):
    def act(term):
        term.contracts.get(key=contract).teachers.add(term.teachers.get(key=teacher))

    return act
