"""Runs clang-tidy on C++ sources, many at a time.

clang-tidy spends most of its time walking the system headers, once for each file. So the sources
of one target are checked together, as one translation unit. A source whose private names clash
with another's is set aside for a later batch.
"""

import argparse
import json
import re
import subprocess
import sys
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

LARGEST_BATCH = 24
PARSE_ONLY = "--checks=-*,bugprone-terminating-continue"


def tidy(build: Path, batch: list[Path], *options: str) -> subprocess.CompletedProcess[str]:
    included = [f"--extra-arg=-include{source}" for source in batch[:-1]]
    command = ["clang-tidy-19", "-p", str(build), "--quiet", *options, *included, str(batch[-1])]
    return subprocess.run(command, capture_output=True, text=True, check=False)


def set_aside(build: Path, batch: list[Path]) -> list[Path]:
    """The sources to take out of the batch so that the rest may compile as one."""
    if len(batch) == 1:
        return []
    report = tidy(build, batch, PARSE_ONLY, "--extra-arg=-ferror-limit=0").stdout
    named = re.findall(r"^(.+?):\d+:\d+: error: .*\[clang-diagnostic-", report, re.MULTILINE)
    if not named:
        return []
    culprits = {Path(name).resolve() for name in named}
    return [source for source in batch[1:] if source in culprits] or batch[len(batch) // 2 :]


def check(build: Path, sources: list[Path]) -> bool:
    batch, later = sources, list[Path]()
    while clashing := set_aside(build, batch):
        batch = [source for source in batch if source not in clashing]
        later += clashing
    result = tidy(build, batch)
    if result.returncode != 0:
        print(result.stdout, result.stderr, sep="", end="", flush=True)
    rest_is_clean = not later or check(build, later)
    return result.returncode == 0 and rest_is_clean


def batches(build: Path, sources: list[Path]) -> list[list[Path]]:
    """Groups the sources that are compiled with the same flags and linted by the same rules."""
    commands = json.loads((build / "compile_commands.json").read_text())
    flags = {Path(entry["file"]).resolve(): entry["command"].split(" -o ")[0] for entry in commands}
    groups: dict[tuple[str, bool], list[Path]] = defaultdict(list)
    for source in sorted(source.resolve() for source in sources):
        groups[flags.get(source, str(source)), "tests" in source.parts].append(source)
    return [
        group[start : start + LARGEST_BATCH]
        for group in sorted(groups.values(), key=len, reverse=True)
        for start in range(0, len(group), LARGEST_BATCH)
    ]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, required=True)
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("sources", type=Path, nargs="+")
    arguments = parser.parse_args()
    build: Path = arguments.build
    with ThreadPoolExecutor(arguments.jobs) as pool:
        results = list(pool.map(lambda each: check(build, each), batches(build, arguments.sources)))
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
