"""Measures what a coordinator and its daemons cost, on loopback, for docs/deploy.md."""

import json
import os
import subprocess
import tempfile
from pathlib import Path

from deploy_case import CHROMESH, NODE, Word, call, text_of, wait_for_line

PROCESSES = 10


def finish(process: subprocess.Popen[bytes]) -> tuple[float, float]:
    """Its CPU seconds, and its peak memory in MB."""
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    assert process.returncode == 0, process.args
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024 / 1e6


def measure(folder: Path, family: list[Word], daemons: int, *options: Word) -> None:
    def start(*words: Word) -> subprocess.Popen[bytes]:
        command = [*map(str, words), "--token-file", "token"]
        with (folder / "log").open("ab") as log:
            return subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL, stderr=log)

    call(CHROMESH, "generate", *family, "--out", folder / "graph.json")
    (folder / "token").write_text(os.urandom(32).hex())
    run: list[Word] = ["graph.json", "--daemons", daemons, "--timeout", 600, *options]
    run += ["--state-dir", "state", "--stats", "stats.json", "--listen", "127.0.0.1:0"]
    coordinator = start(CHROMESH, "coordinate", *run)
    wait_for_line(folder / "log", "listening on")
    join: list[Word] = ["--coordinator", text_of(folder / "log").split()[2], "--state-dir", "state"]
    join += ["--threads", daemons // PROCESSES]
    nodes = [start(NODE, *join, "--bind", f"127.0.1.{i + 1}") for i in range(PROCESSES)]
    seconds, megabytes = finish(coordinator)
    node_seconds, node_megabytes = map(sum, zip(*map(finish, nodes)))

    stats = json.loads((folder / "stats.json").read_text())
    journal_megabytes = (folder / "state/coordinator.journal").stat().st_size / 1e6
    print(*family, f"on {daemons} daemons", *options)
    print(f"  {stats['active_rounds']} active rounds, {stats['vertex_steps']} steps")
    print(f"  coordinator: {seconds:.2f} s, {megabytes:.0f} MB, journal {journal_megabytes:.0f} MB")
    print(f"  all daemons: {node_seconds:.2f} s, {node_megabytes:.0f} MB", flush=True)


def main() -> None:
    heartbeat: list[Word] = ["--algorithm", "heartbeat", "--rounds"]
    runs: list[tuple[list[Word], int, list[Word]]] = [
        (["cycle", 1000], 10, [*heartbeat, 1]),
        (["cycle", 1000], 1000, [*heartbeat, 1]),
        (["cycle", 1000], 1000, [*heartbeat, 101]),
        (["regular", 100_000, 3], 10, []),
    ]
    for family, daemons, options in runs:
        with tempfile.TemporaryDirectory() as folder:
            measure(Path(folder), family, daemons, *options)


if __name__ == "__main__":
    main()
