"""What the Python package adds to the command."""

import os
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

from figure import Figure, Figures
from lab import Lab

ROOT = Path(__file__).resolve().parents[2]
SEEDS = 1, 2, 3


def seconds(work: Callable[[], object]) -> float:
    began = time.perf_counter()
    result = work()
    taken = time.perf_counter() - began
    del result  # Freeing it is the caller's time, whenever that is.
    return taken


def python(lab: Lab) -> Figures:
    sys.path.insert(0, str(ROOT / "python"))
    import networkx

    import chromesh

    chromesh.__path__.append(str(lab.build / "python"))

    def color(graph: object) -> float:
        return seconds(lambda: chromesh.edge_color(graph, executable=lab.chromesh))

    petersen = networkx.petersen_graph()
    quick = statistics.median(color(petersen) for _ in range(10 * lab.repeats))
    yield Figure("`edge_color` on the Petersen graph", 1000 * quick, "ms", at_most=50)

    def ratio_and_seconds(kind: type, seed: int) -> tuple[float, float]:
        file = lab.graph("regular", 100_000, 8, seed=seed)
        command: list[str | Path] = [lab.chromesh, "run", file, "--mode=sim", "--quiet"]
        command += ["--out", lab.scratch / "colors.csv"]
        large = networkx.read_edgelist(file, nodetype=kind)
        # By turns, so that the two of a pair meet the same load.
        pairs = [
            (color(large), seconds(lambda: subprocess.run(command, check=True)))
            for _ in range(8 * lab.repeats + 1)
        ]
        ratio = statistics.median(ours / theirs for ours, theirs in pairs)
        return ratio, statistics.median(ours for ours, _ in pairs)

    for kind, nodes in (int, "integers"), (str, "strings"):
        ratio, taken = max(ratio_and_seconds(kind, seed) for seed in SEEDS)
        what = f"`edge_color` on a networkx graph of 400,000 edges between {nodes}"
        yield Figure(what + ", worst seed", taken, "s")
        yield Figure("the same, over the command's time on its edge list", ratio, "×", at_most=2)

    os.environ["PYTHONPATH"] = str(ROOT / "python")
    luby = ROOT / "examples/independent_set/luby.py"

    def steps_a_second(seed: int) -> float:
        cubic = lab.graph("regular", 20_000, 3, seed=seed)
        stats = chromesh.run(cubic, program=luby, report=False, executable=lab.chromesh).stats
        return float(stats["vertex_steps"] / stats["run_seconds"])

    what = "steps a second of the Luby example, degree 3, n=20,000, worst seed"
    slowest = min(lab.median(partial(steps_a_second, seed)) for seed in SEEDS)
    yield Figure(what, slowest, at_least=30_000)
