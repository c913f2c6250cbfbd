"""`chromesh deploy compose`, under Docker Engine, with the system's Compose and the current one."""

import json
import os
import shutil
import signal
import subprocess
import unittest
from typing import Any

from deploy_case import (
    ADAPTIVE,
    CAMPUS,
    CHROMESH,
    OUTPUTS,
    PATIENCE_SECONDS,
    DeployCase,
    Word,
    call,
    text_of,
    wait_until,
)
from tutorial import follow


def has_engine() -> bool:
    return bool(shutil.which("docker")) and call("docker", "info", status=None).returncode == 0


def compose_tool() -> list[str]:
    if not has_engine():
        return []
    if call("docker", "compose", "version", status=None).returncode == 0:
        return ["docker", "compose"]
    return ["docker-compose"] if shutil.which("docker-compose") else []


@unittest.skipUnless(has_engine(), "no Docker Engine")
class Compose(DeployCase):
    def setUp(self) -> None:
        super().setUp()
        self.choose_compose()

    def choose_compose(self) -> None:
        if not compose_tool():
            self.skipTest("the system has no Compose")

    def container(self, service: str) -> str:
        labels = [f"project={self.name}", f"service={service}"]
        filters = [f"--filter=label=com.docker.compose.{label}" for label in labels]
        return call("docker", "ps", "-aq", *filters).stdout.strip()

    def inspect(self, service: str) -> Any:
        return json.loads(call("docker", "inspect", self.container(service)).stdout)[0]

    def wait_for_log(self, text: str, times: int = 1) -> None:
        coordinator = self.container("coordinator")
        wait_until(lambda: call("docker", "logs", coordinator).stderr.count(text) >= times, text)

    def kill(self, service: str) -> None:
        """From outside: after `docker kill`, Docker would not apply the restart policy."""
        os.kill(self.inspect(service)["State"]["Pid"], signal.SIGKILL)

    def assert_torn_down(self) -> None:
        report = self.script("teardown").stderr
        for kind in (["ps", "-a"], ["volume", "ls"], ["images"]):
            self.assertNotIn(self.name, call("docker", *kind).stdout)
        refused = "has active endpoints" in report and "warning: the network" in report
        self.assertEqual(self.name in call("docker", "network", "ls").stdout, refused)

    def test_forty_containers_with_kills_and_one_cut_off(self) -> None:
        graph = self.geant()
        self.name = self.deploy("compose", graph, *ADAPTIVE, *self.gate("4", "9"))
        self.launch()
        self.wait_for_log("daemon 9 (vertex '9') is back")

        network, isolated = f"{self.name}_mesh", f"{self.name}-daemon-12"
        call("docker", "network", "disconnect", network, isolated)
        self.kill("daemon-4")
        self.wait_for_log("daemon 4 (vertex '4') is back")
        self.assertTrue(self.inspect("coordinator")["State"]["Running"])
        self.assertFalse((self.folder / "results/coloring.csv").exists())
        call("docker", "network", "connect", network, isolated)

        self.script("fetch")
        stats = self.assert_like_sim(graph, *ADAPTIVE)
        self.assertEqual((stats["daemons"], stats["restarts"]), (40, 2))
        self.assertEqual(self.inspect("daemon-4")["RestartCount"], 1)
        self.assertIn("replayed", text_of(self.folder / "logs/daemon-4.log"))
        self.assert_torn_down()

    def test_compose_alone_builds_and_runs_it_without_root(self) -> None:
        graph = self.hostile_graph()
        self.name = self.deploy("compose", graph, "--daemons", 3)
        self.addCleanup(self.script, "teardown", status=None)
        call(*compose_tool(), "-f", self.folder / "docker-compose.yml", "up", cwd=self.scratch)
        self.assert_like_sim(graph)
        for service in ("coordinator", "daemon-2"):
            self.assertRegex(self.inspect(service)["Config"]["User"], "^[1-9]")
        mounts = {mount["Destination"] for mount in self.inspect("daemon-2")["Mounts"]}
        self.assertEqual(mounts, {"/state", "/token"})
        self.assert_torn_down()

    def test_fetch_outlasts_a_killed_coordinator(self) -> None:
        graph = self.generated("complete", 3)
        options = ["--algorithm", "paper"]
        self.name = self.deploy("compose", graph, *options, *OUTPUTS, *self.gate("0", "1"))
        self.assert_idle()
        self.launch()
        with subprocess.Popen([self.folder / "run.sh", "fetch"], stderr=subprocess.PIPE) as fetch:
            try:
                self.wait_for_log("is back")
                self.assert_held_at_gate("0")
                self.forget_gate()
                self.kill("coordinator")
                self.wait_for_log("listening on", times=2)
                self.kill("daemon-0")
                _, report = fetch.communicate(timeout=PATIENCE_SECONDS)
            finally:
                fetch.kill()
        self.assertEqual(fetch.returncode, 0, report)
        self.assert_like_sim(graph, *options)
        self.assert_outputs_like_sim(graph, *options)
        self.assert_logs_stamped()
        self.assert_ended(0)

    def test_fetch_passes_on_a_failure(self) -> None:
        faults = self.file("faults.yaml", "events: [{round: 2, oversize: biology}]")
        self.name = self.deploy(
            "compose", CAMPUS, *ADAPTIVE, "--daemons", 2, "--faults", faults, *OUTPUTS
        )
        self.launch()
        report = self.script("fetch", status=4).stderr
        self.assertEqual(report.count("the model was violated"), 1)
        self.assertNotIn("launch", report)
        self.assert_ended(4)
        self.assertLessEqual({"run.html", "run.trace"}, set(os.listdir(self.folder / "results")))
        # A restart must not run it again, and so replace the verdict. While a restart policy is
        # on, Docker 20.10 may report the status 0 of the start that follows.
        coordinator = self.container("coordinator")
        call("docker", "update", "--restart=no", coordinator)
        call("docker", "start", "--attach", coordinator, status=4)
        self.assertFalse((self.folder / "results/coloring.csv").exists())

    def test_launch_continues_a_run_that_could_not_finish(self) -> None:
        self.name = self.deploy("compose", CAMPUS, *ADAPTIVE, "--daemons", 2, "--max-rounds", 8)
        self.launch()
        self.assert_advises_launch(self.script("fetch", status=3).stderr)
        services = self.folder / "docker-compose.yml"
        services.write_text(services.read_text().replace('"--max-rounds", "8", ', ""))
        self.script("launch")
        self.script("fetch")
        self.assertGreater(self.assert_like_sim(CAMPUS, *ADAPTIVE)["resumed_rounds"], 0)


