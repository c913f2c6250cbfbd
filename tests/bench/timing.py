"""Virtual time against real sockets, and what changes of the topology cost."""

import json
import random
import statistics
from pathlib import Path

from figure import Figure, Figures
from lab import Lab, Stats

EUROPE = Path(__file__).resolve().parents[2] / "examples/europe.yaml"
PLANS: dict[str, Stats] = {
    "10 ms on links and on the control path": {
        "links": [{"delay_ms": 10}],
        "control": {"delay_ms": 10},
    },
    "50 ms links, 5% loss": {"links": [{"delay_ms": 50, "drop": 0.05}]},
    "20 ms links, Pareto jitter, bursts, 64 kbit/s, a slow vertex": {
        "links": [
            {"delay_ms": 20, "jitter_ms": 5, "jitter_shape": "pareto", "rate_kbit": 64},
            {"burst": {"enter": 0.01, "leave": 0.3}},
        ],
        "control": {"at": "Frankfurt"},
        "vertices": [{"vertex": "Vienna", "step_ms": 15}],
    },
}


def plan_file(lab: Lab, plan: Stats) -> Path:
    path = lab.scratch / "plan.yaml"
    path.write_text(json.dumps(plan))
    return path


def virtual(lab: Lab) -> Figures:
    for name, plan in PLANS.items():
        pairs, gaps = [], []
        for seed in range(1, lab.repeats + 1):
            faults = plan_file(lab, plan | {"seed": seed})
            options = ["--algorithm=heartbeat", "--rounds=12", "--faults", faults]
            own: list[list[float]] = []
            # A short run is easily disturbed, and cheap to repeat.
            while len(own) < 7 and sum(real for _, real in own) < 3:
                runs = [lab.once(EUROPE, *options, f"--mode={m}") for m in ("virtual", "process")]
                own.append([run["network_seconds"] for run in runs])
            gaps.append(statistics.median(abs(simulated / real - 1) for simulated, real in own))
            pairs += own
        for index, where in enumerate(("virtual", "on sockets")):
            yield Figure(f"{name}: {where}", statistics.median(p[index] for p in pairs), "s")
        yield Figure("the gap, worst seed", 100 * max(gaps), "%", 10)

    seconds = []
    for seed in range(1, lab.repeats + 1):
        faults = plan_file(lab, PLANS["50 ms links, 5% loss"] | {"seed": seed})
        graph = lab.graph("regular", 10_000, 4, seed=seed)
        seconds.append(lab.once(graph, "--mode=virtual", "--faults", faults)["wall_seconds"])
    yield Figure("10,000 vertices, 50 ms links, 5% loss: worst seed", max(seconds), "s", 30)

    for graph in lab.public_graphs("Geant2012.graphml"):
        faults = plan_file(lab, {"links": [{"delay_ms": 50}]})
        options = ["--algorithm=heartbeat", "--rounds=4000", "--faults", faults]
        run = lab.run(graph, *options, "--mode=virtual")
        pace = run["network_seconds"] / run["wall_seconds"]
        yield Figure("heartbeat on Geant2012: simulated seconds a second", pace, "", None, 100)


def rewirings(graph: Path, count: int, seed: int) -> list[Stats]:
    """Two links go, and their ends are joined the other way: the hardest case, as all are full."""
    edges = [line.split() for line in graph.read_text().splitlines() if line[0] != "#"]
    present = {frozenset(edge) for edge in edges}
    dice = random.Random(seed)
    events: list[Stats] = []
    while len(events) < count:
        i, j = dice.sample(range(len(edges)), 2)
        (a, b), (c, d) = edges[i], edges[j]
        if len({a, b, c, d}) < 4 or {frozenset((a, c)), frozenset((b, d))} & present:
            continue
        events += [{"link_down": edges[i]}, {"link_down": edges[j]}]
        edges[i], edges[j] = [a, c], [b, d]
        events += [{"link_up": edges[i]}, {"link_up": edges[j]}]
        present ^= {frozenset(edge) for edge in ((a, b), (c, d), (a, c), (b, d))}
    return [event | {"round": 10_000 * (1 + place)} for place, event in enumerate(events)]


def changes(lab: Lab) -> Figures:
    for vertices in (2000, 200_000):
        repairs: list[Stats] = []
        seconds = []
        for seed in range(1, lab.repeats + 1):
            graph = lab.graph("regular", vertices, 4, seed=seed)
            faults = plan_file(lab, {"events": rewirings(graph, 10_000, seed)})
            run = lab.once(graph, "--mode=sim", "--threads=1", "--faults", faults)
            repairs += [change for change in run["changes"] if change["kind"] == "link_up"]
            seconds.append(run["stages"]["repair"]["seconds"] / len(run["changes"]))
        yield Figure(f"n={vertices:,}: time for a change", statistics.median(seconds) * 1e6, "µs")
        for field in ("messages", "repair_rounds", "recolored_edges", "reach"):
            values = sorted(repair[field] for repair in repairs)
            for name, share in (("median", 0.5), ("90%", 0.9), ("99%", 0.99)):
                yield Figure(f"{field} for a new link, {name}", values[int(share * len(values))])
            yield Figure("the most", values[-1], "", 300 if field == "messages" else None)
