"""What can be wrong with an input, as keys and values that the host words and translates."""

from collections.abc import Mapping
from dataclasses import dataclass, field


class InputError(Exception):
    """An input that cannot be used."""

    def __init__(
        self, cause: str, line: int | None = None, values: Mapping[str, object] | None = None
    ) -> None:
        super().__init__(cause, line, values)
        self.cause = cause
        self.line = line
        self.values = values or {}


@dataclass(frozen=True)
class Note:
    """Something that was ignored in reading a file, or left out in writing one."""

    cause: str
    line: int | None = None
    values: Mapping[str, object] = field(default_factory=dict)
