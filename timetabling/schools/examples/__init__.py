"""Three real schools of Santa Maria, Brazil. README.md, beside their files, gives the credit."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from solver.formats import read
from solver.school import School


@dataclass(frozen=True)
class Example:
    key: str
    name: str

    @property
    def path(self) -> Path:
        return Path(__file__).with_name(f"{self.key}.xml")

    @cached_property
    def school(self) -> School:
        return read(self.path.read_bytes()).school


EXAMPLES: Mapping[str, Example] = {
    example.key: example
    for example in (
        Example("maneco", "Maneco"),
        Example("bilac", "Bilac"),
        Example("ctism", "CTISM"),
    )
}
