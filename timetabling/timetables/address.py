"""All that the timetable page shows is in its address, so a reload or a link shows the same."""

from dataclasses import dataclass, replace
from urllib.parse import urlencode

from solver.school import Ref


@dataclass(frozen=True)
class Address:
    path: str
    version: int | None = None  # None: the current draft, or a run's best so far
    view: str = "class"  # or "teacher", "resource", "school"
    key: str = ""  # whose grid; for the whole school, "class" or "teacher" for its rows
    rule: str = ""  # the rule that is open in the evaluation

    def __str__(self) -> str:
        query = {"version": self.version, "view": self.view, "key": self.key, "rule": self.rule}
        return f"{self.path}?{urlencode({name: value for name, value in query.items() if value})}"

    def of(self, owner: Ref) -> "Address":
        return replace(self, view=owner.kind, key=owner.key)
