import json
from collections.abc import Iterator
from contextlib import contextmanager

from django.utils.translation import gettext

from solver.errors import InputError
from timetabling.wording.input_errors import describe


class ArchiveError(Exception):
    """A file that cannot be imported. `str()` is a translated sentence."""


def only_as_new_school() -> str:
    return gettext(
        "This file holds a whole school. An administrator of the network can import it as a new"
        " school."
    )


def bad_field(path: str, found: object) -> InputError:
    shown = json.dumps(found, ensure_ascii=False)
    return InputError("bad_field", values={"path": path, "found": shown})


@contextmanager
def worded(path: str = "") -> Iterator[None]:
    """Words an `InputError`, as being about this part of the file."""
    try:
        yield
    except InputError as error:
        cause = describe(error, gettext)
        raise ArchiveError(f"{path}: {cause}" if path else cause) from error
