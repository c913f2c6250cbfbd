"""Feeds a large graph to the command, which reads while we write.

The command meets the edges in the order and direction of `Graph.edges`.
"""

import re
from collections.abc import Collection, Iterable, Iterator
from itertools import chain, islice, repeat
from pathlib import Path
from typing import Any

from ._graphs import Graph
from ._names import Names

Adjacency = Iterable[tuple[Any, Collection[Any]]]
_PIECE = 128
_LISTABLE = re.compile(r"-?\w[\w./ -]*|\([\w., '-]*\)")


def can_list(names: Names) -> bool:
    """Whether no name has punctuation that the command's reader would take out."""
    return names.are_numbers or all(map(_LISTABLE.fullmatch, names.node_of))


def stream_list(folder: Path, graph: Graph, names: Names) -> tuple[list[str], Iterator[str]]:
    """Returns the command's arguments for reading the graph, and its standard input."""
    isolated = graph.isolated_nodes()
    if names.are_numbers and not isolated:
        # A table is read faster still.
        format, first = "tsv", ["source\ttarget\n"]
    else:
        # With a name that recurs at the top, no edge is taken for headings or for counts.
        lone = [graph.nodes[0], graph.nodes[0], *isolated]
        format, first = "adjlist", [names.name(node) + "\n" for node in lone]
    # So that messages and the report call it the graph.
    path = folder / f"graph.{format}"
    path.symlink_to("/proc/self/fd/0")
    arguments = [str(path), f"--format={format}", "--delimiter=tab"]
    return arguments, _in_pieces(chain(first, _lines(graph, names)))


def _in_pieces(lines: Iterator[str]) -> Iterator[str]:
    while some := list(islice(lines, _PIECE)):
        yield "".join(some)


def _lines(graph: Graph, names: Names) -> Iterator[str]:
    if graph.adjacency is None:
        return _lines_of_pairs(graph, names)
    if names.are_numbers and min(graph.nodes) >= 0 and max(graph.nodes) < 16 * len(graph.nodes):
        return _lines_of_small_numbers(graph, graph.adjacency())
    return _lines_of_names(graph.adjacency(), names)


def _lines_of_pairs(graph: Graph, names: Names) -> Iterator[str]:
    ends = chain.from_iterable(graph.edges)
    line, words = (
        ("%d\t%d\n", ends) if names.are_numbers else ("%s\t%s\n", map(names.name_of.get, ends))
    )
    while some := tuple(islice(words, 2 * _PIECE)):
        yield line * (len(some) // 2) % some


def _lines_of_names(adjacency: Adjacency, names: Names) -> Iterator[str]:
    unlisted = dict(names.name_of)
    for node, others in adjacency:
        later: list[str] = [*filter(None, map(unlisted.get, others))]
        if later:
            start = unlisted[node] + "\t"
            yield start + ("\n" + start).join(later) + "\n"
        del unlisted[node]


def _lines_of_small_numbers(graph: Graph, adjacency: Adjacency) -> Iterator[str]:
    """Hashes nothing, and spares `graph.edges` a second walk. Cache misses are most of the cost."""
    listed, rows, unlisted = [], [], [True] * (max(graph.nodes) + 1)
    is_unlisted = unlisted.__getitem__
    for node, others in adjacency:
        try:
            later = (*filter(is_unlisted, others),)
        except TypeError:  # An edge was added with 1.0 for the node 1.
            later = (*filter(is_unlisted, map(int, others)),)
        unlisted[node] = False
        listed.append(node)
        rows.append(later)
        yield f"{node}\t%d\n" * len(later) % later
    sources = chain.from_iterable(map(repeat, listed, map(len, rows)))
    graph.list_edges = lambda: list(zip(sources, chain.from_iterable(rows)))
