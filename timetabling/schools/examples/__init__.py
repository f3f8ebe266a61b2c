"""Three real schools of Santa Maria, Brazil. README.md, beside their files, gives the credit."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from django.utils.translation import gettext_lazy as _

from solver.formats import Document, read

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise


@dataclass(frozen=True)
class Example:
    key: str
    name: str
    description: "StrOrPromise"

    @property
    def path(self) -> Path:
        return Path(__file__).with_name(f"{self.key}.xml")

    @cached_property
    def document(self) -> Document:
        return read(self.path.read_bytes())


EXAMPLES: Mapping[str, Example] = {
    example.key: example
    for example in (
        Example(
            "maneco", "Maneco", _("A large school, where teachers want no gaps between lessons.")
        ),
        Example("bilac", "Bilac", _("A small school, where teachers want few working days.")),
        Example("ctism", "CTISM", _("A technical school, with many subjects taught in blocks.")),
    )
}
