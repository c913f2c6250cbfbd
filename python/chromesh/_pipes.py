"""Pipes to and from the command, so that it and we can work at the same time."""

import fcntl
import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import IO, Any

# Room for the writer to go on while the reader is busy.
_PIPE_BYTES = 1 << 20


def enlarge(pipe: IO[Any]) -> None:
    with suppress(OSError):
        fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, _PIPE_BYTES)


class OutputPipe:
    """To a child that inherits `writer`, `path` leads into a pipe.

    Standard output would not do, as a user's algorithm may print there.
    """

    def __init__(self, path: Path) -> None:
        self._path = path
        reader, writer = os.pipe()
        self.reader = open(reader, "rb", buffering=0)
        with open(writer, "wb") as first:
            # In the child, the lowest three are taken.
            self.writer = open(fcntl.fcntl(first, fcntl.F_DUPFD_CLOEXEC, 3), "wb")
        enlarge(self.reader)
        path.symlink_to(f"/proc/self/fd/{self.writer.fileno()}")

    def pieces(self) -> Iterator[str]:
        """Once the child has started: whole lines as they come, until it ends."""
        self.writer.close()
        rest = b""
        while data := self.reader.read(_PIPE_BYTES):
            lines, newline, rest = (rest + data).rpartition(b"\n")
            if newline:
                yield lines.decode() + "\n"

    def close(self) -> None:
        self.reader.close()
        self.writer.close()
        self._path.unlink()
