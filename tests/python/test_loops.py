"""The loops over a large graph's edges, compiled and not, and the names that they write."""

import random
import sys
from typing import Any

import networkx as nx
import pytest

from chromesh._loops import add_colors, add_edges, write_edges
from chromesh._names import Names
from chromesh._outputs import _ColorsByPlace

both = pytest.mark.usefixtures("either_loops")


def listed(graph: Any, write: Any = len) -> list[Any]:
    return write_edges(graph.adjacency(), list(graph), Names(graph).lines, write)()


@both
@pytest.mark.parametrize("seed", range(12))
def test_edges_come_as_networkx_lists_them(seed: int) -> None:
    dice = random.Random(seed)
    # -1 and -2 have one hash, and so have 0 and 2**61 - 1.
    odd: list[list[Any]] = [[], [-1, -2], [2**61 - 1], ["é", "🙂", (1, "a"), 2.5, 10**30]]
    nodes = [*range(dice.randrange(1, 400)), *odd[seed % 4]]
    dice.shuffle(nodes)
    graph = nx.empty_graph(nodes)
    graph.add_edges_from(dice.choices(nodes, k=2) for _ in range(900))
    if seed % 3 == 0:
        graph = graph.subgraph(nodes[::2])
    pieces: list[str] = []
    assert listed(graph, pieces.append) == list(graph.edges)
    assert "".join(pieces) == "".join(f"{u}\t{v}\n" for u, v in graph.edges)


@both
def test_errors_pass_through_and_no_node_is_kept() -> None:
    hub = object()
    graph = nx.Graph((hub, leaf) for leaf in range(300))
    edges = listed(graph)
    before = sys.getrefcount(hub)

    def interrupted(_: str) -> None:
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        listed(graph, interrupted)
    add_edges({}, listed(graph))
    add_colors({}, listed(graph), 0, "a,b,1\n" * len(edges))
    assert sys.getrefcount(hub) == before


@both
@pytest.mark.parametrize("names", ["0\n", "0\n1", "0\n1\n2\n"])
def test_names_that_do_not_fit_are_refused(names: str) -> None:
    with pytest.raises(ValueError):
        write_edges(nx.path_graph(2).adjacency(), [0, 1], names, len)


@both
def test_colors_are_taken_by_place() -> None:
    colors: dict[Any, int] = {}
    edges: list[Any] = [(1, 2), ("é", 3), (2, 3)]
    add_edges(colors, edges)
    assert list(colors) == edges
    assert add_colors(colors, edges, 0, '1,2,0\n"é,9",3,12345\n') == 2
    assert add_colors(colors, edges, 2, "") == 2
    assert add_colors(colors, edges, 2, "2,3,7\n") == 3
    assert colors == {(1, 2): 0, ("é", 3): 12345, (2, 3): 7}


@both
@pytest.mark.parametrize("rows", ["1,2,\n", "1,2,x\n", "1,2,0\n2,3,1\n"])
def test_rows_that_do_not_fit_are_refused(rows: str) -> None:
    with pytest.raises(ValueError):
        add_colors({}, [(1, 2)], 0, rows)


@both
@pytest.mark.parametrize("rows", ["", "1,2,0", "1,2,\n", "1,2,x\n", "1,2,0\n2,3,1\n"])
def test_colors_by_place_need_one_whole_row_for_each_edge(rows: str) -> None:
    def colors_from(text: str) -> object:
        by_place = _ColorsByPlace([(1, 2)])
        by_place.add("source,target,color\n" + text)
        return by_place.colors()

    assert colors_from("1,2,7\n") == {(1, 2): 7}
    assert colors_from(rows) is None


@pytest.mark.parametrize("odd", ["", " a", "a ", "a\nb", "a\tb", "\xa0", "x" * 201, 1])
def test_one_odd_node_among_plain_ones_gets_a_name_of_its_own(odd: Any) -> None:
    for nodes in [odd, "1", "b"], ["1", "b", odd]:
        names = Names(nodes)
        assert [names.node(name) for name in names.in_order] == nodes
        for name in names.in_order:
            assert name and name.isprintable() and name == name.strip() and name != "x" * 201
