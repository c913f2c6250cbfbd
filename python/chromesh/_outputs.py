"""Asks the command for its outputs, and reads them back by the caller's nodes."""

import json
import os
from pathlib import Path
from typing import Any

from ._errors import InputError
from ._graphs import Graph, Pair, no_collections
from ._loops import add_colors, add_edges
from ._names import Names
from ._pipes import OutputPipe
from ._result import EdgeColors, Result
from ._tables import rows_in, unguarded

_DEFAULT_FILES = {
    "out": "result.csv",
    "schedule": "schedule.csv",
    "stats": "stats.json",
    "timings": "timings.csv",
    "report": "report.html",
}
_NAMING_KEYS = {"vertex", "sender", "vertices", "links"}
_NAMING_PARTS = "lost", "holdups", "changes"


class OutputFile:
    """A file that the command is to write. An older one of that name is not mistaken for it."""

    def __init__(self, path: Path) -> None:
        self.path, self._before = path, _identity(path)

    def text(self) -> str | None:
        if _identity(self.path) in (None, self._before):
            return None
        return self.path.read_bytes().decode()


def _identity(path: Path) -> tuple[int, int] | None:
    if not os.path.isfile(path):
        return None
    status = path.stat()
    return status.st_ino, status.st_mtime_ns


class _ColorsByPlace:
    """Takes each row for the edge in its place, which is quicker than going by its names."""

    @no_collections()
    def __init__(self, edges: list[Pair]) -> None:
        self._edges, self._colors = edges, EdgeColors()
        self._taken = 0
        self._fits: bool | None = None
        add_edges(self._colors, edges)

    def add(self, lines: str) -> None:
        if self._fits is None:
            self._fits, lines = lines.startswith("source,"), lines.partition("\n")[2]
        if self._fits:
            try:
                self._taken = add_colors(self._colors, self._edges, self._taken, lines)
            except ValueError:
                self._fits = False

    def colors(self) -> EdgeColors | None:
        """Only if each edge had one row, with a color."""
        return self._colors if self._fits and self._taken == len(self._edges) else None


class Outputs:
    def __init__(self, options: dict[str, Any], wanted: list[str], scratch: Path) -> None:
        """Adds to the options. An output goes where the caller said, and else to the scratch."""
        # A drawing or a graph's file is not read back. The schedule has the same colors.
        if Path(options.get("out") or "").suffix.lower() not in ("", ".csv", ".tsv"):
            self._solution = "schedule"
        else:
            self._solution = "out"
        self._files = {}
        self._scratch = scratch
        self._pieces: list[str] = []
        self._by_place = _ColorsByPlace([])
        for option in self._solution, *wanted:
            given = options.get(option)
            path = Path(given) if given and given is not True else scratch / _DEFAULT_FILES[option]
            if str(path) == "-" or (os.path.exists(path) and not os.path.isfile(path)):
                raise InputError(f"{option}: {str(path)!r} is not a file that can be read back")
            options[option], self._files[option] = path, OutputFile(path)

    def open_pipe(self) -> OutputPipe:
        """The coloring comes through it, unless the caller named a file."""
        return OutputPipe(self._scratch / _DEFAULT_FILES["out"])

    def receive(self, graph: Graph, pipe: OutputPipe) -> None:
        """Makes room for the colors while the command finds them, and takes them as they come."""
        # If we are interrupted, the command must not wait for us to read what it has.
        with pipe.reader:
            self._by_place = _ColorsByPlace(graph.edges)
            for piece in pipe.pieces():
                self._add(piece)

    def _add(self, lines: str) -> None:
        self._pieces.append(lines)
        self._by_place.add(lines)

    @no_collections()
    def read(self, names: Names) -> Result | None:
        texts = {option: file.text() for option, file in self._files.items()}
        if text := texts[self._solution]:
            self._add(text)
        if not self._pieces and not any(texts.values()):
            return None
        result = Result(
            stats=_stats_in(texts.get("stats") or "{}", names),
            report=texts.get("report"),
            _timings_text=texts.get("timings") or "",
            _names=names,
        )
        if colors := self._by_place.colors():
            result.colors = colors
        elif (text := "".join(self._pieces)).startswith("vertex"):
            _read_values(text, names, result)
        elif text:
            result.colors = _colors_by_name(text, names)
        return result


def _colors_by_name(text: str, names: Names) -> EdgeColors:
    node = names.node
    if text.startswith("{"):
        slots = json.loads(text)["slots"]
        return EdgeColors(
            ((node(u), node(v)), slot["slot"]) for slot in slots for u, v in slot["links"]
        )
    rows = rows_in(text)
    source, target, color = (1, 2, 0) if next(rows)[0] == "slot" else (0, 1, 2)
    return EdgeColors(
        ((node(unguarded(row[source])), node(unguarded(row[target]))), int(row[color]))
        for row in rows
        if row[color]
    )


def _read_values(text: str, names: Names, result: Result) -> None:
    rows = rows_in(text)
    next(rows)
    for vertex, neighbor, value in rows:
        node = names.node(unguarded(vertex))
        if value and neighbor:
            result.port_values[node, names.node(unguarded(neighbor))] = int(value)
        elif value:
            result.values[node] = int(value)


def _stats_in(text: str, names: Names) -> dict[str, Any]:
    def with_nodes(item: Any, is_name: bool) -> Any:
        if isinstance(item, dict):
            return {key: with_nodes(value, key in _NAMING_KEYS) for key, value in item.items()}
        if isinstance(item, list):
            return [with_nodes(value, is_name) for value in item]
        return names.node(item) if is_name and isinstance(item, str) else item

    stats = json.loads(text)
    return {key: with_nodes(v, False) if key in _NAMING_PARTS else v for key, v in stats.items()}
