"""Turns a function into a checker, for `chromesh run --checker`.

This file needs only the standard library.
"""

from __future__ import annotations

import json
import os
import sys
import traceback
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any, NoReturn

__all__ = ["Edge", "Network", "Node", "check"]


@dataclass(eq=False)
class Node:
    """A vertex, with what it was given and what it output. It prints as its name."""

    id: int
    name: str
    input: int | None
    value: int | None
    #: `neighbors[i]` is at the other end of `edges[i]`. The order is not that of the ports.
    neighbors: list[Node] = field(default_factory=list, repr=False)
    edges: list[Edge] = field(default_factory=list, repr=False)

    def __str__(self) -> str:
        return self.name


@dataclass(eq=False)
class Edge:
    """An edge, with its input and what each end output for it."""

    source: Node
    target: Node
    input: int | None
    at_source: int | None
    at_target: int | None

    def __str__(self) -> str:
        return f"{self.source} - {self.target}"


@dataclass
class Network:
    """The whole graph after the run."""

    options: dict[str, int]
    vertices: list[Node]
    edges: list[Edge]


def check(find_faults: Callable[[Network], Iterable[str] | str | None]) -> NoReturn:
    """Gives the verdict on the run, and exits.

    The function yields or returns what is wrong; the first fault becomes the run's reason. A failed
    `assert` is a fault too. Any other exception is a failure of the checker, and no verdict.
    """
    verdict = os.dup(1)
    os.dup2(2, 1)
    try:
        fault = _first_fault(find_faults, _network(json.load(sys.stdin.buffer)))
    except Exception:
        traceback.print_exc()
        sys.exit(2)
    if fault is not None:
        with open(verdict, "w", encoding="utf-8") as stream:
            print(fault, file=stream)
    sys.exit(0 if fault is None else 1)


def _first_fault(
    find_faults: Callable[[Network], Iterable[str] | str | None], network: Network
) -> str | None:
    try:
        faults = find_faults(network)
        return faults if faults is None or isinstance(faults, str) else next(iter(faults), None)
    except AssertionError as failure:
        return str(failure) or f"failed: {traceback.extract_tb(failure.__traceback__)[-1].line}"


def _network(run: dict[str, Any]) -> Network:
    nodes = [Node(v["id"], v["name"], v.get("input"), v.get("value")) for v in run["vertices"]]
    edges = []
    for item in run["edges"]:
        source, target = nodes[item["source"]], nodes[item["target"]]
        edge = Edge(source, target, item.get("input"), item.get("at_source"), item.get("at_target"))
        edges.append(edge)
        for end, other in (source, target), (target, source):
            end.neighbors.append(other)
            end.edges.append(edge)
    return Network(run["options"], nodes, edges)
