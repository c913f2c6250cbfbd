"""Vertex programs under the command."""

import shlex
import sys
from pathlib import Path
from typing import Any

import networkx as nx
import pytest
import rustworkx as rx
from expectations import CHECK_SET, LUBY, TRIANGLE

import chromesh

ECHO = """
from chromesh.vertex import Vertex

class Echo(Vertex):
    def step(self, round, inbox):
        is_root = self.options.get("root") == self.id
        self.value = self.options["mark"] if is_root else self.input
        self.port_values = self.port_inputs

Echo.serve()
"""


@pytest.fixture
def echo(tmp_path: Path) -> Path:
    path = tmp_path / "with a blank.py"
    path.write_text(ECHO)
    return path


def test_luby_gives_one_set_in_every_mode() -> None:
    graph = nx.petersen_graph()
    graph.add_node("alone")
    expected = chromesh.run(graph, program=LUBY, checker=CHECK_SET)
    chosen = {node for node, value in expected.values.items() if value}
    assert expected.values.keys() == set(graph) and "alone" in chosen
    assert nx.is_dominating_set(graph, chosen) and not graph.subgraph(chosen).edges
    assert expected.stats["verified"] and not expected.colors
    lossy = {"links": [{"drop": 0.1}], "events": [{"round": 2, "crash": 3}]}
    cases: list[dict[str, Any]] = [{"mode": "thread"}, {"daemons": 2}, {"faults": lossy}]
    for options in cases:
        result = chromesh.run(graph, program=LUBY, checker=CHECK_SET, **options)
        assert result.values == expected.values
        assert result.stats["transcript"] == expected.stats["transcript"]


def test_lubys_seed_changes_the_set() -> None:
    graph = nx.gnm_random_graph(500, 1500, seed=1)
    first, second = (
        chromesh.run(graph, program=LUBY, checker=CHECK_SET, set={"seed": seed}) for seed in (1, 2)
    )
    assert first.values != second.values


def test_inputs_and_outputs_go_by_the_callers_nodes(echo: Path) -> None:
    graph = nx.Graph([(1, "1", {"source": 2**31}), ("1", (0, 1), {"source": 3.0})])
    nx.set_node_attributes(graph, {1: 10, "1": 11, (0, 1): 2**62}, "id")
    options = {"set": {"mark": 7}, "set_vertex": {"root": "1"}, "id_seed": 5}
    result = chromesh.run(graph, program=echo, vertex_input="id", edge_input="source", **options)
    assert result.values == {1: 10, "1": 7, (0, 1): 2**62}
    assert result.port_values == {(1, "1"): 2**31, ("1", 1): 2**31} | {
        ("1", (0, 1)): 3,
        ((0, 1), "1"): 3,
    }


def test_inputs_may_be_dictionaries_or_weights(echo: Path) -> None:
    both_ways = {(0, 1): 4, (1, 0): 4}
    result = chromesh.run([(0, 1)], program=echo, vertex_input={0: 5, 1: 6}, edge_input={(1, 0): 4})
    assert (result.values, result.port_values) == ({0: 5, 1: 6}, both_ways)
    graph: Any = rx.PyGraph()
    graph.extend_from_weighted_edge_list([(0, 1, 4)])
    for weighted in graph, [(0, 1, 4)]:
        assert chromesh.run(weighted, program=echo, edge_input="weight").port_values == both_ways
    with pytest.raises(chromesh.InputError, match="no edge has the attribute 'km'.*'weight'"):
        chromesh.run(graph, program=echo, edge_input="km")
    with pytest.raises(chromesh.InputError, match="the graph has no '0'"):
        chromesh.run(graph, program=echo, vertex_input={"0": 1})


def test_a_program_is_a_path_or_a_command(echo: Path) -> None:
    words = [sys.executable, str(echo)]
    for program in str(echo), words, shlex.join(words):
        assert chromesh.run([(0, 1)], program=program, vertex_input={0: 1, 1: 2}).values[1] == 2


def test_a_wrong_result_is_an_exception_that_carries_it(echo: Path) -> None:
    ones = {1: 1, "1": 0, (0, 1): 1}
    with pytest.raises(chromesh.CheckFailed, match=r"\(0, 1\) and 1 are both") as caught:
        chromesh.run(TRIANGLE, program=echo, checker=CHECK_SET, vertex_input=ones)
    assert caught.value.result.values == ones


def test_an_exception_in_a_step_names_the_node(echo: Path) -> None:
    with pytest.raises(chromesh.Unfinished, match=r"(?s)\(0, 1\).*KeyError: 'mark'"):
        chromesh.run(TRIANGLE, program=echo, set_vertex={"root": (0, 1)})
