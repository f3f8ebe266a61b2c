"""Names in a ZIP that unpack where they should, and apart, on Windows, macOS and Linux."""

import re
import unicodedata
from itertools import count

# A folder and a file of this length leave room within Windows' 260 characters.
_LONGEST = 80
_MOST_BYTES = 200
_FORBIDDEN = re.compile(r'[<>:"/\\|?*]')
_DEVICE = re.compile(r"(con|prn|aux|nul|(com|lpt)[0-9¹²³]) *(\.|$)", re.IGNORECASE)


class Folder:
    """Gives each entry a name that no other in it has, in any letter case."""

    def __init__(self) -> None:
        self._taken: set[str] = set()

    def name(self, wanted: str, ending: str = "") -> str:
        stem = _safe(wanted)
        names = (f"{stem} ({n}){ending}" if n > 1 else stem + ending for n in count(1))
        name = next(each for each in names if each.casefold() not in self._taken)
        self._taken.add(name.casefold())
        return name


def _safe(name: str) -> str:
    printable = "".join(c if c.isprintable() else " " for c in unicodedata.normalize("NFC", name))
    name = " ".join(_FORBIDDEN.sub("-", printable).split())
    name = name[:_LONGEST].encode()[:_MOST_BYTES].decode(errors="ignore").strip(". ")
    return f"_{name}" if not name or _DEVICE.match(name) else name
