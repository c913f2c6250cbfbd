"""The loops over all edges of a large graph. A built package has them in C++ as well."""

from collections.abc import Callable, Collection, Iterable
from functools import cache, partial
from importlib import import_module
from itertools import repeat
from types import ModuleType
from typing import Any

from ._graphs import Pair


@cache
def compiled() -> ModuleType | None:
    try:
        return import_module("._compiled_loops", __package__)
    except ImportError:
        return None


def write_edges(
    adjacency: Iterable[tuple[Any, Collection[Any]]],
    nodes: list[Any],
    names: str,
    write: Callable[[str], object],
) -> Callable[[], list[Pair]]:
    """Writes a line for each edge, from the end that comes up first. Returns what lists them.

    `names` has a line for each of the nodes. The list can wait until the command is at work.
    """
    if quick := compiled():
        places = quick.write_edges(adjacency, nodes, names, write)
        if places is not None:
            return partial(quick.pairs_at, nodes, places)
    edges, unlisted = [], dict(zip(nodes, names.split("\n")[:-1], strict=True))
    for node, others in adjacency:
        start, lines = unlisted[node], []
        for other in others:
            if name := unlisted.get(other):
                edges.append((node, other))
                lines.append(f"{start}\t{name}\n")
        write("".join(lines))
        del unlisted[node]
    return lambda: edges


def add_edges(colors: dict[Pair, int], edges: list[Pair]) -> None:
    """Makes room for the colors, which is most of the work of `add_colors`."""
    if quick := compiled():
        quick.add_edges(colors, edges)
    else:
        colors.update(zip(edges, repeat(0)))


def add_colors(colors: dict[Pair, int], edges: list[Pair], start: int, rows: str) -> int:
    """Gives the edges from `start` on the numbers at the ends of the rows, and may use them up.

    Returns the place of the next edge.
    """
    if quick := compiled():
        return int(quick.add_colors(colors, edges, start, rows))
    numbers = [int(row.rpartition(",")[2]) for row in rows.split("\n")[:-1]]
    colors.update(zip(edges[start : start + len(numbers)], numbers, strict=True))
    return start + len(numbers)
