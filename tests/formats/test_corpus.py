"""Published graphs, if a corpus lies beside the checkout or in CHROMESH_CORPUS."""

import csv
import os
import subprocess
import sys
import unittest
from pathlib import Path

from workbench import ROOT, SKIPPED, Workbench

CORPUS = Path(os.environ.get("CHROMESH_CORPUS", ROOT.parent / "shared"))
FIGURES = ("format", "vertices", "edges", "max_degree", "self_loops", "duplicates")


class Corpus(Workbench):
    def rows(self, manifest: str) -> list[dict[str, str]]:
        with open(CORPUS / manifest, encoding="utf-8") as lines:
            rows = list(csv.DictReader(lines, delimiter="\t", quoting=csv.QUOTE_NONE))
        self.assertTrue(rows)
        return rows

    def check_file(self, path: Path, row: dict[str, str]) -> None:
        info = self.info(path)
        expected = {key: row[key] for key in FIGURES if key in row}
        self.assertEqual({key: str(info[key]) for key in expected}, expected)
        self.color(path, "--out", "c.csv")
        self.chromesh("verify", path, "c.csv")

    def test_published_graphs(self) -> None:
        for row in self.rows("graphs/manifest.tsv"):
            with self.subTest(row["file"]):
                path = CORPUS / "graphs/files" / row["file"]
                self.check_file(path, row)
                piped = self.info("-", stdin=path.read_bytes())
                self.assertEqual(piped["edges"], int(row["edges"]))
                edges = CORPUS / "graphs/edges" / (row["file"] + ".tsv")
                check = [sys.executable, str(CORPUS / "check.py"), str(edges), "c.csv"]
                subprocess.run(check, cwd=self.folder, check=True, stdout=subprocess.DEVNULL)


if __name__ == "__main__":
    if not (CORPUS / "graphs/manifest.tsv").exists():
        print(f"skipped: no corpus in {CORPUS}")
        sys.exit(SKIPPED)
    unittest.main()
