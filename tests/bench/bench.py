"""Measures chromesh beside other programs, and prints a Markdown table of medians and targets."""

import argparse
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from cases import CASES
from figure import Figure
from lab import Lab
from plot import plot


def amount(value: float, unit: str) -> str:
    digits = f"{value:,.0f}" if value >= 100 else f"{value:.3g}"
    return digits + (unit if unit == "×" else f" {unit}").rstrip()


def row(figure: Figure) -> str:
    target, met = "", True
    if figure.at_most is not None:
        target, met = f"≤ {amount(figure.at_most, figure.unit)}", figure.value <= figure.at_most
    if figure.at_least is not None:
        target, met = f"≥ {amount(figure.at_least, figure.unit)}", figure.value >= figure.at_least
    verdict = "" if met else ", **missed**"
    return f"| {figure.what} | {amount(figure.value, figure.unit)} | {target}{verdict} |"


def leave_the_firewall() -> None:
    """Starts over in a network namespace, if it may. A firewall tracks every link as a flow, which
    costs time, and repeated large runs fill its table."""
    if os.environ.get("CHROMESH_BENCH_NAMESPACE"):
        return
    unshare = ["unshare", "--net"] + ([] if os.geteuid() == 0 else ["--map-root-user"])
    command = [*unshare, "sh", "-c", 'PATH=$PATH:/sbin ip link set lo up && exec "$@"', "sh"]
    if subprocess.run([*command, "true"], check=False).returncode == 0:
        os.environ["CHROMESH_BENCH_NAMESPACE"] = "yes"
        os.execvp(command[0], [*command, sys.executable, *sys.argv])


def main() -> None:
    cases = {case.__name__: case for case in CASES}
    parser = argparse.ArgumentParser(prog="./dev bench", description=__doc__)
    parser.add_argument("cases", nargs="*", help=f"of {', '.join(cases)}; the default is all")
    parser.add_argument("--build", type=Path, required=True, help=argparse.SUPPRESS)
    parser.add_argument("--repeats", type=int, default=3, help="runs for each median")
    parser.add_argument(
        "--graphs",
        type=Path,
        help="a folder with Abilene.graphml from the Internet Topology Zoo, and as20000102.txt and "
        "facebook_combined.txt from SNAP; without it their rows are left out",
    )
    parser.add_argument("--plot", type=Path, help="instead, draw the growth with n to this file")
    arguments = parser.parse_args()
    if unknown := set(arguments.cases) - set(cases):
        parser.error(f"no such case: {', '.join(sorted(unknown))}")

    leave_the_firewall()
    with tempfile.TemporaryDirectory() as scratch:
        lab = Lab(arguments.build, Path(scratch), arguments.repeats, arguments.graphs)
        if arguments.plot:
            return plot(lab, arguments.plot)
        print("| What | Measured | Target |\n|---|---|---|")
        for name in arguments.cases or cases:
            for figure in cases[name](lab):
                print(row(figure))
                sys.stdout.flush()


if __name__ == "__main__":
    main()
