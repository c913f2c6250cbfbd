"""Feeds a large graph to the command, which reads while we write.

The command meets the edges in the order and direction of `Graph.edges`.
"""

import re
from itertools import chain, islice
from pathlib import Path

from ._command import Feed, Write
from ._graphs import Graph, no_collections
from ._loops import list_edges
from ._names import Names

_PIECE = 128
_UNLISTABLE = re.compile(r"\n(?!(?:-?\w[\w./ -]*|\([\w., '-]*\))$)", re.M)


def can_list(names: Names) -> bool:
    """Whether no name has punctuation that the command's reader would take out."""
    if names.are_numbers or "".join(names.in_order).isalnum():
        return True
    return not _UNLISTABLE.search("\n" + "\n".join(names.in_order))


def stream_list(folder: Path, graph: Graph, names: Names) -> tuple[list[str], Feed]:
    """Returns the command's arguments for reading the graph, and what writes it."""
    isolated = graph.isolated_nodes()
    if names.are_numbers and not isolated:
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
        edges = list_edges(graph.adjacency(), graph.nodes, names.in_order, write)
        # This spares it a second walk.
        graph.list_edges = lambda: edges

    return arguments, feed


def _write_pairs(graph: Graph, names: Names, write: Write) -> None:
    ends = chain.from_iterable(graph.edges)
    line, words = (
        ("%d\t%d\n", ends) if names.are_numbers else ("%s\t%s\n", map(names.name_of.get, ends))
    )
    while some := tuple(islice(words, 2 * _PIECE)):
        write(line * (len(some) // 2) % some)
