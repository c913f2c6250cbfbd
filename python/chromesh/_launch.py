"""Finds the programs that the package carries, and is their entry on the path."""

import os
import signal
import sys

from . import __path__ as package_folders


def bundled(name: str) -> str | None:
    # An editable install has two folders, and the programs are not in that of the sources.
    paths = (os.path.join(folder, "bin", name) for folder in package_folders)
    return next((path for path in paths if os.path.isfile(path)), None)


def become(name: str) -> None:
    path = bundled(name)
    if path is None:
        sys.exit(f"error: this copy of the Python package has no {name}; install it with pip")
    # Python ignores these, and the program would inherit that.
    for number in signal.SIGPIPE, signal.SIGXFSZ:
        signal.signal(number, signal.SIG_DFL)
    os.execv(path, [path, *sys.argv[1:]])


def command() -> None:
    become("chromesh")


def daemon() -> None:
    become("chromesh-node")
