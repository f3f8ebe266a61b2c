"""The processes below a launcher, as `ps` lists them."""

import subprocess
from typing import NamedTuple

from tests.support.servers import program


class Process(NamedTuple):
    pid: int
    parent: int
    command: str


def living():
    columns = ["-o", "pid=", "-o", "ppid=", "-o", "stat=", "-o", "args="]
    listing = subprocess.check_output([program("ps", "procps"), "-A", "-ww", *columns], text=True)
    rows = (line.split(maxsplit=3) for line in listing.splitlines())
    return [Process(int(row[0]), int(row[1]), row[-1]) for row in rows if row[2][0] != "Z"]


def children(pid):
    return [process for process in living() if process.parent == pid]


def descendants(pid):
    return {found for child in children(pid) for found in (child.pid, *descendants(child.pid))}


def survivors(pids):
    return pids & {process.pid for process in living()}
