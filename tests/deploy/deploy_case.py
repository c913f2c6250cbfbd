"""What the deployment tests share: a scratch folder, the command, and the simulator's answer."""

import json
import os
import shutil
import subprocess
import tempfile
import time
import unittest
from collections.abc import Callable
from pathlib import Path
from typing import Any
from unittest import mock

SOURCE = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("CHROMESH_BUILD", SOURCE / "build"))
CHROMESH = BUILD / "bin/chromesh"
NODE = BUILD / "bin/chromesh-node"
TOOLS = BUILD / "deploy-venv/bin"
CAMPUS = SOURCE / "examples/campus.yaml"

# Only a test that is failing waits this long.
PATIENCE_SECONDS = 300

# Each would do harm if a shell, Compose, YAML, a template or a spreadsheet took it for more.
HOSTILE_NAMES = [
    "$(touch owned)",
    "`touch owned`",
    "'; touch owned; '",
    '"${HOME}"',
    "line\n#SBATCH --wrap=owned",
    "key: [value, *alias]",
    "@token@",
    "=owned()",
    "--help",
    "../../owned",
    "Zürich 東京",
]

Word = str | Path | int

# For tests that count on what happens in a certain round.
ADAPTIVE: list[Word] = ["--algorithm", "adaptive"]

OUTPUTS: list[Word] = ["--report", "run.html", "--trace", "run.trace", "--chains", "chains.jsonl"]
STAMP = r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z "


def call(*words: Word, status: int | None = 0, **options: Any) -> subprocess.CompletedProcess[str]:
    """Runs a command, which must exit with `status` unless that is None."""
    command = [str(word) for word in words]
    if "input" not in options:
        options["stdin"] = subprocess.DEVNULL
    result = subprocess.run(
        command, capture_output=True, text=True, timeout=PATIENCE_SECONDS, check=False, **options
    )
    if status is not None and result.returncode != status:
        raise AssertionError(
            f"{command} exited with {result.returncode}, not {status}:\n"
            + result.stdout
            + result.stderr
        )
    return result


def wait_until(condition: Callable[[], object], what: str) -> None:
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not condition():
        if time.monotonic() > deadline:
            raise AssertionError(f"gave up waiting for {what}")
        time.sleep(0.05)


def text_of(path: Path) -> str:
    return path.read_text() if path.exists() else ""


def wait_for_line(log: Path, text: str, times: int = 1) -> None:
    try:
        wait_until(lambda: text_of(log).count(text) >= times, repr(text))
    except AssertionError as error:
        raise AssertionError(f"{error} in {log}:\n{text_of(log)}") from None


