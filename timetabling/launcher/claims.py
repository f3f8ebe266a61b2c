"""What a server must have to itself: its port and its data folder."""

import errno
import fcntl
import socket
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from timetabling.launcher.errors import LaunchError


def listen(host: str, port: int) -> socket.socket:
    """The launcher owns the socket, so requests wait, not fail, while the web server restarts."""
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        return socket.create_server((host, port), family=family)
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise LaunchError(
                f"port {port} is already in use. Stop the program that uses it, "
                "or choose another port with --port."
            ) from error
        raise LaunchError(
            f"cannot listen on {host}, port {port}: {error.strerror}. Check --host and --port."
        ) from error


@contextmanager
def lock_folder(folder: Path) -> Iterator[None]:
    """Create the folder and hold it. The system drops the lock however this process ends."""
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        lock = (folder / "serve.lock").open("a")
    except OSError as error:
        raise LaunchError(
            f"cannot write in the data folder {folder}: {error.strerror}. "
            "Choose another with --data."
        ) from error
    with lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError as error:
            raise LaunchError(
                f"another Sineta is already using {folder}. "
                "Stop it, or choose another folder with --data."
            ) from error
        yield
