"""Runs chromesh and the programs that it is compared with, and takes medians."""

import csv
import json
import statistics
import subprocess
import time
from collections.abc import Callable, Iterable, Sequence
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

    def public_graphs(self, *names: str) -> list[Path]:
        return [self.corpus / name for name in names] if self.corpus else []

    def median(self, measure: Callable[[], float]) -> float:
        return statistics.median(measure() for _ in range(self.repeats))

    def graph(self, family: str, *sizes: int, seed: int = 1) -> Path:
        """A generated graph. If it comes with a partial coloring, that lies beside it as .csv."""
        name = "-".join([family, *map(str, sizes)]) + (f"-seed{seed}" if seed != 1 else "")
        path = self.scratch / f"{name}.txt"
        options: list[object] = ["--seed", seed] if seed != 1 else []
        if family in ("spider", "trap"):
            options += ["--coloring", path.with_suffix(".csv")]
        if not path.exists():
            output_of(self.chromesh, "generate", family, *sizes, "--out", path, *options)
        return path

    def save(self, name: str, edges: Iterable[tuple[object, object]]) -> Path:
        path = self.scratch / f"{name}.txt"
        path.write_text("".join(f"{u} {v}\n" for u, v in edges))
        return path

    def plain(self, graph: Path) -> Path:
        """A copy without the comment on its first line, which other programs cannot read."""
        path = graph.with_suffix(".edges")
        path.write_text(graph.read_text().partition("\n")[2])
        return path

    def table_command(self, graph: Path) -> float:
        """The wall time of the table's program: it reads the file, colors thrice and verifies."""
        began = time.monotonic()
        with graph.open() as edges:
            command = self.build / "tests/bin/bench_table_coloring"
            subprocess.run([command], stdin=edges, stdout=subprocess.DEVNULL, check=True)
        return time.monotonic() - began

    def coloring(self, graph: Path, *options: str) -> list[list[str]]:
        """The rows of the coloring: two ends and a color."""
        table = output_of(self.chromesh, "run", graph, *options, "--mode=sim", "--quiet")
        return list(csv.reader(table.splitlines()))[1:]

    def start(
        self, graph: Path, *options: object, under: Sequence[object] = ()
    ) -> subprocess.Popen[bytes]:
        beside = self.scratch / f"{graph.stem}.csv"
        initial = ["--initial", beside] if beside.exists() else []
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

    def peers(self, graph: Path) -> dict[str, Callable[[], float]]:
        """For each sequential program, what times one coloring of a graph that it has in memory."""
        import rustworkx

        rows = self.coloring(graph, "--algorithm=greedy")
        names = sorted({name for row in rows for name in row[:2]}, key=lambda n: (len(n), n))
        numbers = {name: number for number, name in enumerate(names)}
        edges = [(numbers[row[0]], numbers[row[1]]) for row in rows]
        text = "".join(f"{u} {v}\n" for u, v in edges)
        theirs = rustworkx.PyGraph()
        theirs.extend_from_edge_list(edges)

        def program(name: str) -> Callable[[], float]:
            return lambda: float(output_of(self.build / f"tests/bin/bench_{name}", text=text))

        def misra_gries() -> float:
            began = time.perf_counter()
            rustworkx.graph_misra_gries_edge_color(theirs)
            return time.perf_counter() - began

        return {
            "table": program("table_coloring"),
            "Boost.Graph": program("boost_coloring"),
            "rustworkx": misra_gries,
        }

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
