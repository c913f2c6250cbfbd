"""info, verify, generate, and the files of run, as a user meets them."""

import gzip
import os
import resource
import unittest
from itertools import product

from workbench import ROOT, Workbench

FIXTURES = ROOT / "tests/formats/fixtures"
PATH = "a b\nb c\nc d\n"
HEADER = "source,target,color\n"


class Info(Workbench):
    def test_reports_figures_and_warns_on_standard_error(self) -> None:
        graph = self.save("g.txt", "a b\nb a\nb c\nc c\n")
        figures = {"vertices": 3, "edges": 2, "max_degree": 2, "self_loops": 1, "duplicates": 1}
        self.assertEqual(self.info(graph), {"format": "edgelist", **figures})
        output, errors = self.chromesh("info", graph)
        self.assertRegex(output, r"max_degree +2\n")
        self.assertIn("g.txt:4: dropped 1 self-loop", errors)
        self.assertIn("g.txt:4: a self-loop", self.refusal("info", graph, "--strict"))

    def test_options_reach_the_reader(self) -> None:
        table = self.save("t", "Ж:ж:x\nq:r:s\n".encode("cp1251"))
        options = ["--delimiter", ":", "--encoding", "cp1251", "--format", "csv"]
        self.assertEqual(self.info(table, *options, "--columns", "Ж,x")["edges"], 1)
        self.assertEqual(self.info(table, *options, "--header", "no")["edges"], 2)

    def test_gzip_from_a_file_or_a_pipe(self) -> None:
        packed = gzip.compress(b"a b\n") + gzip.compress(b"b c\n")
        self.assertEqual(self.info(self.save("g.txt.gz", packed))["edges"], 2)
        self.assertEqual(self.info("-", stdin=packed)["edges"], 2)
        self.assertIn("cut short", self.refusal("info", self.save("cut.gz", packed[:-5])))
        damaged = self.save("damaged.gz", packed[:-8] + bytes(8))
        self.assertIn("damaged.gz:1: the gzip data is damaged", self.refusal("info", damaged))

    def test_files_that_cannot_be_read(self) -> None:
        self.assertIn("cannot read nonesuch: No such file", self.refusal("info", "nonesuch"))
        self.assertIn("Is a directory", self.refusal("info", "."))

    def test_the_example_is_clean(self) -> None:
        self.assertEqual(self.chromesh("info", ROOT / "examples/campus.yaml", "--strict")[1], "")


class Limits(Workbench):
    def refusal_within_1_gib(self, name: str, content: str | bytes) -> str:
        # A sanitizer reserves terabytes of address space before main.
        caps = {} if os.environ.get("SANITIZERS") else {resource.RLIMIT_AS: 1 << 30}
        return self.refusal("info", self.save(name, content), caps=caps)

    def test_claimed_sizes(self) -> None:
        self.assertIn("limit", self.refusal_within_1_gib("g.col", "p edge 2000000000 0\n"))
        matrix = "20000000 20000000 100000000\n1 2\n"
        self.assertIn("ends before", self.refusal_within_1_gib("g.mtx", matrix))

    def test_gzip_that_unpacks_to_gigabytes(self) -> None:
        bomb = gzip.compress(b"#" + b" " * (1 << 20) + b"\n") * 4000
        self.assertIn("times its size", self.refusal_within_1_gib("g.txt.gz", bomb))

    def test_a_huge_file(self) -> None:
        os.truncate(self.folder / self.save("g.txt", PATH), (16 << 30) + 1)
        self.assertIn("limit of 16 GiB", self.refusal("info", "g.txt"))

    def test_an_endless_line_or_string(self) -> None:
        line = self.refusal_within_1_gib("g.txt", b"a b\n" + b"x" * (65 << 20))
        self.assertIn("g.txt:2: the line is longer than the limit", line)
        for name, start in {
            "g.json": b'[["',
            "g.gml": b'graph [ label "',
            "g.dot": b'graph { "',
            "g.graphml": b'<graphml id="',
        }.items():
            with self.subTest(name):
                errors = self.refusal_within_1_gib(name, start + b"x" * (17 << 20))
                self.assertIn("longer than the limit of 16 MiB", errors)


