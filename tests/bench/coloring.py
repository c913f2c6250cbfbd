"""The default algorithm's rounds, messages and speed. Each figure is the worst of five seeds."""

import random
import statistics
from collections.abc import Iterator
from pathlib import Path

from figure import Figure, Figures
from lab import Lab, Stats

SIM = "--mode=sim"
SEEDS = range(1, 6)

# The graph, the most rounds, and the most times the table's seconds that `sim` may take.
GRAPHS: list[tuple[str, tuple[int, ...], int, int | None]] = [
    ("regular", (100_000, 3), 100, None),
    ("regular", (100_000, 8), 200, 6),
    ("regular", (10_000, 32), 450, 15),
    ("regular", (5000, 64), 600, 15),
    ("regular", (2000, 256), 1600, 15),
    ("complete", (400,), 2000, None),
    ("complete", (401,), 10_000, None),
]


def instances(lab: Lab, family: str, sizes: tuple[int, ...]) -> list[Path]:
    """IDs do not change a complete graph, so there is only one."""
    return [lab.graph(family, *sizes, seed=s) for s in (SEEDS if family == "regular" else [1])]


def with_five_ids(lab: Lab, graph: Path, *options: object) -> list[Stats]:
    return [lab.once(graph, SIM, "--id-seed", seed, *options) for seed in SEEDS]


def rounds(lab: Lab) -> Figures:
    for family, sizes, most_rounds, _ in GRAPHS:
        graphs = instances(lab, family, sizes)
        runs = [lab.once(graph, SIM) for graph in graphs]
        yield Figure(graphs[0].stem, max(run["rounds"] for run in runs), "rounds", most_rounds)
        per_edge = max(run["messages"] / run["edges"] for run in runs)
        yield Figure("the same: messages for each edge", per_edge, at_most=8)
        longest = max(run["chains"]["longest_chain"] for run in runs)
        yield Figure("the same: the longest chain", longest, "edges")
        narrow = max(lab.once(graph, SIM, "--bandwidth=16")["rounds"] for graph in graphs)
        yield Figure("the same with a cap of 16 bits", narrow, "rounds")
        older = lab.once(graphs[0], SIM, "--algorithm=adaptive")["rounds"]
        yield Figure("the same by `adaptive`, first seed", older, "rounds")
    for family in ("trap", "spider"):
        runs = [
            run
            for tail in (10, 1000, 10_000)
            for run in with_five_ids(lab, lab.graph(family, tail))
        ]
        most = max(run["rounds"] for run in runs)
        yield Figure(f"{family}, tails of 10 to 10,000", most, "rounds", 200)


def rewirings(lab: Lab, degree: int, seed: int) -> Iterator[Path]:
    """A colored graph as it is, and then with two edges removed and a new one between them."""
    rows = lab.coloring(lab.graph("regular", 10_000, degree, seed=seed))
    edges = {frozenset(row[:2]) for row in rows}
    draw = random.Random(seed)

    def save(kept: list[list[str]]) -> Path:
        graph = lab.save("repair", ((u, v) for u, v, _ in kept))
        lines = (",".join(row) + "\n" for row in [["source", "target", "color"], *kept])
        graph.with_suffix(".csv").write_text("".join(lines))
        return graph

    yield save(rows)
    for _ in range(20):
        first, second = draw.sample(rows, 2)
        if first[0] != second[0] and frozenset((first[0], second[0])) not in edges:
            kept = [row for row in rows if row not in (first, second)]
            yield save([*kept, [first[0], second[0], ""]])


def repair(lab: Lab) -> Figures:
    for degree in (3, 8):
        runs = [[lab.once(graph, SIM) for graph in rewirings(lab, degree, s)] for s in SEEDS]
        what = f"repair at degree {degree}, n=10,000"
        yield Figure(f"{what}: no edge", max(run[0]["messages"] for run in runs), "messages", 0)
        repairs = [stats for run in runs for stats in run[1:]]
        messages = [stats["messages"] for stats in repairs]
        yield Figure(f"one edge, the worst of {len(repairs)}", max(messages), "messages", 200)
        yield Figure("the same: the median", statistics.median(messages), "messages")
        yield Figure("the same: recolored", max(s["recolored_edges"] for s in repairs), "edges")


def palette(lab: Lab) -> Figures:
    for colors in (65, 66, 68, 72, 96, 128):
        graphs = instances(lab, "regular", (5000, 64))
        most = max(lab.once(graph, SIM, "--colors", colors)["rounds"] for graph in graphs)
        yield Figure(f"degree 64, n=5,000, {colors} colors", most, "rounds")


def bipartite(lab: Lab) -> Figures:
    switch = lab.save("K64,64", ((u, 64 + v) for u in range(64) for v in range(64)))
    for graph, degree in (
        (switch, 64),
        (lab.graph("torus", 100, 100), 4),
        (lab.graph("fat-tree", 48), 48),
        (lab.graph("heavy-hex", 21), 3),
    ):
        runs = with_five_ids(lab, graph, "--colors", degree)
        seconds = max(run["wall_seconds"] for run in runs)
        yield Figure(f"Δ colors, {graph.stem}: whole command", seconds, "s", 5)
        yield Figure("the same", max(run["rounds"] for run in runs), "rounds")


def by_turns(lab: Lab, graph: Path, far_behind: dict[str, float]) -> list[dict[str, float]]:
    """The seconds of `sim` and of its peers, one after another, several times. A peer that takes
    twenty times as long is noted as far behind, and is not waited for again."""
    peers = lab.peers(graph)
    turns: list[dict[str, float]] = []
    for _ in range(lab.repeats):
        stats = lab.once(graph, SIM)
        turn = {"sim": stats["run_seconds"], "whole": stats["wall_seconds"]}
        for name, seconds in peers.items():
            turn[name] = far_behind.get(name) or seconds()
            if turn[name] > 20 * turn["sim"]:
                far_behind[name] = turn[name]
        turns.append(turn | {"alone": lab.once(graph, SIM, "--threads=1")["run_seconds"]})
    return turns


def sequential(lab: Lab) -> Figures:
    rows = [(instances(lab, family, sizes), most) for family, sizes, _, most in GRAPHS]
    hubs = lab.public_graphs("as20000102.txt", "facebook_combined.txt")
    rows += [([graph], None) for graph in [lab.graph("preferential", 20_000, 3), *hubs]]
    for graphs, most in rows:
        far_behind: dict[str, float] = {}
        seeds = [by_turns(lab, graph, far_behind) for graph in graphs]
        seconds = {
            name: statistics.median(turn[name] for turns in seeds for turn in turns)
            for name in seeds[0][0]
        }
        yield Figure(f"`sim`, {graphs[0].stem}", seconds["sim"], "s")
        yield Figure("the same on one thread", seconds["alone"], "s")
        yield Figure("the same: whole command", seconds["whole"], "s")
        for peer, limit in (("table", most), ("Boost.Graph", 1), ("rustworkx", 1)):
            ratio = max(statistics.median(t["sim"] / t[peer] for t in turns) for turns in seeds)
            yield Figure(f"against {peer}'s {seconds[peer]:.3g} s", ratio, "×", limit)
