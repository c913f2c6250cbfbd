"""How the coordinator's costs grow, what a second daemon gains, and the largest runs."""

import statistics

from cluster import Cluster, RoundCosts
from figure import Figure, Figures
from lab import Lab


def barrier(lab: Lab) -> Figures:
    def costs(vertices: int, rounds: int, *options: object) -> RoundCosts:
        return Cluster(lab, lab.graph("regular", vertices, 3), 4).heartbeat(rounds, *options)

    pairs = [(costs(1200, 200), costs(12_000, 30)) for _ in range(lab.repeats)]
    lead = statistics.median(large.daemons / large.coordinator for _, large in pairs)
    yield Figure(
        "4 daemons of 3,000 vertices: their CPU over the coordinator's", lead, "×", None, 300
    )
    for field, what, scale, unit in [
        ("coordinator", "the coordinator's CPU", 1e6, "µs"),
        ("control_bytes", "control traffic", 1, "bytes"),
        ("journal_bytes", "the coordinator's journal", 1, "bytes"),
    ]:
        values = [(getattr(small, field), getattr(large, field)) for small, large in pairs]
        yield Figure(f"{what} for a round", statistics.median(v for _, v in values) * scale, unit)
        growth = statistics.median(large / small for small, large in values)
        yield Figure("the same against a tenth of the vertices", growth, "×", 1.5)

    plan = lab.scratch / "loss.yaml"
    leads = []
    for seed in range(1, lab.repeats + 1):
        plan.write_text(f"seed: {seed}\nlinks:\n  - {{drop: 0.05}}\n")
        lossy = costs(12_000, 15, "--faults", plan)
        leads.append(lossy.daemons / lossy.coordinator)
    yield Figure(
        "their CPU over the coordinator's at 5% loss, worst seed", min(leads), "×", None, 50
    )


def hosts(lab: Lab) -> Figures:
    for graph in (lab.graph("torus", 120, 100), lab.graph("regular", 12_000, 3)):
        for daemons in (10, 100, 1000):
            cluster = Cluster(lab, graph, daemons, processes=10)
            costs = [cluster.heartbeat(8) for _ in range(lab.repeats)]
            where = f"{graph.stem} on {daemons} daemons"
            seconds = statistics.median(each.coordinator for each in costs)
            yield Figure(f"{where}: the coordinator's CPU for a round", seconds * 1e3, "ms")
            yield Figure("the daemons'", statistics.median(c.daemons for c in costs) * 1e3, "ms")
            yield Figure("control traffic", costs[0].control_bytes / 1e3, "kB")
            yield Figure("the coordinator's journal", costs[0].journal_bytes / 1e3, "kB")


def placement(lab: Lab) -> Figures:
    graphs = [lab.graph("grid", 100, 100), *lab.public_graphs("as20000102.txt")]
    for graph in [*graphs, lab.graph("fat-tree", 24)]:
        for daemons in (2, 10, 100, 1000):
            options = ("--algorithm=heartbeat", "--rounds=1", f"--daemons={daemons}")
            cut = lab.once(graph, *options)["cut_edges"]
            yield Figure(f"{graph.stem} on {daemons} daemons: cut edges", cut)


def speedup(lab: Lab) -> Figures:
    for graph, options in [
        (lab.graph("torus", 120, 120), ["--algorithm=heartbeat", "--rounds=10"]),
        (lab.graph("regular", 15_000, 8), []),
    ]:
        turns = [
            [Cluster(lab, graph, daemons, pinned=True).seconds(*options) for daemons in (1, 2)]
            for _ in range(lab.repeats)
        ]
        one = statistics.median(one for one, _ in turns)
        yield Figure(" ".join([graph.stem, *options]) + ": one daemon on one core", one, "s")
        gain = statistics.median(one / two for one, two in turns)
        yield Figure("two on two cores: speed-up", gain, "×")


def million_sockets(lab: Lab) -> Figures:
    vertices = 1_000_000
    cluster = Cluster(lab, lab.graph("regular", vertices, 3), 64)
    seconds = cluster.seconds()
    yield Figure("`coordinate`, degree 3, n=1,000,000 on 64 daemons: the rounds", seconds, "s")
    coordinator, *daemons = cluster.peak_bytes
    yield Figure("peak memory for a vertex: daemons", sum(daemons) / vertices, "bytes", 3000)
    yield Figure("the coordinator", coordinator / vertices, "bytes", 300)


def around_sim(lab: Lab) -> Figures:
    graph = lab.plain(lab.graph("regular", 1_000_000, 3))
    turns = [(lab.once(graph, "--mode=sim"), lab.table_command(graph)) for _ in range(lab.repeats)]
    around = [(stats["wall_seconds"] - stats["run_seconds"], peer) for stats, peer in turns]
    seconds = statistics.median(ours for ours, _ in around)
    yield Figure("`sim`, n=1,000,000: reading, setup, verifying and writing", seconds, "s")
    ratio = statistics.median(ours / peer for ours, peer in around)
    yield Figure("the same against the table's whole command", ratio, "×", 0.75)


def ten_million(lab: Lab) -> Figures:
    graphs = [lab.graph("regular", vertices, 3) for vertices in (10**6, 10**7)]
    turns = [[lab.once(graph, "--mode=sim") for graph in graphs] for _ in range(lab.repeats)]
    seconds = statistics.median(large["wall_seconds"] for _, large in turns)
    yield Figure("`sim`, n=10,000,000: whole command", seconds, "s")
    ratio = statistics.median(
        large["wall_seconds"] / small["wall_seconds"] for small, large in turns
    )
    yield Figure("the same against n=1,000,000", ratio, "×", 12)
    yield Figure("peak memory", max(large["peak_megabytes"] for _, large in turns), "MB", 6000)