class Verify(Workbench):
    def verify(self, rows: str, *options: str, status: int) -> str:
        files = self.save("g.txt", PATH), self.save("c.csv", HEADER + rows)
        return "".join(self.chromesh("verify", *files, *options, status=status))

    def test_a_proper_coloring(self) -> None:
        self.assertIn("proper: 3 edges, 2 colors", self.verify("d,c,0\na,b,0\nb,c,1\n", status=0))

    def test_names_a_conflict_and_its_line(self) -> None:
        self.assertIn(
            "c.csv:4: color 1 is used twice at 'c': on 'b' -- 'c' and on 'c' -- 'd'",
            self.verify("a,b,0\nb,c,1\nc,d,1\n", "--partial", status=1),
        )

    def test_the_palette(self) -> None:
        self.assertIn("has color 3", self.verify("a,b,0\nb,c,3\nc,d,0\n", status=1))
        self.verify("a,b,0\nb,c,3\nc,d,0\n", "--colors", "4", status=0)
        self.verify("", "--colors", "many", status=2)

    def test_missing_and_foreign_rows(self) -> None:
        self.assertIn("2 uncolored edges", self.verify("a,b,0\nb,c,\n", status=1))
        self.verify("a,b,0\nb,c,\n", "--partial", status=0)
        self.assertIn("'a' -- 'd' is not an edge", self.verify("a,d,0\n", "--partial", status=1))

    def test_colorings_of_format_version_1_stay_readable(self) -> None:
        graph = FIXTURES / "graph.yaml"
        fixtures = sorted(FIXTURES.glob("*-v1.*"))
        self.assertEqual(len(fixtures), 8)
        for fixture in fixtures:
            with self.subTest(fixture.name):
                output, errors = self.chromesh("verify", graph, fixture, "--partial")
                self.assertEqual(output, "proper: 4 edges, 3 colors of 4 allowed, 1 uncolored\n")
                self.assertEqual(errors, "")

    def test_a_later_version_is_refused(self) -> None:
        for suffix, old in {
            "json": 'format": 1',
            "graphml": 'format">1',
            "dot": "format=1",
        }.items():
            text = (FIXTURES / f"coloring-v1.{suffix}").read_text(encoding="utf-8")
            later = self.save(f"later.{suffix}", text.replace(old, old[:-1] + "2"))
            self.assertIn("version '2'", self.refusal("verify", FIXTURES / "graph.yaml", later))


