"""What the end-to-end tests share: a scratch folder, and processes that never outlive a test."""

import json
import os
import shlex
import subprocess
import tempfile
import time
import unittest
from collections.abc import Callable
from pathlib import Path
from typing import Any

SOURCE = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("CHROMESH_BUILD_DIR", SOURCE / "build"))
CHROMESH = BUILD / "bin/chromesh"
NODE = BUILD / "bin/chromesh-node"
TESTER = BUILD / "tests/bin/chromesh-tester"
CAMPUS = SOURCE / "examples/campus.yaml"
# For tests that count on particular rounds, which the default algorithm does not promise.
PROBLEM = "CAMPUS --algorithm adaptive"

# Only a bound on hangs: nothing here is timed.
PATIENCE_SECONDS = 120


def wait_until(condition: Callable[[], object]) -> None:
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError("the condition never came true")
        time.sleep(0.005)


def live_parent(pid: int) -> int | None:
    try:
        state, parent = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[:2]
    except (OSError, ValueError):
        return None
    return None if state in "ZX" else int(parent)


class Process:
    def __init__(self, words: list[str], folder: Path, log: Path, limit: str) -> None:
        self.log_path = log
        self.output_path = log.with_suffix(".out")
        if limit:
            words = ["bash", "-c", f'ulimit {limit} && exec "$@"', "bash", *words]
        with log.open("w") as stderr, self.output_path.open("w") as stdout:
            self.popen = subprocess.Popen(
                words, cwd=folder, stdin=subprocess.DEVNULL, stdout=stdout, stderr=stderr
            )

    @property
    def log(self) -> str:
        return self.log_path.read_text()

    @property
    def output(self) -> str:
        return self.output_path.read_text()

    def running(self) -> bool:
        return self.popen.poll() is None

    def await_log(self, text: str) -> None:
        wait_until(lambda: text in self.log or not self.running())
        assert text in self.log, self.log

    def children(self) -> list[int]:
        pids = (int(name) for name in os.listdir("/proc") if name.isdigit())
        return [pid for pid in pids if live_parent(pid) == self.popen.pid]

    def expect(self, status: int, *texts: str) -> "Process":
        actual = self.popen.wait(PATIENCE_SECONDS)
        assert actual == status, f"exit status {actual}, not {status}:\n{self.log}"
        assert "Sanitizer" not in self.log and "runtime error:" not in self.log, self.log
        for text in texts:
            assert text in self.log, f"no {text!r} in:\n{self.log}"
        return self

    def kill(self) -> None:
        self.popen.kill()
        self.popen.wait()


class EndToEnd(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.logs = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.started = 0

    def start(self, line: str, program: Path = CHROMESH, limit: str = "") -> Process:
        """`line` is split as a shell would; CAMPUS in it stands for the example network."""
        self.started += 1
        words = [str(CAMPUS) if word == "CAMPUS" else word for word in shlex.split(line)]
        log = self.logs / f"{self.started}.log"
        process = Process([str(program), *words], self.folder, log, limit)
        self.addCleanup(process.kill)
        return process

    def succeed(self, line: str, program: Path = CHROMESH) -> Process:
        return self.start(line, program).expect(0)

    def write(self, name: str, text: str) -> None:
        (self.folder / name).write_text(text)

    def read(self, name: str) -> str:
        return (self.folder / name).read_text()

    def stats(self, name: str = "stats.json") -> Any:
        return json.loads(self.read(name))

    def transcript_in_sim(self, problem: str) -> str:
        self.succeed(f"run {problem} --mode sim --out clean.csv --stats clean.json")
        return str(self.stats("clean.json")["transcript"])

    def start_until_round(self, line: str, number: int = 5) -> Process:
        """Returns once that round has opened, which a harmless fault makes known."""
        self.write("marker.yaml", f"events: [{{round: {number}, pause: law, for_ms: 1}}]")
        process = self.start(f"{line} --faults marker.yaml")
        process.await_log("fault: pause")
        return process
