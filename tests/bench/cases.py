"""What is measured, and against which target. Graphs are random regular unless named."""

import os
import resource
import statistics
import time
from collections.abc import Callable

from coloring import bipartite, palette, repair, rounds, sequential
from figure import Figure, Figures
from from_python import python
from lab import Lab, private_megabytes_of_children
from scale import around_sim, barrier, hosts, million_sockets, placement, speedup, ten_million
from timing import changes, virtual

SIM = "--mode=sim"
PAPER = "--algorithm=paper"
HEARTBEAT = "--algorithm=heartbeat"


def size(lab: Lab) -> Figures:
    threads = lab.run(lab.graph("regular", 1000, 3), "--mode=thread")
    yield Figure("`thread`, degree 3, n=1,000: whole command", threads["wall_seconds"], "s", 2)
    sim = lab.run(lab.graph("regular", 100_000, 3), SIM)
    yield Figure("`sim`, degree 3, n=100,000: whole command", sim["wall_seconds"], "s", 2)
    yield Figure("the same: peak memory", sim["peak_megabytes"], "MB", 300)


def paper(lab: Lab) -> Figures:
    small = [lab.graph("petersen"), lab.graph("snark", 5), *lab.public_graphs("Abilene.graphml")]
    for graph in small:
        seconds = lab.run(graph, PAPER, "--mode=process")["wall_seconds"]
        yield Figure(f"`paper`, `process`, {graph.stem}: whole command", seconds, "s", 10)
    seconds = lab.run(lab.graph("regular", 1000, 3), PAPER, SIM)["wall_seconds"]
    yield Figure("`paper`, `sim`, degree 3, n=1,000: whole command", seconds, "s", 20)


def ring(lab: Lab) -> Figures:
    # Times on sockets drift with the load on the host, so these take turns, and often.
    count = 300
    options = (HEARTBEAT, f"--rounds={count}", "--mode=process")
    turns = [
        (
            lab.once(lab.graph("cycle", 64), *options)["run_seconds"],
            lab.floor_once("ring", 64, count),
            lab.floor_once("processes", 64, count),
        )
        for _ in range(5 * lab.repeats)
    ]
    ratio = statistics.median(floor / ours for ours, floor, _ in turns)
    ours, floor, forked = (count / statistics.median(times) for times in zip(*turns))
    yield Figure("`heartbeat`, `process`, ring of 64", ours, "rounds/s")
    yield Figure("Open MPI over TCP", 200 / lab.mpi_seconds(64, 200), "rounds/s")
    yield Figure("the floor", floor, "rounds/s")
    yield Figure("the floor, with processes for its threads", forked, "rounds/s")
    yield Figure("chromesh against the floor", ratio, "×", at_least=0.6)


def quiet_round(lab: Lab) -> Figures:
    def latency_ms(tail: int) -> float:
        rows = lab.timings(lab.graph("spider", tail), "--algorithm=vizing", "--mode=pooled")
        return statistics.median(float(r["latency_ms"]) for r in rows if int(r["vertices"]) <= 2)

    # Such a round is four times as quick if its threads happen to share a core, so here all do.
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(cores)})
    try:
        turns = [(latency_ms(6), latency_ms(625)) for _ in range(5 * lab.repeats)]
    finally:
        os.sched_setaffinity(0, cores)
    small, large = (statistics.median(times) for times in zip(*turns))
    yield Figure("`pooled` on one core, a round of two vertices, n=110", small * 1000, "µs")
    yield Figure("the same at n=10,014, against that", large / small, "×", 1.5)


def million(lab: Lab) -> Figures:
    small = lab.run(lab.graph("regular", 100_000, 3), SIM)["run_seconds"]
    large = lab.run(lab.graph("regular", 1_000_000, 3), SIM)
    yield Figure("`sim`, degree 3, n=1,000,000", large["run_seconds"], "s")
    yield Figure("the same against n=100,000", large["run_seconds"] / small, "×", 15)
    yield Figure("the same: peak memory", large["peak_megabytes"], "MB", 1500)


def pooled(lab: Lab) -> Figures:
    stats = lab.run(lab.graph("regular", 100_000, 3), "--mode=pooled")
    sockets = min(16_000, resource.getrlimit(resource.RLIMIT_NOFILE)[1] - 10)
    floor = lab.floor_seconds("datagrams", sockets, stats["messages"])
    yield Figure("`pooled`, degree 3, n=100,000", stats["run_seconds"], "s")
    yield Figure(
        f"the same against the floor's {floor:.3g} s", stats["run_seconds"] / floor, "×", 3
    )


def processes(lab: Lab) -> Figures:
    graph = lab.graph("regular", 1000, 3)
    ready = lab.run(graph, "--mode=process")["setup_seconds"]
    yield Figure("`process`, degree 3, n=1,000: until round 1", ready, "s", 3)
    process = lab.start(graph, HEARTBEAT, "--rounds=1000000", "--mode=process")
    try:
        time.sleep(2 * ready + 1)
        most = max(private_megabytes_of_children(process.pid))
    finally:
        process.terminate()
        process.wait()
    yield Figure("the same: private memory of the largest daemon", most, "MB", 2)


def dense(lab: Lab) -> Figures:
    small, large = (lab.run(lab.graph("star", leaves), SIM) for leaves in (100_000, 400_000))
    yield Figure("`sim`, star of 100,000 leaves", small["run_seconds"], "s", 10)
    for key, what in (("run_seconds", "time"), ("peak_megabytes", "peak memory")):
        yield Figure(f"four times the leaves: {what}", large[key] / small[key], "×", 5)
    for graph in (lab.graph("complete", 101), lab.graph("regular", 2000, 32)):
        yield Figure(f"`sim`, {graph.stem}", lab.run(graph, SIM)["run_seconds"], "s", 10)


CASES: list[Callable[[Lab], Figures]] = [
    size,
    paper,
    rounds,
    repair,
    palette,
    bipartite,
    ring,
    quiet_round,
    sequential,
    million,
    pooled,
    processes,
    dense,
    barrier,
    hosts,
    placement,
    speedup,
    million_sockets,
    around_sim,
    ten_million,
    virtual,
    changes,
    python,
]