class CurrentCompose(Compose):
    def choose_compose(self) -> None:
        engine = call("docker", "context", "inspect", "--format={{.Endpoints.docker.Host}}").stdout
        self.export(DOCKER_HOST=engine.strip())
        self.use_current_compose()

    def test_a_container_that_is_removed_for_good_leaves_the_graph(self) -> None:
        self.name = self.deploy_for_losses("compose")
        self.assert_goes_on_without(
            lambda: call("docker", "rm", "--force", self.container("daemon-1")),
            {"daemons": [1], "vertices": ["1"]},
            left=["0 2", "0 3", "2 3"],
        )

    def test_a_program_runs_on_a_base_image_and_is_refused_without(self) -> None:
        words: list[Word] = ["deploy", "compose", CAMPUS, "--dir", self.folder, *self.program()]
        self.assertIn("--base-image", call(CHROMESH, *words, status=2).stderr)
        self.assertFalse(self.folder.exists())
        shutil.rmtree(self.scratch / "own files")
        self.assert_runs_program("compose", "--base-image", self.python_image())

    def python_image(self) -> str:
        """This machine's Python and shell, as there may be no registry to pull from."""
        python = os.path.realpath("/usr/bin/python3")
        libraries = call("ldd", python, "/bin/sh").stdout.split()
        files = {word for word in libraries if word.startswith("/") and not word.endswith(":")}
        files |= {"/usr/bin/python3", "/bin/sh"}
        files.add(f"/usr/lib/{os.path.basename(python)}")
        archive = self.scratch / "python.tar"
        call(
            "tar",
            "--create",
            "--dereference",
            "--exclude=config-*",
            "--exclude=sitecustomize*",
            "--file",
            archive,
            *sorted(files),
        )
        image = f"{self.scratch.name.replace('_', 'x')}-python"
        call("docker", "import", archive, image)
        self.addCleanup(call, "docker", "rmi", image, status=None)
        return image


@unittest.skipUnless(compose_tool(), "no Docker Engine with Compose")
class TutorialOnCompose(DeployCase):
    def test_to_its_end(self) -> None:
        self.folder = self.scratch / "mesh"
        self.assertIn("cmp ", follow(self, with_docker=True)[-1])
        self.assertEqual(json.loads(text_of(self.folder / "results/stats.json"))["restarts"], 1)