class Generate(Workbench):
    def test_every_family(self) -> None:
        for family, vertices, edges in [
            ("path 5", 5, 4),
            ("cycle 5", 5, 5),
            ("star 5", 6, 5),
            ("grid 2 3", 6, 7),
            ("torus 3 4", 12, 24),
            ("hypercube 3", 8, 12),
            ("complete 5", 5, 10),
            ("regular 10 3", 10, 15),
            ("gnm 5 9", 5, 9),
            ("preferential 10 2", 10, 16),
            ("petersen", 10, 15),
            ("snark 5", 20, 30),
            ("fat-tree 4", 36, 48),
            ("heavy-hex 5", 57, 64),
            ("spider 2", 46, 45),
            ("trap 3", 66, 81),
        ]:
            with self.subTest(family):
                info = self.info("-", stdin=self.chromesh("generate", *family.split())[0].encode())
                self.assertEqual((info["vertices"], info["edges"]), (vertices, edges))

    def test_the_seed_picks_the_graph(self) -> None:
        one, same, other = (self.chromesh("generate", "gnm", "9", "9", "--seed", s) for s in "778")
        self.assertEqual(one, same)
        self.assertNotEqual(one, other)

    def test_a_partial_coloring_fits_its_file(self) -> None:
        for family, graph in product(("spider", "trap"), ("s.txt", "s.col", "s.gml", "s.s6")):
            self.chromesh("generate", family, "3", "--out", graph, "--coloring", "c.csv")
            self.assertIn(", 1 uncolored", self.chromesh("verify", graph, "c.csv", "--partial")[0])

    def test_says_when_a_format_loses_vertices(self) -> None:
        self.assertIn("left out 3 vertices", self.chromesh("generate", "gnm", "5", "1")[1])

    def test_bad_requests(self) -> None:
        self.assertIn("grid ROWS COLUMNS", self.refusal("generate", "grid", "3"))
        self.assertIn("whole number", self.refusal("generate", "path", "1.5"))
        self.assertIn("limit", self.refusal("generate", "hypercube", "40"))
        self.assertIn("even number of ports", self.refusal("generate", "fat-tree", "3"))
        self.assertIn("odd code distance", self.refusal("generate", "heavy-hex", "4"))
        self.assertIn("at least 3 edges", self.refusal("generate", "trap", "2"))
        self.assertIn("the trap", self.refusal("generate", "path", "3", "--coloring", "c.csv"))
        self.assertIn(".graphml", self.refusal("generate", "petersen", "--out", "g.png"))
        self.assertEqual(list(self.folder.iterdir()), [])

    def test_a_failed_write_keeps_the_old_file(self) -> None:
        out = self.save("g.txt", PATH)
        caps = {resource.RLIMIT_FSIZE: 1000}
        _, errors = self.chromesh("generate", "path", "999", "--out", out, status=3, caps=caps)
        self.assertIn("cannot write g.txt", errors)
        self.assertEqual(self.load(out), PATH)
        self.assertEqual(len(list(self.folder.iterdir())), 1)


class Run(Workbench):
    def test_yesterdays_coloring_of_a_changed_graph(self) -> None:
        graph = self.save("g.txt", PATH + "x y\n")
        old = self.save("old.csv", HEADER + "a,b,2\nb,gone,0\nb,c,3\ny,x,1\n")
        output, errors = self.color(graph, "--initial", old)
        self.assertIn("old.csv:3: dropped 1 row for edges that the graph does not have", errors)
        self.assertIn("old.csv:4: dropped 1 color above the maximum degree 2", errors)
        self.assertIn("x,y,1\n", output)
        self.chromesh("verify", graph, "-", stdin=output.encode())

    def test_an_improper_start_is_refused(self) -> None:
        graph, start = self.save("g.txt", PATH), self.save("c.csv", HEADER + "a,b,0\nb,c,0\n")
        errors = self.refusal("run", graph, "--initial", start)
        self.assertIn("c.csv:3: the initial coloring is not proper", errors)

    def test_every_output_is_a_start_that_needs_no_change(self) -> None:
        self.chromesh("generate", "regular", "30", "4", "--out", "g.txt")
        expected = self.color("g.txt")[0]
        self.color("g.txt", "--out", "c.dot", "--schedule", "s.json")
        self.color("g.txt", "--out", "c.graphml", "--schedule", "s.csv")
        for start in ("c.dot", "c.graphml", "s.json", "s.csv"):
            self.assertEqual(self.color("g.txt", "--initial", start)[0], expected)

    def test_outputs_are_checked_before_any_work(self) -> None:
        graph = self.save("g.txt", PATH)
        self.assertIn("cannot write no/c.csv", self.refusal("run", graph, "--out", "no/c.csv"))
        self.assertIn("extension", self.refusal("run", graph, "--schedule", "s.dot"))
        self.refusal("run", graph, "--out", "c.csv", "--schedule", "./c.csv")
        self.assertEqual(len(list(self.folder.iterdir())), 1)


if __name__ == "__main__":
    unittest.main()
