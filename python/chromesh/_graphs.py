"""One view of the kinds of graph that callers hold. It imports none of their libraries."""

import gc
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from numbers import Number
from operator import itemgetter
from typing import Any

from ._errors import InputError

Pair = tuple[Any, Any]
Attributes = Mapping[str, Any]
_NONE: Attributes = {}
_MANY_OBJECTS = 100_000


@contextmanager
def no_collections() -> Iterator[None]:
    """Making a tuple for each edge would have the collector walk the caller's graph many times."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            if gc.get_count()[0] > _MANY_OBJECTS and gc.get_freeze_count() == 0:
                # This makes the new objects old, without the walk that would find no garbage.
                gc.freeze()
                gc.unfreeze()
            gc.enable()


@dataclass
class Graph:
    nodes: list[Any]
    list_edges: Callable[[], list[Pair]]
    #: In the order of `nodes` and of `edges`. Most runs need neither.
    node_attributes: Callable[[], Iterable[Attributes]]
    edge_attributes: Callable[[], Iterable[Attributes]]
    #: Each node with all its neighbors, if the graph has them at hand and repeats no edge.
    adjacency: Callable[[], Iterable[tuple[Any, Collection[Any]]]] | None = None

    @cached_property
    def edges(self) -> list[Pair]:
        """As the caller has them, with any loops and repeats."""
        with no_collections():
            return self.list_edges()

    def isolated_nodes(self) -> list[Any]:
        if self.adjacency is not None:
            if all(map(itemgetter(1), self.adjacency())):
                return []
            return [node for node, others in self.adjacency() if not others]
        linked = set(chain.from_iterable(self.edges))
        return [node for node in self.nodes if node not in linked]

    def has_edges(self) -> bool:
        if self.adjacency is None:
            return bool(self.edges)
        return any(others for _, others in self.adjacency())


@no_collections()
def view(graph: Any, by_index: bool = False) -> Graph:
    if hasattr(graph, "weighted_edge_list"):
        return _of_rustworkx(graph, by_index)
    if by_index:
        raise InputError("by_index is for rustworkx graphs")
    if hasattr(graph, "is_multigraph"):
        return _of_networkx(graph)
    if isinstance(graph, Iterable) and not isinstance(graph, Mapping | str | bytes):
        return _of_pairs(graph.tolist() if hasattr(graph, "tolist") else list(graph))
    raise TypeError(
        "expected a networkx graph, a rustworkx graph, pairs of nodes or a file's path, "
        f"not {type(graph).__name__}"
    )


def _of_networkx(graph: Any) -> Graph:
    return Graph(
        list(graph),
        # Without iter(), list() would first walk the graph to count the edges.
        lambda: list(iter(graph.edges())),
        lambda: (attributes for _, attributes in graph.nodes(data=True)),
        lambda: (attributes for _, _, attributes in graph.edges(data=True)),
        None if graph.is_multigraph() or graph.is_directed() else graph.adjacency,
    )


def _of_rustworkx(graph: Any, by_index: bool) -> Graph:
    nodes, payloads = list(graph.node_indices()), graph.nodes()
    edges = list(graph.edge_list())
    if not by_index and _can_be_nodes(payloads):
        payload_at = dict(zip(nodes, payloads))
        nodes, edges = list(payloads), [(payload_at[u], payload_at[v]) for u, v in edges]
    return Graph(
        nodes,
        lambda: edges,
        lambda: map(_attributes_in, payloads),
        lambda: (_attributes_in(payload) for _, _, payload in graph.weighted_edge_list()),
    )


def _can_be_nodes(payloads: list[Any]) -> bool:
    try:
        return len(set(payloads) - {None}) == len(payloads)
    except TypeError:
        return False


def _of_pairs(items: list[Any]) -> Graph:
    edges = [item if type(item) is tuple and len(item) == 2 else _ends(item) for item in items]
    nodes = list(dict.fromkeys(chain.from_iterable(edges)))
    return Graph(
        nodes,
        lambda: edges,
        lambda: [_NONE] * len(nodes),
        lambda: (_attributes_in(item[2]) if len(item) == 3 else _NONE for item in items),
    )


def _ends(item: Any) -> Pair:
    if isinstance(item, set | frozenset) and len(item) == 2:
        u, v = item
        return u, v
    if isinstance(item, tuple | list) and len(item) in (2, 3):
        return item[0], item[1]
    raise TypeError(f"expected an edge, as (u, v) or (u, v, attributes), not {item!r}")


def _attributes_in(payload: Any) -> Attributes:
    if isinstance(payload, Mapping):
        return payload
    if isinstance(payload, Number):
        return {"weight": payload}
    return getattr(payload, "__dict__", _NONE)
