"""Runs the chromesh command in a scratch folder."""

import json
import os
import resource
import signal
import subprocess
import tempfile
import unittest
from pathlib import Path
from typing import Any

CHROMESH = os.environ["CHROMESH"]
ROOT = Path(__file__).resolve().parents[2]
SKIPPED = 77


class Workbench(unittest.TestCase):
    def setUp(self) -> None:
        scratch = tempfile.TemporaryDirectory(prefix="chromesh-test-")
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def save(self, name: str, content: str | bytes) -> str:
        (self.folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return name

    def load(self, name: str) -> str:
        return (self.folder / name).read_text(encoding="utf-8")

    def chromesh(
        self,
        *args: str | Path,
        status: int = 0,
        stdin: bytes = b"",
        caps: dict[int, int] | None = None,
    ) -> tuple[str, str]:
        """Returns standard output and standard error. `caps` are resource limits."""

        def apply_caps() -> None:
            signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
            for kind, value in (caps or {}).items():
                resource.setrlimit(kind, (value, value))

        done = subprocess.run(
            [CHROMESH, *args],
            cwd=self.folder,
            input=stdin,
            capture_output=True,
            timeout=300,
            preexec_fn=apply_caps,
        )
        self.assertEqual(done.returncode, status, done.stderr.decode())
        return done.stdout.decode(), done.stderr.decode()

    def refusal(self, *args: str | Path, caps: dict[int, int] | None = None) -> str:
        output, errors = self.chromesh(*args, status=2, caps=caps)
        self.assertEqual(output, "")
        return errors

    def info(self, *args: str | Path, stdin: bytes = b"") -> Any:
        return json.loads(self.chromesh("info", *args, "--json", stdin=stdin)[0])

    def color(self, *args: str | Path) -> tuple[str, str]:
        return self.chromesh("run", *args, "--mode", "sim")
