"""What can be told of a row from its shape, whatever rule it states."""

from solver.rules.rows import Measure, Relation, Row


def is_lane(row: Row, whole_day: int) -> bool:
    """No two lessons of its owner may ever share a slot."""
    if row.measure is not Measure.OVERLOAD or not _allows_none(row) or any(row.offsets):
        return False
    if not all(windows == (whole_day,) for windows in row.windows):
        return False
    return all(amount <= row.capacity < 2 * amount for amount in row.owners[0].amounts or (1,))


def is_barrier(row: Row) -> bool:
    """Its owner may have no lesson in its windows."""
    return row.measure is Measure.BUSY and _allows_none(row)


def bars_starts(row: Row) -> bool:
    """No block of its one task may start in its windows."""
    return row.measure is Measure.STARTS and _allows_none(row) and len(row.owners[0].tasks) == 1


def is_tie(row: Row) -> bool:
    """Where one of its two tasks is decides where the other must be."""
    return (
        row.measure is Measure.RELATION
        and row.relation in (Relation.SAME_SLOTS, Relation.SAME_START, Relation.CONSECUTIVE)
        and row.setting.required
        and not row.high
        and [len(owner.tasks) for owner in row.owners] == [1, 1]
    )


def _allows_none(row: Row) -> bool:
    return row.setting.required and row.high == 0 and len(row.owners) == 1
