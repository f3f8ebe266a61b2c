"""The usual shifts of a Brazilian school."""

from dataclasses import dataclass

from timetabling.wording import N_


@dataclass(frozen=True)
class Preset:
    name: str
    start: int  # minutes after midnight
    periods: int = 5
    minutes: int = 50
    break_after: int = 2  # a period, counted from 0
    break_minutes: int = 20

    def times(self, periods: int, start: int) -> list[tuple[int, int]]:
        pauses = (self.break_minutes * (period > self.break_after) for period in range(periods))
        starts = (start + period * self.minutes + pause for period, pause in enumerate(pauses))
        return [(begins, begins + self.minutes) for begins in starts]


# By the key that such a shift gets.
PRESETS = {
    "morning": Preset(N_("Morning"), 7 * 60),
    "afternoon": Preset(N_("Afternoon"), 13 * 60),
    "evening": Preset(
        N_("Evening"), 19 * 60, periods=4, minutes=45, break_after=1, break_minutes=10
    ),
}
