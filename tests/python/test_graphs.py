"""Every kind of graph and node goes in, and comes back as itself."""

import pickle
import random
from collections.abc import Callable
from itertools import pairwise
from pathlib import Path
from typing import Any

import networkx as nx
import pytest
import rustworkx as rx
from expectations import TRIANGLE, assert_colors

import chromesh


class Opaque:
    pass


ODD_NODES: list[Any] = [1, "1", "'1'", "1 #2", 1.5, -1, None, b"1", (0, 1), "(0, 1)", (), Opaque()]
ODD_NODES += ["", " ", " a", "a\n", "a\tb", "\0", "a,b", '"', "=x", "#", "é", "\ud800", "🙂", "no"]
ODD_NODES += ["source", "target", "x" * 5000, "x" * 5001, frozenset("ab"), Opaque(), float("inf")]


@pytest.mark.filterwarnings("ignore:.*look alike")
@pytest.mark.parametrize("options", [{}, {"faults": {"seed": 1}, "mode": "sim"}])
def test_any_hashable_comes_back_as_itself(options: dict[str, Any]) -> None:
    edges = list(pairwise(ODD_NODES))
    colors = chromesh.edge_color(edges, **options)
    assert_colors(colors, edges)
    assert all(u is a and v is b for (u, v), (a, b) in zip(colors, edges))
    assert chromesh.run(edges, initial=colors, **options).stats["recolored_edges"] == 0


@pytest.mark.usefixtures("either_loops")
@pytest.mark.parametrize("kind", [nx.Graph, lambda graph: list(graph.edges), nx.MultiGraph])
@pytest.mark.parametrize(
    "label",
    [
        int,
        lambda i: 150 - i,
        str,
        lambda i: "0" * (i % 2) + str(i // 2),
        lambda i: str(10**30 + i),
        lambda i: (i, "a"),
        "leaf {}-a".format,
        "{}: x, #y".format,
    ],
)
def test_a_large_graph_is_colored_as_its_file_is(
    kind: Callable[[Any], Any], label: Callable[[int], Any], tmp_path: Path
) -> None:
    edges = [(label(u), label(v)) for u, v in nx.gnm_random_graph(300, 900, seed=1).edges]
    random.Random(1).shuffle(edges)
    graph = nx.Graph(edges)
    given = kind(graph)
    colors = chromesh.edge_color(given)
    assert_colors(colors, given if isinstance(given, list) else given.edges())
    path = tmp_path / "graph.csv"
    path.write_text("source,target\n" + "".join(f'"{u}","{v}"\n' for u, v in edges))
    of_file = chromesh.edge_color(path)
    assert all(of_file[str(u), str(v)] == color for (u, v), color in colors.items())


@pytest.mark.usefixtures("either_loops")
def test_a_large_star_with_an_end_that_only_equals_its_node() -> None:
    graph = nx.star_graph(150)
    graph.add_edge(1.0, 2.0)
    assert_colors(chromesh.edge_color(graph), graph.edges)


@pytest.mark.parametrize("size", [0, 1, 5, 500])
def test_isolated_nodes_count(size: int) -> None:
    graph = nx.empty_graph(size)
    assert chromesh.run(graph).stats["vertices"] == size
    graph.add_edge(-1, -2)
    result = chromesh.run(graph)
    assert (result.stats["vertices"], list(result.colors)) == (size + 2, [(-1, -2)])


@pytest.mark.parametrize("size", [4, 400])
@pytest.mark.parametrize(
    ("kind", "extra", "said"),
    [
        (nx.Graph, (2, 2), "dropped 1 self-loop"),
        (nx.MultiGraph, (0, 1), "merged 1 repeated"),
        (nx.DiGraph, (1, 0), "merged 1 repeated or reversed"),
    ],
)
def test_loops_and_repeats_warn_or_are_refused(
    size: int, kind: Any, extra: tuple[int, int], said: str
) -> None:
    graph = nx.path_graph(size, create_using=kind)
    graph.add_edge(*extra)
    with pytest.warns(chromesh.ChromeshWarning, match=f"^graph: {said}") as caught:
        assert_colors(chromesh.edge_color(graph), pairwise(range(size)))
    assert caught[0].filename == __file__
    with pytest.raises(chromesh.InputError, match="^graph: "):
        chromesh.edge_color(graph, strict=True)


def test_an_edge_is_found_in_either_direction() -> None:
    colors = pickle.loads(pickle.dumps(chromesh.edge_color(iter(TRIANGLE))))
    assert colors["1", 1] == colors[1, "1"] == colors.get(("1", 1))
    assert (1, 1) not in colors and colors.get((1, 1)) is None
    with pytest.raises(KeyError):
        colors[1, 1]


def test_rustworkx_nodes_are_payloads_if_those_can_be_keys() -> None:
    graph: Any = rx.PyGraph()
    graph.add_nodes_from(["gone", "a", "b", "c", "alone"])
    graph.add_edges_from_no_data([(0, 1), (1, 2), (3, 2)])
    graph.remove_node(0)
    assert_colors(chromesh.edge_color(graph), [("a", "b"), ("c", "b")])
    assert chromesh.run(graph).stats["vertices"] == 4
    assert_colors(chromesh.edge_color(graph, by_index=True), [(1, 2), (3, 2)])
    for payload in None, "a", {"unhashable": True}:
        graph[4] = payload
        assert_colors(chromesh.edge_color(graph), [(1, 2), (3, 2)])


@pytest.mark.parametrize("graph", [7, None, {"a": ["b"]}, ["ab"], [(1,)], [([], 1)]])
def test_other_things_are_no_graphs(graph: Any) -> None:
    with pytest.raises(TypeError):
        chromesh.edge_color(graph)


def test_names_may_come_from_an_attribute() -> None:
    graph = nx.path_graph(2)
    graph.nodes[0]["city"] = "Bern"
    with pytest.raises(chromesh.InputError, match="1 has no 'city'"):
        chromesh.run(graph, names="city")
    graph.nodes[1]["city"] = "Chur"
    result = chromesh.run(graph, names="city")
    assert (list(result.colors), result.names) == ([(0, 1)], {0: "Bern", 1: "Chur"})
    assert "Chur" in str(result.report)
