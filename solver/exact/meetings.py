"""An owner's lessons on one day, as what can be asked of each period."""

from solver.exact.lessons import Lessons, Truth, negated
from solver.rules.rows import Owner


class Meeting:
    """Any period may be asked about: those outside the day have no lesson."""

    def __init__(self, lessons: Lessons, owner: Owner, day: int) -> None:
        self._lessons, self._owner, self._day = lessons, owner, day
        self._width = lessons.grid.width
        self._size = lessons.rigid_size(owner)

    @property
    def held(self) -> Truth:
        return self.within(0, self._width - 1)

    def within(self, first: int, last: int) -> Truth:
        first, last = max(first, 0), min(last, self._width - 1)
        if first > last:
            return False
        return self._lessons.used(self._owner, self._day, (2 << last) - (1 << first))

    def at(self, period: int) -> Truth:
        return 0 <= period < self._width and self._lessons.busy(self._owner, self._day, period)

    def until(self, period: int) -> Truth:
        return self.within(0, period)

    def since(self, period: int) -> Truth:
        return self.within(period, self._width - 1)

    def starts(self, period: int) -> Truth:
        if self._size:
            return self._lessons.start(self._owner.tasks[0], self._day, period)
        return self._lessons.all_of(self.at(period), negated(self.until(period - 1)))

    def ends(self, period: int) -> Truth:
        if self._size:
            return self.starts(period + 1 - self._size)
        return self._lessons.all_of(self.at(period), negated(self.since(period + 1)))
