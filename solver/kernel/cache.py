"""Where compiled kernels are kept, and whether they are there yet."""

import hashlib
import os
import platform
from contextlib import suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path

from platformdirs import user_cache_path

_KERNEL = Path(__file__).parent


@cache
def folder() -> Path:
    """Named after all the sources, because numba does not notice when an inlined one changes."""
    digest = hashlib.sha256(f"{_KERNEL} {platform.python_version()} {version('numba')}".encode())
    for source in [*sorted(_KERNEL.glob("*.py")), _KERNEL.parent / "rules" / "rows.py"]:
        digest.update(f"{source.stat().st_mtime}".encode() + source.read_bytes())
    root = os.environ.get("NUMBA_CACHE_DIR") or user_cache_path("sineta")
    return Path(root) / f"kernels-{digest.hexdigest()[:16]}"


def is_compiled() -> bool:
    return os.path.exists(folder() / "compiled")  # noqa: PTH110 (Path.exists raises if forbidden)


def mark_compiled() -> None:
    # With nowhere to keep them, the kernels are compiled by each process.
    with suppress(OSError):
        (folder() / "compiled").touch()
