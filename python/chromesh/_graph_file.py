"""Writes a graph where the command can read it."""

import json
import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from itertools import chain
from numbers import Integral, Real
from pathlib import Path
from typing import Any

from ._command import Feed
from ._edge_list import can_list, stream_list
from ._errors import InputError
from ._graphs import Attributes, Graph, Pair, no_collections
from ._names import Names

# A list of edges is read several times faster than JSON, but holds only names, and not all.
_LISTED_FROM_VERTICES = 100
_OF_THE_DRAWING = ("label", "name", "longitude", "latitude", "lon", "lat", "x", "y", "pos")


@dataclass
class Wanted:
    """What the file must hold beside the vertices and edges."""

    #: Labels and positions.
    drawing: bool = False
    #: None for all.
    edge_attributes: Collection[str] | None = field(default_factory=set)
    #: An attribute's name, or the numbers themselves. In the file they are named like these
    #: fields, as the caller's name could be one of JSON's own, such as "source".
    vertex_input: str | Mapping[Any, Any] | None = None
    edge_input: str | Mapping[Pair, Any] | None = None


@no_collections()
def write_graph(
    folder: Path, graph: Graph, names: Names, wanted: Wanted
) -> tuple[list[str], Feed | None]:
    """Returns the command's arguments for reading it, and what writes its standard input."""
    if _can_be_listed(graph, names, wanted):
        return stream_list(folder, graph, names)
    write_json(folder / "graph.json", graph, names, wanted)
    return [str(folder / "graph.json")], None


def _can_be_listed(graph: Graph, names: Names, wanted: Wanted) -> bool:
    return (
        len(graph.nodes) >= _LISTED_FROM_VERTICES
        and graph.has_edges()
        and wanted == Wanted(drawing=wanted.drawing)
        and not (wanted.drawing and any(map(_drawing_of, graph.node_attributes())))
        and can_list(names)
    )


def write_json(path: Path, graph: Graph, names: Names, wanted: Wanted) -> None:
    name_of = names.name_of
    nodes: list[dict[str, Any]] = [{"id": name_of[node]} for node in graph.nodes]
    links: list[dict[str, Any]] = [
        {"source": name_of[u], "target": name_of[v]} for u, v in graph.edges
    ]
    if wanted.drawing:
        for item, attributes in zip(nodes, graph.node_attributes()):
            item.update(_drawing_of(attributes))
    if wanted.edge_attributes is None or wanted.edge_attributes:
        _add_attributes(links, graph, wanted.edge_attributes)
    if wanted.vertex_input is not None:
        _add_inputs(nodes, _vertex_inputs(graph, wanted.vertex_input), "vertex_input")
    if wanted.edge_input is not None:
        _add_inputs(links, _edge_inputs(graph, wanted.edge_input), "edge_input")
    path.write_text(json.dumps({"nodes": nodes, "links": links}), encoding="utf-8")


def _scalar(value: Any) -> int | float | str | None:
    """As JSON can hold it. NaN is a data frame's way of having no value."""
    if value is None:
        return None
    if isinstance(value, Integral):
        return int(value)
    if not isinstance(value, Real):
        return str(value)
    number = float(value)
    if math.isnan(number):
        return None
    return str(number) if math.isinf(number) else int(number) if number.is_integer() else number


def _drawing_of(attributes: Attributes) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in attributes.items():
        if not isinstance(key, str) or key.lower() not in _OF_THE_DRAWING:
            continue
        if key.lower() == "pos" and not isinstance(value, str) and hasattr(value, "__iter__"):
            found.update(zip("xy", map(_scalar, value)))
        elif key.lower() in ("label", "name"):
            found[key.lower()] = "".join(filter(str.isprintable, str(value)[:200]))
        else:
            found[key.lower()] = _scalar(value)
    return {key: value for key, value in found.items() if value is not None}


def _add_attributes(
    links: list[dict[str, Any]], graph: Graph, keys: Collection[str] | None
) -> None:
    lowered = None if keys is None else {key.lower() for key in keys}
    for link, attributes in zip(links, graph.edge_attributes()):
        for key, value in attributes.items():
            if not isinstance(key, str) or key in link:
                continue
            if isinstance(value, Real | str) if lowered is None else key.lower() in lowered:
                link[key] = _scalar(value)


def _vertex_inputs(graph: Graph, source: str | Mapping[Any, Any]) -> list[Any]:
    if isinstance(source, str):
        return _values_of(source, list(graph.node_attributes()), "vertex")
    _refuse_strangers("vertex_input", source, set(graph.nodes))
    return [source.get(node) for node in graph.nodes]


def _edge_inputs(graph: Graph, source: str | Mapping[Pair, Any]) -> list[Any]:
    if isinstance(source, str):
        return _values_of(source, list(graph.edge_attributes()), "edge")
    _refuse_strangers("edge_input", source, {*graph.edges, *((v, u) for u, v in graph.edges)})
    return [source.get((u, v), source.get((v, u))) for u, v in graph.edges]


def _refuse_strangers(option: str, source: Mapping[Any, Any], known: set[Any]) -> None:
    for key in source:
        if key not in known:
            raise InputError(f"{option}: the graph has no {key!r}")


def _values_of(key: str, owners: list[Attributes], kind: str) -> list[Any]:
    if owners and not any(key in attributes for attributes in owners):
        others = ", ".join(sorted(map(repr, set(chain.from_iterable(owners))))) or "none"
        raise InputError(f"no {kind} has the attribute {key!r}; they have {others}")
    return [attributes.get(key) for attributes in owners]


def _add_inputs(items: list[dict[str, Any]], values: list[Any], option: str) -> None:
    for item, value in zip(items, map(_scalar, values)):
        if value is not None:
            item[option] = value
