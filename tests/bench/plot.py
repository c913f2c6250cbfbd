"""Draws rounds and the longest chain against n, on random cubic graphs, the spider and the trap."""

from pathlib import Path

from lab import Lab

SIZES = [300, 1000, 3000, 10_000, 30_000, 100_000]
STYLES = {"branching": "o-", "adaptive": "s--", "vizing": "^:"}


def plot(lab: Lab, path: Path) -> None:
    import matplotlib
    from matplotlib.figure import Figure

    families = {
        "Random, degree 3": [lab.graph("regular", n, 3) for n in SIZES],
        "Spider": [lab.graph("spider", n // 16) for n in SIZES],
        "Trap": [lab.graph("trap", n // 8) for n in SIZES],
    }
    figure = Figure(figsize=(10, 6), layout="constrained")
    panels = figure.subplots(2, 3, sharex=True, sharey="row", squeeze=False)
    for column, (title, graphs) in enumerate(families.items()):
        for algorithm, style in STYLES.items():
            runs = [lab.once(graph, "--mode=sim", "--algorithm", algorithm) for graph in graphs]
            sizes = [run["vertices"] for run in runs]
            longest = [max(1, run["chains"]["longest_chain"]) for run in runs]
            panels[0, column].loglog(sizes, [run["rounds"] for run in runs], style, label=algorithm)
            panels[1, column].loglog(sizes, longest, style)
        panels[0, column].set_title(title)
        panels[1, column].set_xlabel("vertices")
    panels[0, 0].set_ylabel("rounds")
    panels[1, 0].set_ylabel("edges in the longest chain")
    panels[0, 0].legend()
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "chromesh"}):
        figure.savefig(path, metadata={"Date": None, "Creator": None})
