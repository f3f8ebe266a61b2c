"""What a deletion takes with it, in words, read from the rows that it would change."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from django.utils.translation import gettext, ngettext

from solver.rules.statements import STATEMENTS
from timetabling.schools.editing import Rehearsal
from timetabling.schools.editing.snapshot import RowId, Snapshot, touched_items
from timetabling.wording.rules import rule_name


@dataclass(frozen=True)
class Consequence:
    summary: str
    names: list[str]


class Names:
    """What a person calls each item of a snapshot."""

    def __init__(self, snapshot: Snapshot) -> None:
        self._rows = rows = snapshot.rows
        self._involved: dict[int, list[str]] = defaultdict(list)
        for links, table, column in (
            ("contractclass", "schoolclass", "school_class_id"),
            ("contractgroup", "group", "group_id"),
            ("contractteacher", "teacher", "teacher_id"),
        ):
            for link in rows[links].values():
                self._involved[link["contract_id"]].append(rows[table][link[column]]["name"])

    def of(self, item: RowId) -> str:
        row = self._rows[item.table][item.id]
        if item.table == "contract":
            subject = self._rows["subject"][row["subject_id"]]["name"]
            return " · ".join([subject, *self._involved[item.id]])
        if item.table == "rule":
            return rule_name(row["kind"], gettext)
        return str(row["name"] or gettext("Bell"))


def consequences_of(rehearsal: Rehearsal, deleted: RowId) -> list[Consequence]:
    before, after = rehearsal.before, rehearsal.after
    names = Names(before)
    affected: dict[tuple[str, bool], list[RowId]] = defaultdict(list)
    for item in sorted(touched_items(rehearsal.differences, before, after) - {deleted}):
        gone = item.id not in after.rows[item.table]
        planning = before.rows[item.table].get(item.id, {}).get("planning_time")
        # The groups and class around a deleted group are only renumbered.
        renumbered = deleted.table == "group" and item.table in ("group", "schoolclass")
        if item.id in before.rows[item.table] and (gone or not renumbered):
            stated = item.table == "rule" and before.rows["rule"][item.id]["kind"] in STATEMENTS
            kind = "planning" if planning else "statement" if stated else item.table
            affected[kind, gone].append(item)
    return [
        Consequence(
            " ".join(_summary(before, deleted.table, kind, items, gone)),
            [names.of(item) for item in items],
        )
        for (kind, gone), items in sorted(affected.items(), key=lambda entry: _rank(*entry[0]))
    ]


def _rank(kind: str, gone: bool) -> tuple[bool, bool]:
    """Losses first. Planning time only follows from the rest."""
    return kind == "planning", not gone


def _summary(
    before: Snapshot, deleted: str, kind: str, items: list[RowId], gone: bool
) -> Iterator[str]:
    count = len(items)
    match kind, gone:
        case "contract", True:
            text = ngettext(
                "%(count)d contract is deleted", "%(count)d contracts are deleted", count
            )
        case "contract", False if deleted == "teacher":
            text = ngettext(
                "%(count)d contract stays without this teacher",
                "%(count)d contracts stay without this teacher",
                count,
            )
        case "contract", False:
            text = ngettext(
                "%(count)d contract stays without it", "%(count)d contracts stay without it", count
            )
        case "planning", _:
            text = ngettext(
                "The planning time of %(count)d teacher changes",
                "The planning time of %(count)d teachers changes",
                count,
            )
        case "subject", True:
            text = ngettext("%(count)d subject is deleted", "%(count)d subjects are deleted", count)
        case "group", True:
            text = ngettext("%(count)d group is deleted", "%(count)d groups are deleted", count)
        case "rule", True:
            text = ngettext(
                "%(count)d exception to a rule is deleted",
                "%(count)d exceptions to rules are deleted",
                count,
            )
        case "statement", True:
            text = ngettext(
                "%(count)d rule that depends on it is deleted",
                "%(count)d rules that depend on it are deleted",
                count,
            )
        case "statement", False:
            text = ngettext(
                "%(count)d rule stays for the others that it names",
                "%(count)d rules stay for the others that they name",
                count,
            )
        case "grade", False:
            text = ngettext(
                "It leaves the curriculum of %(count)d grade",
                "It leaves the curriculum of %(count)d grades",
                count,
            )
        case "teacher", False:
            text = ngettext(
                "%(count)d teacher no longer teaches it",
                "%(count)d teachers no longer teach it",
                count,
            )
        case "schoolclass", False:
            text = ngettext(
                "%(count)d class stays without it", "%(count)d classes stay without it", count
            )
        case "rule", False:
            text = ngettext(
                "%(count)d exception to a rule stays for its other targets",
                "%(count)d exceptions to rules stay for their other targets",
                count,
            )
        case _:
            text = ngettext("%(count)d other item changes", "%(count)d other items change", count)
    yield text % {"count": count}
    if kind == "contract":
        lessons = sum(before.rows["contract"][item.id]["lessons"] for item in items)
        weekly = ngettext("(%(count)d lesson a week)", "(%(count)d lessons a week)", lessons)
        yield weekly % {"count": lessons}
