"""Runs chromesh and the programs that it is compared with, and takes medians."""

import csv
import json
import statistics
import subprocess
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

Stats = dict[str, Any]


def output_of(*command: object, text: str | None = None) -> str:
    words = [str(word) for word in command]
    return subprocess.run(words, input=text, stdout=subprocess.PIPE, text=True, check=True).stdout


def private_megabytes_of_children(parent: int) -> list[float]:
    sizes = []
    for listing in Path(f"/proc/{parent}/task").glob("*/children"):
        for child in listing.read_text().split():
            lines = Path(f"/proc/{child}/smaps_rollup").read_text().splitlines()
            kibibytes = sum(int(line.split()[1]) for line in lines if line.startswith("Private_"))
            sizes.append(kibibytes * 1024 / 1e6)
    return sizes


@dataclass
class Lab:
    build: Path
    scratch: Path
    repeats: int
    corpus: Path | None

    @property
    def chromesh(self) -> Path:
        return self.build / "bin/chromesh"

    def median(self, measure: Callable[[], float]) -> float:
        return statistics.median(measure() for _ in range(self.repeats))

    def graph(self, family: str, *sizes: int) -> Path:
        """A generated graph. The spider's partial coloring lies beside it, as .csv."""
        path = self.scratch / f"{'-'.join([family, *map(str, sizes)])}.txt"
        coloring = ["--coloring", path.with_suffix(".csv")] if family == "spider" else []
        if not path.exists():
            output_of(self.chromesh, "generate", family, *sizes, "--out", path, *coloring)
        return path

    def start(
        self, graph: Path, *options: object, under: Sequence[object] = ()
    ) -> subprocess.Popen[bytes]:
        initial = ["--initial", graph.with_suffix(".csv")] if "spider" in graph.name else []
        command = [*under, self.chromesh, "run", graph, *initial, *options, "--quiet"]
        command += ["--stats", self.scratch / "stats.json"]
        return subprocess.Popen([str(word) for word in command], stdout=subprocess.DEVNULL)

    def once(self, graph: Path, *options: object) -> Stats:
        """The stats of one run, with the wall time and peak memory of the whole command."""
        # A child of this process would start with its peak, which can be the larger.
        peak = self.scratch / "peak.txt"
        began = time.monotonic()
        process = self.start(graph, *options, under=["time", "--format=%M", "--output", peak])
        if process.wait() != 0:
            raise subprocess.CalledProcessError(process.returncode, process.args)
        stats: Stats = json.loads((self.scratch / "stats.json").read_text())
        stats["wall_seconds"] = time.monotonic() - began
        stats["peak_megabytes"] = int(peak.read_text()) * 1024 / 1e6
        return stats

    def run(self, graph: Path, *options: object) -> Stats:
        """As once(), with the median of each figure that varies."""
        runs = [self.once(graph, *options) for _ in range(self.repeats)]
        varying = ("run_seconds", "setup_seconds", "wall_seconds", "peak_megabytes")
        return runs[0] | {key: statistics.median(run[key] for run in runs) for key in varying}

    def timings(self, graph: Path, *options: object) -> list[dict[str, str]]:
        path = self.scratch / "timings.csv"
        self.once(graph, *options, "--timings", path)
        with path.open() as lines:
            return list(csv.DictReader(lines))

    def numbered_edges(self, graph: Path) -> list[tuple[int, int]]:
        """Any graph that chromesh reads, in a form that the other programs do."""
        table = output_of(
            self.chromesh, "run", graph, "--algorithm=greedy", "--mode=sim", "--quiet"
        )
        rows = list(csv.reader(table.splitlines()))[1:]
        names = sorted({name for row in rows for name in row[:2]}, key=lambda n: (len(n), n))
        numbers = {name: number for number, name in enumerate(names)}
        return [(numbers[row[0]], numbers[row[1]]) for row in rows]

    def boost_seconds(self, graph: Path) -> float:
        text = "".join(f"{u} {v}\n" for u, v in self.numbered_edges(graph))
        program = self.build / "tests/bin/bench_boost_coloring"
        return self.median(lambda: float(output_of(program, text=text)))

    def rustworkx_seconds(self, graph: Path) -> float:
        import rustworkx

        theirs = rustworkx.PyGraph()
        theirs.extend_from_edge_list(self.numbered_edges(graph))

        def color() -> float:
            began = time.perf_counter()
            rustworkx.graph_misra_gries_edge_color(theirs)
            return time.perf_counter() - began

        return self.median(color)

    def floor_once(self, *arguments: object) -> float:
        return float(output_of(self.build / "tests/bin/bench_floor", *arguments))

    def floor_seconds(self, *arguments: object) -> float:
        return self.median(lambda: self.floor_once(*arguments))

    def mpi_seconds(self, ranks: int, rounds: int) -> float:
        command = ["mpirun", "--allow-run-as-root", "--oversubscribe", "-n", str(ranks)]
        settings = {"pml": "ob1", "btl": "tcp,self", "mpi_yield_when_idle": "1"}
        settings |= {"btl_tcp_if_include": "lo", "oob_tcp_if_include": "lo"}
        for name, value in settings.items():
            command += ["--mca", name, value]
        # Debian's mpi4py belongs to Debian's Python.
        command += ["/usr/bin/python3", str(Path(__file__).with_name("mpi_ring.py")), str(rounds)]
        return self.median(lambda: float(output_of(*command, text="")))
