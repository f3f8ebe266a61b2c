"""Exit statuses."""

FINE = 0
INCOMPLETE = 1
BAD_INPUT = 2
IMPOSSIBLE = 3


class CommandError(Exception):
    """Ends a command with this message and `BAD_INPUT`."""
