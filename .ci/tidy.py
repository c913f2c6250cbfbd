"""Runs clang-tidy on the translation units that hold the given C++ sources."""

import argparse
import json
import re
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

CONFIG = Path(__file__).resolve().parents[1] / ".clang-tidy"


def sources_of(unit: Path) -> set[Path]:
    """CMake unites the sources of a folder in a file that includes them."""
    if unit.parent.name != "Unity":
        return {unit.resolve()}
    return {Path(name).resolve() for name in re.findall(r'#include "(.+)"', unit.read_text())}


def tidy(build: Path, unit: Path) -> list[str]:
    return ["clang-tidy-19", "-p", str(build), f"--config-file={CONFIG}", "--quiet", str(unit)]


def passes(command: list[str]) -> bool:
    result = subprocess.run(command, capture_output=True, text=True, check=False)
    if result.returncode != 0:
        print(result.stdout, result.stderr, sep="", end="", flush=True)
    return result.returncode == 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, required=True)
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("--alone", action="store_true", help="also check that each compiles alone")
    parser.add_argument("sources", type=Path, nargs="+")
    arguments = parser.parse_args()
    wanted = {source.resolve() for source in arguments.sources}

    commands = json.loads((arguments.build / "compile_commands.json").read_text())
    units = {Path(entry["file"]).resolve(): sources_of(Path(entry["file"])) for entry in commands}
    if strays := wanted.difference(*units.values()):
        parser.error(f"no target builds {', '.join(map(str, sorted(strays)))}")
    # A source that is part of a larger unit also has a command of its own.
    united = set().union(*(sources for unit, sources in units.items() if unit not in sources))
    chosen = [unit for unit, sources in units.items() if sources & wanted and unit not in united]
    chosen.sort(key=lambda unit: len(units[unit]), reverse=True)
    checks = [tidy(arguments.build, unit) for unit in chosen]
    for entry in commands:
        if arguments.alone and Path(entry["file"]).resolve() in wanted & united:
            checks.append([*shlex.split(entry["command"]), "-fsyntax-only", "-O0"])
    with ThreadPoolExecutor(arguments.jobs) as pool:
        results = list(pool.map(passes, checks))
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
