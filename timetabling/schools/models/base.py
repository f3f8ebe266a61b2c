"""What the rows of a term have in common."""

import secrets
from collections.abc import Iterator, Sequence
from typing import ClassVar, Self

from django.db import models

from solver.validate import MAX_KEY_LENGTH, MAX_NAME_LENGTH

# Rows are listed by position and then by age, so one that is given no position goes last.
LAST = 2**31 - 1
_BATCH = 10_000


def new_key() -> str:
    return secrets.token_hex(6)


class Row(models.Model):
    term_lookup: ClassVar[str]

    position = models.PositiveIntegerField(default=LAST, editable=False)

    objects: ClassVar[models.Manager[Self]] = models.Manager()

    class Meta:
        abstract = True
        ordering = ["position", "id"]

    @classmethod
    def of_term(cls, term: models.Model) -> "models.QuerySet[Self]":
        return cls.objects.filter(**{cls.term_lookup: term})

    @classmethod
    def with_ids(cls, ids: Sequence[int]) -> "Iterator[models.QuerySet[Self]]":
        """These rows, in batches that stay under SQLite's limit on a query's parameters."""
        for start in range(0, len(ids), _BATCH):
            yield cls.objects.filter(pk__in=ids[start : start + _BATCH])

    @classmethod
    def delete_ids(cls, ids: Sequence[int]) -> None:
        for rows in cls.with_ids(ids):
            rows.delete()


class Item(Row):
    """One thing in a term: a teacher, a class, a contract, a rule."""

    term_lookup = "term"

    key = models.CharField(max_length=MAX_KEY_LENGTH, default=new_key, editable=False)
    # The term's revision when this item, or one of its links, last changed.
    version = models.PositiveIntegerField(default=0, editable=False)

    class Meta(Row.Meta):
        abstract = True
        constraints = [models.UniqueConstraint(fields=["term", "key"], name="%(class)s_key")]


class Link(Row):
    """A reference from one item, its owner, to another. Changing it changes the owner."""

    owner_field: ClassVar[str]

    class Meta(Row.Meta):
        abstract = True


class Bookable(Item):
    """An item with an availability, held as lists of [day, shift, period]."""

    name = models.CharField(max_length=MAX_NAME_LENGTH)
    unavailable = models.JSONField(default=list, blank=True)
    undesired = models.JSONField(default=list, blank=True)

    class Meta(Item.Meta):
        abstract = True

    def __str__(self) -> str:
        return self.name