class DeployCase(unittest.TestCase):
    name = ""

    def setUp(self) -> None:
        self.scratch = Path(tempfile.mkdtemp(prefix="chromesh-test-"))
        self.addCleanup(shutil.rmtree, self.scratch)
        self.scratch.chmod(0o755)
        self.folder = self.scratch / "a folder's name"
        # What comes before run.sh in a command, to run it as somebody else.
        self.as_user: list[Word] = []

    def tearDown(self) -> None:
        """Keeps the ends of the logs, which the runner shows if the test has failed."""
        self.logs = "".join(
            f"--- {log.relative_to(self.scratch)}\n{log.read_text()[-1500:]}"
            for log in sorted(self.scratch.rglob("*.log"))[:12]
        )

    def file(self, name: str, text: str) -> Path:
        path = self.scratch / name
        path.write_text(text)
        return path

    def stub(self, name: str, script: str) -> None:
        """Puts a shell script first on the path, until the test ends."""
        stubs = self.scratch / "stubs"
        stubs.mkdir(exist_ok=True)
        (stubs / name).write_text("#!/bin/sh\n" + script)
        (stubs / name).chmod(0o755)
        self.export(PATH=f"{stubs}:{os.environ['PATH']}")

    def export(self, **variables: Word) -> None:
        patch = mock.patch.dict(os.environ, {key: str(value) for key, value in variables.items()})
        patch.start()
        self.addCleanup(patch.stop)

    def use_current_compose(self) -> None:
        plugins = self.scratch / "docker/cli-plugins"
        plugins.mkdir(parents=True)
        shutil.copy(TOOLS / "docker-compose", plugins)
        self.export(DOCKER_CONFIG=plugins.parent)
        self.assertRegex(call("docker", "compose", "version", "--short").stdout, r"^5\.")

    def generated(self, *family: Word) -> Path:
        path = self.scratch / f"{family[0]}.txt"
        call(CHROMESH, "generate", *family, "--out", path)
        return path

    def hostile_graph(self) -> Path:
        """A wheel, with the first name as its hub."""
        hub, *rim = HOSTILE_NAMES
        edges = [[hub, name] for name in rim] + [[a, b] for a, b in zip(rim, rim[1:] + rim[:1])]
        return self.file("hostile.yaml", json.dumps({"edges": edges}, ensure_ascii=False))

    def placed_graph(self, **hosts: str) -> Path:
        """A square with a diagonal, whose vertices a to d are on the hosts that spell them."""
        topology = {"hosts": {host: list(vertices) for host, vertices in hosts.items()}}
        edges = [list(edge) for edge in ("ab", "bc", "cd", "da", "ac")]
        return self.file("placed.yaml", json.dumps({**topology, "edges": edges}))

    def program(self) -> list[Word]:
        """Options for a program and its checker, whose files only the deployment will have."""
        own = shutil.copytree(SOURCE / "tests/e2e/programs", self.scratch / "own files")
        commands = {
            "--program": "python3 -S largest.py",
            "--checker": "python3 -S check_largest.py",
        }
        return ["--program-dir", own, *(word for pair in commands.items() for word in pair)]

    def assert_runs_program(self, target: str, *options: Word) -> None:
        graph = self.file("roads.csv", "source,target,km\na,b,4\nb,c,9\nc,d,0\n")
        program = [*self.program(), "--edge-input", "km"]
        self.name = self.deploy(target, graph, "--daemons", 2, *program, *options)
        (self.scratch / "own files").rename(self.scratch / "away")
        self.launch()
        self.script("fetch")
        (self.scratch / "away").rename(self.scratch / "own files")
        self.assertIs(self.assert_like_sim(graph, *program)["verified"], True)

    def assert_goes_on_without(
        self, remove: Callable[[], object], lost: dict[str, Any], *, left: list[str]
    ) -> None:
        """For a folder from deploy_for_losses(), once its first round is over.

        `left` has the links that remain, as "0 2". A loss may be found as late as the round in
        which the plan has 0 - 1 down, and a link that is down then does not count as lost.
        """
        self.launch()
        wait_until(lambda: self.status().get("active_rounds", 0) > 0, "the first round")
        remove()
        self.script("fetch")
        stats = json.loads((self.folder / "results/stats.json").read_text())
        self.assertEqual({key: stats["lost"][key] for key in lost}, lost)
        rows = (self.folder / "results/coloring.csv").read_text().splitlines()[1:]
        self.assertCountEqual([" ".join(row.split(",")[:2]) for row in rows], left)
        planned = [change for change in stats["changes"] if not change["lost"]]
        down = planned[-1]["links"] if planned[-1]["kind"] == "link_down" else []
        gone = [" ".join(link) for link in stats["lost"]["links"] + down]
        self.assertCountEqual(left + gone, ["0 1", "0 2", "0 3", "1 2", "1 3", "2 3"])
        graph = self.file("left.txt", "".join(link + "\n" for link in left))
        call(CHROMESH, "verify", "--colors", 4, graph, self.folder / "results/coloring.csv")

    def deploy_for_losses(self, target: str) -> str:
        """K4, in a run that goes on for long, and then needs the link 0 - 1 to be colored anew."""
        events = [
            {"round": 1000 + i, "link_up" if i % 2 else "link_down": [2, 3]} for i in range(40)
        ]
        events += [{"round": 2000, "link_down": [0, 1]}, {"round": 2001, "link_up": [0, 1]}]
        plan = self.file("plan.yaml", json.dumps({"control": {"delay_ms": 50}, "events": events}))
        options: list[Word] = ["--faults", plan, "--on-loss", "continue", "--timeout", 4]
        return self.deploy(target, self.generated("complete", 4), *options, "--colors", 4)

    def geant(self) -> Path:
        path = SOURCE.parent / "shared/graphs/files/Geant2012.graphml"
        if path.exists():
            return path
        print("(no Geant2012 here: a random graph of 40 vertices stands in) ", end="", flush=True)
        return self.generated("regular", 40, 3)

    def gate(self, held: str, crashed: str) -> list[Word]:
        """Options for a run that cannot end until the daemon of `held` is killed.

        The daemon of `crashed` dies in the same round. When it is back, the gate is shut.
        That is round 2, the last in which every vertex is sure to have work under ADAPTIVE.
        """
        events = [{"round": 2, "pause": held, "for_ms": 3_600_000}, {"round": 2, "crash": crashed}]
        plan = self.file("gate.yaml", json.dumps({"events": events}))
        return ["--faults", plan, "--timeout", PATIENCE_SECONDS]

    def forget_gate(self) -> None:
        """A coordinator that resumes in the gate's round would shut it again."""
        (self.folder / "input/faults.yaml").write_text("seed: 1\n")

    def deploy(self, target: str, graph: Path, *options: Word) -> str:
        """Returns the deployment's name."""
        result = call(CHROMESH, "deploy", target, graph, "--dir", self.folder, *options)
        return result.stdout.split(":")[0]

    def script(self, *words: Word, status: int | None = 0) -> subprocess.CompletedProcess[str]:
        return call(*self.as_user, self.folder / "run.sh", *words, status=status, cwd=self.scratch)

    def launch(self, *words: Word) -> None:
        self.addCleanup(self.script, "teardown", status=None)
        self.script("launch", *words)

    def become(self, user: int) -> None:
        """Hands the folder to a user without privileges, who then runs its script."""
        call("chown", "-R", f"{user}:{user}", self.folder)
        self.as_user = ["setpriv", f"--reuid={user}", f"--regid={user}", "--clear-groups"]

    def status(self) -> Any:
        return json.loads(self.script("status", "--json").stdout)

    def assert_idle(self) -> None:
        self.assertRegex(self.script("status").stdout, "^Nothing is launched")

    def assert_held_at_gate(self, held: str) -> None:
        """`held` is the host of the paused vertex, or that vertex if it has a daemon to itself."""
        wait_until(lambda: self.status()["waited_seconds"] > 1, "a wait worth telling")
        table = self.script("status").stdout
        self.assertRegex(table, r"^round 2, stage .*\n +rate +[\d.]+ rounds/s\n")
        self.assertIn(f"'{held}') has not answered", table)

    def assert_ended(self, status: int) -> None:
        answer = self.status()
        self.assertEqual((answer["phase"], answer["exit_status"]), ("ended", status))

    def assert_logs_stamped(self) -> None:
        for name in ("coordinator", "daemon-0"):
            log = (self.folder / f"logs/{name}.log").read_text()
            self.assertRegex(log, rf"\A({STAMP}.*\n)+\Z")

    def assert_outputs_like_sim(self, graph: Path, *options: Word) -> None:
        """Of a deployment with OUTPUTS."""
        call(CHROMESH, "run", graph, "--mode", "sim", *options, *OUTPUTS, cwd=self.scratch)
        results = self.folder / "results"
        chains = (self.scratch / "chains.jsonl").read_text()
        self.assertEqual((results / "chains.jsonl").read_text(), chains)
        ours, theirs = (call(CHROMESH, "trace", at / "run.trace") for at in (results, self.scratch))
        self.assertEqual(ours.stdout, theirs.stdout)
        transcript = json.loads((results / "stats.json").read_text())["transcript"]
        self.assertIn(transcript, (results / "run.html").read_text())

    def assert_advises_launch(self, report: str) -> None:
        self.assertIn("run.sh launch continues the run", report)
        self.assertNotRegex(report, f"--resume|remove it to run again|{STAMP}")

    def assert_like_sim(self, graph: Path, *options: Word) -> dict[str, Any]:
        """Compares the folder's results with the simulator's, and returns its figures."""
        stats = self.scratch / "sim.json"
        sim = call(CHROMESH, "run", graph, "--mode", "sim", "--stats", stats, *options)
        found: dict[str, Any] = json.loads((self.folder / "results/stats.json").read_text())
        self.assertEqual(found["transcript"], json.loads(stats.read_text())["transcript"])
        self.assertEqual((self.folder / "results/coloring.csv").read_text(), sim.stdout)
        self.assertEqual(list(self.scratch.rglob("owned")), [])
        return found
