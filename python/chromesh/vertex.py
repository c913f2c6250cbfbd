"""The base class of a vertex program, for `chromesh run --program`.

This file needs only the standard library, so a copy of it beside a program does as well as the
package.
"""

import gc
import json
import operator
import os
import sys
import threading
from collections.abc import Iterator
from io import BufferedWriter

# Importing `typing` would slow the start of every vertex.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__all__ = ["Vertex", "to_bits"]

_READ_BYTES = 1 << 16
_LINGER_SECONDS = 0.2
# More than the requests of one read make, so that the collector seldom meets those.
_OBJECTS_PER_COLLECTION = 20_000
# Quick for a string, but it has a long start for anything else. So the rest is formatted here.
_to_json = json.JSONEncoder().encode


def to_bits(number: int, width: int) -> str:
    """The number as a message of exactly `width` bits. `int(bits, 2)` reads it."""
    if number < 0 or number >> width:
        raise ValueError(f"{number} does not fit in {width} bits")
    return format(number, "b").zfill(width) if width else ""


class Vertex:
    """One vertex. Define `step`, and call `serve()` on your class.

    A process may hold many vertices, so keep all state in `self`. A step may use no clock, file or
    random number.
    """

    id: int
    degree: int
    #: Every ID is below this.
    id_bound: int
    #: n and Δ, or bounds on them.
    vertices: int
    max_degree: int
    #: The most bits that a message may have.
    cap_bits: int
    #: From `--set` and `--set-vertex`.
    options: dict[str, int]
    #: From `--vertex-input`, and by port from `--edge-input`; None where there is none.
    input: int | None
    port_inputs: list[int | None]
    #: By port, from `--initial`.
    initial: list[int | None]

    #: The outputs, for the vertex and by port; None where there is none.
    value: int | None
    port_values: list[int | None]

    __sent: list[str]
    __wake: int | None

    def start(self) -> None:
        """Sets up the vertex's state, before its first step. It cannot send yet."""

    def step(self, round: int, inbox: dict[int, str]) -> None:
        """Called in round 1, when messages arrive, and in the round asked for with `wake_at`.

        `inbox` has the bits that were sent in the round before, by the port that they arrive on.
        """
        raise NotImplementedError(f"{type(self).__name__} has no step()")

    def send(self, port: int, bits: str) -> None:
        """Sends a string of 0 and 1, at most one on a port in a round."""
        self.__sent.append(f'{{"port":{operator.index(port)},"bits":{_to_json(bits)}}}')

    def broadcast(self, bits: str) -> None:
        """Sends the same bits on every port."""
        quoted = _to_json(bits)
        self.__sent += [f'{{"port":{port},"bits":{quoted}}}' for port in range(self.degree)]

    def wake_at(self, round: int) -> None:
        """Asks for a step in that round. The earliest request counts, until the next step."""
        if self.__wake is None or round < self.__wake:
            self.__wake = operator.index(round)

    @classmethod
    def serve(cls) -> None:
        """Answers chromesh until the run is over. From here on, `print` goes to standard error."""
        requests, answers = _take_standard_streams()
        hosted: dict[int, Vertex] = {}
        gc.set_threshold(_OBJECTS_PER_COLLECTION)
        with answers, _Flusher(answers):
            for batch in _batches(requests):
                for request in json.loads(batch):
                    kind, id = request["type"], request["vertex"]
                    if kind == "start":
                        vertex = hosted[id] = cls()
                        vertex.__begin(request)
                        continue
                    vertex = hosted[id]
                    if kind == "step":
                        answer = vertex.__take_step(request["round"], request.get("inbox") or [])
                    else:
                        answer = vertex.__output()
                    answers.write(answer.encode())
                answers.flush()

    def __begin(self, start: "dict[str, Any]") -> None:
        self.id, self.degree = start["vertex"], start["degree"]
        self.vertices, self.max_degree = start["vertices"], start["max_degree"]
        self.id_bound, self.cap_bits = start["id_bound"], start["cap_bits"]
        self.options, self.input = start.get("options") or {}, start.get("input")
        self.port_inputs = start.get("port_inputs") or [None] * self.degree
        self.initial = start.get("initial") or [None] * self.degree
        self.value, self.port_values = None, [None] * self.degree
        self.__sent, self.__wake = [], None
        self.start()
        if self.__sent or self.__wake is not None:
            raise RuntimeError("start() cannot send or ask to wake; do that in the step of round 1")

    def __take_step(self, round: int, inbox: "list[dict[str, Any]]") -> str:
        self.step(round, {message["port"]: message["bits"] for message in inbox})
        fields = []
        if self.__sent:
            fields.append(f'"send":[{",".join(self.__sent)}]')
            self.__sent.clear()
        if self.__wake is not None:
            fields.append(f'"wake":{self.__wake}')
            self.__wake = None
        return f'{{{",".join(fields)}}}\n'

    def __output(self) -> str:
        fields = []
        if self.value is not None:
            fields.append(f'"value":{_whole(self.value)}')
        if any(value is not None for value in self.port_values):
            fields.append(f'"ports":[{",".join(map(_whole, self.port_values))}]')
        return f'{{{",".join(fields)}}}\n'


def _whole(value: int | None) -> str:
    """Also of True, and of NumPy's integers."""
    return "null" if value is None else str(operator.index(value))


def _take_standard_streams() -> tuple[int, BufferedWriter]:
    """Moves the protocol to descriptors of its own, out of reach of `print` and `input`."""
    requests, answers = os.dup(0), open(os.dup(1), "wb", buffering=_READ_BYTES)
    with open(os.devnull, "rb") as nothing:
        os.dup2(nothing.fileno(), 0)
    os.dup2(2, 1)
    sys.stdout.flush()
    sys.stdout = sys.stderr
    assert isinstance(answers, BufferedWriter)
    return requests, answers


def _batches(descriptor: int) -> Iterator[bytes]:
    """The whole lines that each read completes, as one JSON list."""
    pending = bytearray()
    while chunk := os.read(descriptor, _READ_BYTES):
        lines, newline, rest = chunk.rpartition(b"\n")
        if newline:
            yield b"[" + (pending + lines).replace(b"\n", b",") + b"]"
            pending.clear()
        pending += rest


class _Flusher(threading.Thread):
    """Sends the answers that wait behind a slow step.

    chromesh blames the first vertex that has not answered, which must be the one that hangs.
    """

    def __init__(self, answers: BufferedWriter) -> None:
        super().__init__(daemon=True)
        self.answers, self.over = answers, threading.Event()

    def run(self) -> None:
        try:
            while not self.over.wait(_LINGER_SECONDS):
                self.answers.flush()
        except BrokenPipeError:
            pass  # The main thread meets it too.

    def __enter__(self) -> None:
        self.start()

    def __exit__(self, *_: object) -> None:
        self.over.set()
        self.join()
