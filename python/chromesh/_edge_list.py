"""Feeds a large graph to the command, which reads while we write.

The command meets the edges in the order and direction of `Graph.edges`.
"""

import re
from itertools import chain, islice
from pathlib import Path

from ._command import Feed, Write
from ._graphs import Graph, no_collections
from ._loops import write_edges
from ._names import Names

_PIECE = 128
_UNLISTABLE = re.compile(r"\n(?!(?:-?\w[\w./ -]*|\([\w., '-]*\))$)", re.M)
_PADDED = re.compile(r"\n0\d")


def can_list(names: Names) -> bool:
    """Whether no name has punctuation that the command's reader would take out."""
    return _are_numbers(names) or not _UNLISTABLE.search("\n" + names.lines[:-1])


def _are_numbers(names: Names) -> bool:
    """Strings count too, as networkx reads a file's numbers as those."""
    if names.are_integers:
        return True
    digits = names.lines.encode().replace(b"\n", b"")
    return digits.isdigit() and not _PADDED.search("\n" + names.lines)


def stream_list(folder: Path, graph: Graph, names: Names) -> tuple[list[str], Feed]:
    """Returns the command's arguments for reading the graph, and what writes it."""
    isolated = graph.isolated_nodes()
    if _are_numbers(names) and not isolated:
        # A table is read faster still.
        format, first = "tsv", ["source\ttarget\n"]
    else:
        # With a name that recurs at the top, no edge is taken for headings or for counts.
        lone = [names.in_order[0], names.in_order[0], *map(names.name, isolated)]
        format, first = "adjlist", [name + "\n" for name in lone]
    # So that messages and the report call it the graph.
    path = folder / f"graph.{format}"
    path.symlink_to("/proc/self/fd/0")
    arguments = [str(path), f"--format={format}", "--delimiter=tab"]

    @no_collections()
    def feed(write: Write) -> None:
        write("".join(first))
        if graph.adjacency is None:
            return _write_pairs(graph, names, write)
        # This spares it a second walk.
        graph.list_edges = write_edges(graph.adjacency(), graph.nodes, names.lines, write)

    return arguments, feed


def _write_pairs(graph: Graph, names: Names, write: Write) -> None:
    ends = chain.from_iterable(graph.edges)
    line, words = (
        ("%d\t%d\n", ends) if names.are_integers else ("%s\t%s\n", map(names.name_of.get, ends))
    )
    while some := tuple(islice(words, 2 * _PIECE)):
        write(line * (len(some) // 2) % some)
