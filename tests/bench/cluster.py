"""Runs `chromesh coordinate` and its daemons on loopback, and watches what each of them costs."""

import json
import os
import re
import signal
import subprocess
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import astuple, dataclass, field
from pathlib import Path

from lab import Lab, output_of


@dataclass
class RoundCosts:
    coordinator: float
    """CPU seconds, as for the daemons together."""
    daemons: float
    control_bytes: float
    journal_bytes: float


def cpu_seconds(pid: int) -> float:
    threads = Path(f"/proc/{pid}/task").glob("*/schedstat")
    return sum(int(thread.read_text().split()[0]) for thread in threads) / 1e9


def count_records(journal: bytes) -> int:
    """Each has its length, a checksum and its body."""
    count = start = 0
    while start < len(journal):
        start += 12 + int.from_bytes(journal[start : start + 4], "little")
        count += 1
    return count


@dataclass
class Cluster:
    lab: Lab
    graph: Path
    daemons: int
    processes: int | None = None
    """Among which the daemons are threads. By default each has its own."""
    pinned: bool = False
    peak_bytes: list[int] = field(default_factory=list)
    """Of the processes of the last call of seconds(), the coordinator first."""

    def seconds(self, *options: object) -> float:
        """What the rounds of a run take."""
        with tempfile.TemporaryDirectory(dir=self.lab.scratch) as name:
            with self._running(Path(name), *options, weighed=True):
                pass
            peaks = sorted(Path(name).glob("peak-*"))
            self.peak_bytes = [int(peak.read_text()) * 1024 for peak in peaks]
            return float(json.loads(Path(name, "stats.json").read_text())["run_seconds"])

    def heartbeat(self, rounds: int, *options: object) -> RoundCosts:
        """The mean of so many rounds in the midst of a run, which its journal is watched for."""
        margin = 3
        options += ("--algorithm=heartbeat", f"--rounds={rounds + 4 * margin + rounds // 4}")
        with tempfile.TemporaryDirectory(dir=self.lab.scratch) as name:
            journal = Path(name, "coordinator.journal")
            with self._running(Path(name), *options, "--state-dir=.") as (address, pids):

                def after(count: int) -> tuple[float, ...]:
                    for _ in range(count):
                        size = journal.stat().st_size
                        while journal.stat().st_size == size:
                            ended = os.WEXITED | os.WNOHANG | os.WNOWAIT
                            assert not os.waitid(os.P_PID, pids[0], ended), "the run is over"
                            time.sleep(0.002)
                    size = journal.stat().st_size
                    coordinator, *daemons = map(cpu_seconds, pids)
                    sockets = output_of("ss", "-tinH", "state", "established", "src", address)
                    traffic = sum(map(int, re.findall(r"bytes_(?:sent|received):(\d+)", sockets)))
                    return astuple(RoundCosts(coordinator, sum(daemons), traffic, size))

                first, last = after(margin), after(rounds)
            closed = count_records(journal.read_bytes()[int(first[-1]) : int(last[-1])])
            return RoundCosts(*((end - start) / closed for start, end in zip(first, last)))

    @contextmanager
    def _running(
        self, folder: Path, *options: object, weighed: bool = False
    ) -> Iterator[tuple[str, list[int]]]:
        started: list[subprocess.Popen[bytes]] = []

        def start(*words: object, core: int | None = None) -> None:
            if core is not None:
                words = ("taskset", "--cpu-list", core, *words)
            if weighed:
                words = ("time", "--format=%M", f"--output=peak-{len(started):04}", *words)
            command = [*map(str, words), "--token-file=token"]
            with (folder / "log").open("ab") as log:
                started.append(subprocess.Popen(command, cwd=folder, stderr=log, process_group=0))

        (folder / "token").write_text(os.urandom(32).hex())
        options += ("--timeout=600", "--stats=stats.json", "--out=out.csv", "--listen=127.0.0.1:0")
        try:
            start(
                self.lab.chromesh, "coordinate", self.graph, f"--daemons={self.daemons}", *options
            )
            while not (heard := re.search(r"listening on (\S+)\n", (folder / "log").read_text())):
                assert started[0].poll() is None, (folder / "log").read_text()
                time.sleep(0.01)
            processes = self.processes or self.daemons
            node = [self.lab.chromesh.with_name("chromesh-node"), f"--coordinator={heard[1]}"]
            node += [f"--threads={self.daemons // processes}"]
            for index in range(processes):
                core = sorted(os.sched_getaffinity(0))[index] if self.pinned else None
                start(*node, f"--bind=127.0.1.{index + 1}", core=core)
            yield heard[1], [process.pid for process in started]
            for process in started:
                assert process.wait() == 0, (folder / "log").read_text()[-2000:]
        finally:
            for process in started:
                if process.poll() is None:
                    os.killpg(process.pid, signal.SIGKILL)
