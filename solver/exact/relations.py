"""Each relation as a sum of CP-SAT terms. The tests hold these against `rules/relations.py`."""

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations, pairwise, permutations, product

from ortools.sat.python.cp_model import LinearExpr

from solver.exact.lessons import Lessons, Terms, Truth, negated
from solver.exact.meetings import Meeting
from solver.rules.rows import Relation, Row


def relation_terms(lessons: Lessons, row: Row) -> Terms:
    return _Statement(lessons, row).terms()


def equal_sums(lessons: Lessons, row: Row) -> list[tuple[Terms, Terms]]:
    """For rigid blocks that must coincide, the same as equations, which presolve merges."""
    if row.high or len(row.owners) != 2 or not all(map(lessons.rigid_size, row.owners)):
        return []
    days, periods = range(lessons.grid.days), range(lessons.grid.width)
    if row.relation is Relation.SAME_START:
        places = [[cell] for cell in product(days, periods)]
    elif row.relation is Relation.SAME_DAY:
        places = [[(day, period) for period in periods] for day in days]
    elif row.relation is Relation.SAME_HOUR:
        places = [[(day, period) for day in days] for period in periods]
    else:
        return []
    a, b = (owner.tasks[0] for owner in row.owners)
    return [
        ([lessons.start(a, *cell) for cell in cells], [lessons.start(b, *cell) for cell in cells])
        for cells in places
    ]


class _Statement:
    def __init__(self, lessons: Lessons, row: Row) -> None:
        self._lessons, self._row = lessons, row
        self._all = lessons.all_of
        self._days, self._periods = range(lessons.grid.days), range(lessons.grid.width)
        self._weeks = [[Meeting(lessons, owner, day) for day in self._days] for owner in row.owners]

    def terms(self) -> Terms:
        relation, weeks = self._row.relation, self._weeks
        if relation <= Relation.GROUPED:
            return self._unmatched()
        if relation <= Relation.FIRST:
            return [t for a, b in zip(*weeks, strict=True) for t in self._in_day(relation, a, b)]
        pairs = product(self._days, repeat=2) if len(weeks) == 2 else combinations(self._days, 2)
        return [term for one, other in pairs for term in self._across_days(one, other)]

    def _ever(self, holds: Callable[[int], Truth]) -> Truth:
        return self._lessons.any_of(map(holds, self._periods))

    def _unmatched(self) -> Terms:
        matches = [match for day in self._days for match in self._matches(day)]
        by_lesson = self._row.relation is Relation.SAME_SLOTS
        if not by_lesson and all(map(self._lessons.rigid_size, self._row.owners)):
            return [negated(self._lessons.any_of(matches, apart=True))]
        amounts = [
            [meeting.at(period) for meeting in week for period in self._periods]
            if by_lesson
            else [meeting.held for meeting in week]
            for week in self._weeks
        ]
        cp, matched = self._lessons.cp, LinearExpr.sum(matches)
        count = cp.new_int_var(0, len(amounts[0]), "")
        cp.add_min_equality(count, [LinearExpr.sum(amount) - matched for amount in amounts])
        return [count]

    def _matches(self, day: int) -> Iterator[Truth]:
        meetings = [week[day] for week in self._weeks]
        a, b = meetings[:2]
        match self._row.relation:
            case Relation.SAME_SLOTS:
                yield from (self._all(a.at(period), b.at(period)) for period in self._periods)
            case Relation.SAME_START:
                yield self._ever(lambda period: self._all(a.starts(period), b.starts(period)))
            case Relation.SAME_DAY:
                yield self._all(a.held, b.held)
            case Relation.CONSECUTIVE:
                yield self._in_turn(meetings, day)
            case _:
                orders = permutations(meetings)
                yield self._lessons.any_of(self._in_turn(order, day) for order in orders)

    def _in_turn(self, meetings: Sequence[Meeting], day: int) -> Truth:
        ignored = self._row.ignored[day] if self._row.ignored else 0

        def follows(a: Meeting, b: Meeting) -> Iterator[Truth]:
            for last in self._periods:
                for first in self._periods[last + 1 :]:
                    yield self._all(a.ends(last), b.starts(first))
                    if not ignored >> first & 1:
                        break

        return self._all(*(self._lessons.any_of(follows(a, b)) for a, b in pairwise(meetings)))

    def _in_day(self, relation: Relation, a: Meeting, b: Meeting) -> Iterator[Truth]:
        size, both = self._row.size, self._all
        match relation:
            case Relation.DISJOINT:
                yield from (both(a.at(period), b.at(period)) for period in self._periods)
            case Relation.BEFORE_IN_DAY:
                yield self._ever(lambda period: both(a.at(period), b.until(period)))
            case Relation.MIN_GAP | Relation.MIN_GAP_AFTER:
                for reach in range(1, size + 1):
                    back = -reach if relation is Relation.MIN_GAP else 1
                    near = (both(a.at(p), b.within(p + back, p + reach)) for p in self._periods)
                    yield self._lessons.any_of(near)
            case Relation.MAX_GAP:
                for (early, late), period in product(((a, b), (b, a)), self._periods):
                    free = negated(early.since(period)), negated(late.until(period + size))
                    yield both(a.held, b.held, *free)
            case Relation.LAST:
                yield both(a.held, self._ever(lambda p: both(b.at(p), negated(a.since(p)))))
            case _:
                yield both(a.held, self._ever(lambda p: both(b.at(p), negated(a.until(p)))))

    def _across_days(self, one: int, other: int) -> Iterator[Truth]:
        a, b, row = self._weeks[0][one], self._weeks[-1][other], self._row
        match row.relation:
            case Relation.MIN_DAYS:
                yield from (self._all(a.held, b.held) for _ in range(row.size - abs(one - other)))
            case Relation.MAX_DAYS:
                yield from (self._all(a.held, b.held) for _ in range(abs(one - other) - row.size))
            case Relation.SAME_HOUR:
                same = self._ever(lambda period: self._all(a.starts(period), b.starts(period)))
                yield self._all(a.held, b.held, negated(same))
            case Relation.BEFORE:
                if one == other:
                    yield from self._in_day(Relation.BEFORE_IN_DAY, a, b)
                elif one > other:
                    yield self._all(a.held, b.held)
            case _:
                if other == one + 1:
                    yield from self._short_night(a, b)
                if row.relation is Relation.REST_AROUND and (one, other) == (0, self._days[-1]):
                    yield from self._short_night(b, a)

    def _short_night(self, evening: Meeting, morning: Meeting) -> Iterator[Truth]:
        """For each length under the wanted one, whether the rest is no longer than that."""
        for rest in range(self._row.size):
            yield self._lessons.any_of(
                self._all(evening.at(period), morning.until(rest - early))
                for early, period in enumerate(self._periods[::-1][: rest + 1])
            )
