"""`sineta serve`: the web application and its workers, in one command."""

import argparse
import sys
from pathlib import Path


def _port(text: str) -> int:
    if not text.isdecimal() or int(text) > 65535:
        raise argparse.ArgumentTypeError(f"{text!r} is not a port from 0 to 65535")
    return int(text)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--host",
        default="127.0.0.1",
        help="the address to listen on (default: 127.0.0.1, this computer only)",
    )
    parser.add_argument(
        "--port", type=_port, default=8000, help="the port, or 0 for any free one (default: 8000)"
    )
    parser.add_argument(
        "--data",
        type=Path,
        metavar="DIR",
        help="the data folder (default: SINETA_DATA, else data/ in a checkout, else your user's)",
    )


def run(arguments: argparse.Namespace) -> int:
    # Imported here, so that the other commands start without Django.
    from timetabling.launcher.errors import LaunchError
    from timetabling.launcher.launch import launch

    try:
        launch(arguments.host, arguments.port, arguments.data)
    except LaunchError as error:
        print(f"sineta: {error}", file=sys.stderr)
        return error.status
    return 0
