"""networkx and Graphviz load what we write, and we read what they write."""

import csv
import json
import subprocess
import unittest
from collections.abc import Callable, Iterable
from typing import Any
from xml.etree import ElementTree

import networkx as nx
from workbench import Workbench

NAMES = [
    "007",
    "7",
    "=1+1",
    "'quoted",
    'say "hi", twice',
    "<b>&amp;</b>",
    "back\\slash\\",
    "\\N",
    "%1",
    "node",
    "a -- b; }",
    "Zürich 😀",
    "tab\there",
]


def pairs(edges: Iterable[Any]) -> set[frozenset[str]]:
    return {frozenset(map(str, edge)) for edge in edges}


def unguarded(cell: str) -> str:
    return cell[1:] if cell.startswith("'") else cell


class Colorings(Workbench):
    def setUp(self) -> None:
        super().setUp()
        graph = nx.relabel_nodes(nx.wheel_graph(len(NAMES)), dict(enumerate(NAMES)))
        graph.add_node("lone")
        self.graph = self.save("g.json", json.dumps(nx.node_link_data(graph)))
        self.color(self.graph, "--out", "c.csv")
        with open(self.folder / "c.csv", encoding="utf-8", newline="") as lines:
            self.colors = {
                frozenset(map(unguarded, (row["source"], row["target"]))): int(row["color"])
                for row in csv.DictReader(lines)
            }
        self.assertEqual(set(self.colors), pairs(graph.edges))

    def check_loaded(self, loaded: Any) -> None:
        self.assertIs(type(loaded), nx.Graph)
        self.assertEqual(set(loaded), {*NAMES, "lone"})
        self.assertEqual(
            {frozenset(e): loaded.edges[e]["color"] for e in loaded.edges}, self.colors
        )

    def test_json(self) -> None:
        self.color(self.graph, "--out", "c.json")
        self.check_loaded(nx.node_link_graph(json.loads(self.load("c.json"))))

    def test_graphml(self) -> None:
        self.color(self.graph, "--out", "c.graphml")
        loaded = nx.read_graphml(self.folder / "c.graphml")
        self.check_loaded(loaded)
        nx.write_graphml(loaded, self.folder / "again.graphml")
        self.chromesh("verify", self.graph, "again.graphml")

    def test_graphviz_draws_each_name_as_it_is_and_each_color_in_its_own_ink(self) -> None:
        self.color(self.graph, "--out", "c.dot")
        done = subprocess.run(["dot", "-Tsvg", self.folder / "c.dot"], capture_output=True)
        self.assertEqual((done.returncode, done.stderr), (0, b""))
        svg = ElementTree.fromstring(done.stdout)
        drawn = {text.text for text in svg.iterfind(".//{*}g[@class='node']/{*}text")}
        self.assertEqual(drawn, {*NAMES, "lone"})
        inks = [
            (int(edge.findtext("{*}text", "")), path.attrib["stroke"])
            for edge in svg.iterfind(".//{*}g[@class='edge']")
            for path in edge.iterfind("{*}path")
        ]
        self.assertEqual(sorted(color for color, _ in inks), sorted(self.colors.values()))
        self.assertEqual(len(set(inks)), len(set(self.colors.values())))
        self.assertEqual(len(set(inks)), len({ink for _, ink in inks}))

    def test_schedule(self) -> None:
        self.color(self.graph, "--schedule", "s.json")
        slots = json.loads(self.load("s.json"))["slots"]
        self.assertEqual([slot["slot"] for slot in slots], sorted(set(self.colors.values())))
        listed = {frozenset(link): slot["slot"] for slot in slots for link in slot["links"]}
        self.assertEqual(listed, self.colors)


class Graphs(Workbench):
    def edges_read_from(self, name: str) -> set[frozenset[str]]:
        self.color(name, "--out", "read.json")
        return pairs(nx.node_link_graph(json.loads(self.load("read.json"))).edges)

    def test_networkx_loads_generated_graphs(self) -> None:
        loaders: dict[str, Callable[[Any], Any]] = {
            "g.graphml": nx.read_graphml,
            "g.gml": nx.read_gml,
            "g.g6": nx.read_graph6,
            "g.s6": nx.read_sparse6,
        }
        for family in ("grid 9 8", "hypercube 2", "gnm 4 2", "gnm 8 4", "gnm 16 5", "petersen"):
            expected = nx.parse_edgelist(self.chromesh("generate", *family.split())[0].splitlines())
            for name, load in loaders.items():
                with self.subTest(family=family, name=name):
                    self.chromesh("generate", *family.split(), "--out", name)
                    self.assertEqual(pairs(load(self.folder / name).edges), pairs(expected.edges))
        self.assertTrue(nx.is_isomorphic(expected, nx.petersen_graph()))

    def test_we_read_what_networkx_writes(self) -> None:
        graph = nx.gnm_random_graph(70, 150, seed=1)
        nx.set_edge_attributes(graph, 1.5, "weight")
        nx.set_edge_attributes(graph, "two, words", "kind")
        writers: dict[str, Callable[[Any, str], None]] = {
            "g.edgelist.gz": nx.write_edgelist,
            "g.txt": nx.write_weighted_edgelist,
            "g.csv": lambda g, path: nx.write_edgelist(g, path, delimiter=","),
            "g.adjlist": nx.write_adjlist,
            "g.graphml": nx.write_graphml,
            "g.gml": nx.write_gml,
            "g.g6": nx.write_graph6,
            "g.s6": nx.write_sparse6,
        }
        for name, write in writers.items():
            with self.subTest(name):
                write(graph, str(self.folder / name))
                self.assertEqual(self.edges_read_from(name), pairs(graph.edges))

    def test_we_read_dot_as_graphviz_does(self) -> None:
        graph = self.save(
            "g.dot",
            """/* a */ strict digraph "x" { node [shape=box] rankdir=LR // b
            a:n -> b:s -> {c d -> e} -> subgraph s { f; subgraph t { g } } [label=<x<b>y</b>>]
            subgraph s { h } -> "i" + "j"; k, l -> -1.5 -> "q\\"r" -> "long\\
name" }""",
        )
        listing = subprocess.check_output(
            ["gvpr", r'E { printf("%s\t%s\n", tail.name, head.name) }', self.folder / graph],
            text=True,
        )
        expected = pairs(line.split("\t") for line in listing.splitlines())
        self.assertEqual(self.edges_read_from(graph), expected)
        laid_out = self.save("out.dot", subprocess.check_output(["dot", self.folder / graph]))
        self.assertEqual(self.edges_read_from(laid_out), expected)


if __name__ == "__main__":
    unittest.main()
