"""Small files of kinds that trip graph tools, with the right figures in inputs/expected.tsv."""

import csv
import re
import unittest

from workbench import ROOT, Workbench

INPUTS = ROOT / "tests/formats/inputs"
FIGURES = ("vertices", "edges", "max_degree")
# Of the files that may be refused, those that are, and what the error must say.
REFUSALS = {
    "matrix-numpy.txt": "adjacency matrix",
    "nx-adjacency.json": "networkx's adjacency form",
    "qiskit-backend.json": "'coupling_map' are the edges, rename that key",
    "yed.tgf": "Trivial Graph Format",
    "gephi.gdf": "GDF",
    "rocketfuel-map.cch": "Rocketfuel",
    "clab-links-outdented.clab.yml": "6: 'links' is misplaced",
    "clab-template.clab.yml": "5: this is a template",
}
LABELLED = INPUTS / "networkx-labels.gml"


class Inputs(Workbench):
    def test_every_file_is_read_right_or_refused(self) -> None:
        with open(INPUTS / "expected.tsv", encoding="utf-8") as lines:
            rows = list(csv.DictReader(lines, delimiter="\t", quoting=csv.QUOTE_NONE))
        self.assertLessEqual(set(REFUSALS), {r["file"] for r in rows if r["may_refuse"] == "yes"})
        for row in rows:
            with self.subTest(row["file"]):
                path = INPUTS / row["file"]
                if path.name in REFUSALS:
                    errors = self.refusal("info", path)
                    self.assertIn(REFUSALS[path.name], errors)
                    self.assertNotRegex(errors, "--columns|--format adjlist")
                    self.refusal("info", self.save("unnamed", path.read_bytes()))
                    continue
                info = self.info(path)
                self.assertEqual([str(info[key]) for key in FIGURES], [row[k] for k in FIGURES])
                self.color(path, "--out", "c.csv")
                self.chromesh("verify", path, "c.csv")

    def test_advice_leads_to_the_right_graph(self) -> None:
        for text in (
            "a b c\nb c\n",
            "a-b\nb-c\na-c\n",
            "a to b\nb to c\na to c\n",
            "e 1 2\ne 2 3\ne 1 3\n",
            "a: b c\nb: c a\n",
        ):
            with self.subTest(text):
                graph = self.save("g.txt", text)
                option, value = re.findall(
                    r"pass (--\w+) '?([^\s']+)", self.refusal("info", graph)
                )[0]
                info = self.info(graph, option, value)
                self.assertEqual([info[key] for key in FIGURES], [3, 3, 2])
        renamed = (INPUTS / "qiskit-backend.json").read_text().replace("coupling_map", "edges")
        self.assertEqual(self.info(self.save("g.json", renamed))["edges"], 5)

    def test_a_delimiter_for_an_adjacency_list(self) -> None:
        info = self.info(INPUTS / "pipe.adjlist", "--delimiter", "|")
        self.assertEqual([info[key] for key in FIGURES], [6, 7, 3])

    def test_names_that_differ_in_case(self) -> None:
        self.assertRegex(
            self.chromesh("info", INPUTS / "case-differs.csv")[1], "look alike.*'SW3' and 'sw3'"
        )

    def test_a_coloring_that_lost_leading_zeros(self) -> None:
        graph, coloring = INPUTS / "leading-zeros.csv", INPUTS / "leading-zeros-coloring.csv"
        cause = "'1' where the graph has '001': the leading zeros were lost"
        self.assertIn(cause, self.chromesh("verify", graph, coloring, status=1)[1])
        self.assertIn(cause, self.color(graph, "--initial", coloring)[1])


class Names(Workbench):
    def test_a_coloring_by_label_needs_the_same_option_to_verify(self) -> None:
        self.color(LABELLED, "--names", "label", "--out", "c.csv")
        rows = list(csv.reader(self.load("c.csv").splitlines()))[1:]
        self.assertEqual([row[:2] for row in rows], [["ash", "elm"], ["elm", "fir"]])
        self.chromesh("verify", LABELLED, "c.csv", "--names", "label")
        self.assertIn("pass the --names", self.chromesh("verify", LABELLED, "c.csv", status=1)[1])

    def test_a_deployment_keeps_the_names(self) -> None:
        self.chromesh("deploy", "compose", LABELLED, "--names", "label", "--dir", "lab")
        self.assertIn('"source": "ash"', self.load("lab/input/graph.json"))

    def test_bad_requests(self) -> None:
        self.assertIn("there are 'id', 'label'", self.refusal("info", LABELLED, "--names", "city"))
        self.assertIn("name of an attribute", self.refusal("info", LABELLED, "--names", " "))


if __name__ == "__main__":
    unittest.main()
