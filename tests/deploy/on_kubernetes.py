"""`chromesh deploy kubernetes`, without a cluster: the schemas, and the pods' own commands."""

import base64
import re
import subprocess
from pathlib import Path
from typing import Any

from deploy_case import (
    ADAPTIVE,
    CAMPUS,
    OUTPUTS,
    STAMP,
    TOOLS,
    DeployCase,
    call,
    text_of,
    wait_for_line,
)
from generated_files import manifests
from mock_cluster import ADVICE, ASK, REPEATED
from testbed import TestbedCase, ipv6, needs_sandbox, on


class Schemas(DeployCase):
    def validate(self, version: str, status: int = 0) -> str:
        files = [*self.folder.glob("manifests/*"), self.folder / "reader.yaml"]
        validator = TOOLS / "kubernetes-validate"
        return call(validator, "--strict", "-k", version, *files, status=status).stdout

    def test_with_a_config_map(self) -> None:
        self.deploy("kubernetes", self.hostile_graph(), "--image", "registry.example/chromesh:1")
        self.assertEqual(self.validate("1.37").count("passed for"), 7)

    def test_with_a_large_graph_and_shared_journals(self) -> None:
        self.deploy("kubernetes", self.generated("cycle", 30_000), "--journal-claim", "shared")
        self.assertEqual(self.validate("1.29").count("passed for"), 6)

    def test_the_validator_can_fail(self) -> None:
        self.deploy("kubernetes", CAMPUS)
        daemons = self.folder / "manifests/daemons.yaml"
        daemons.write_text(daemons.read_text().replace("completionMode", "completionKind"))
        self.assertIn("completionKind", self.validate("1.37", status=1))


@needs_sandbox
class Pods(TestbedCase):
    """Plays the kubelet: each pod is the image's files, its volumes, and a host's network."""

    def pod(self, name: str, host: str, spec: Any, **variables: str) -> subprocess.Popen[bytes]:
        root = self.scratch / name
        call("cp", "-al", self.folder / "image/root", root)
        (container,) = spec["containers"]
        volumes = {volume["name"]: volume for volume in spec["volumes"]}
        objects = manifests(self.folder)
        for mount in container["volumeMounts"]:
            place, volume = Path(f"{root}{mount['mountPath']}"), volumes[mount["name"]]
            place.mkdir(exist_ok=True)
            place.chmod(0o777)
            if "secret" in volume:
                for key, text in objects["Secret", volume["secret"]["secretName"]][
                    "stringData"
                ].items():
                    (place / key).write_text(text)
            if "configMap" in volume:
                for key, text in objects["ConfigMap", volume["configMap"]["name"]][
                    "binaryData"
                ].items():
                    (place / key).write_bytes(base64.b64decode(text))
        (root / "etc").mkdir()
        for kind, service in objects:
            if kind == "Service":
                (root / "etc/hosts").write_text(f"{ipv6('h1')} {service}\n")

        self.assertEqual({variable["name"] for variable in container["env"]}, set(variables))
        command = [word.replace("$(POD_IP)", ipv6(host)) for word in container["command"]]
        user = "--userspec={runAsUser}:{runAsGroup}".format(**spec["securityContext"])
        settings = [f"{key}={value}" for key, value in variables.items()]
        enter = ["env", "LD_LIBRARY_PATH=/usr/lib", *settings, "chroot", user]
        return self.spawn(f"{name}.log", *on(host, *enter, root, *command))

    def pod_specs(self, name: str) -> list[Any]:
        jobs = (
            manifests(self.folder)["Job", f"{name}-{job}"] for job in ("coordinator", "daemons")
        )
        return [job["spec"]["template"]["spec"] for job in jobs]

    def restart(
        self, process: subprocess.Popen[bytes], status: int, log: str = "restarted.log"
    ) -> subprocess.Popen[bytes]:
        """On the same volumes, once it has ended with that status."""
        self.assert_exits(process, status)
        assert isinstance(process.args, list)
        return self.spawn(log, *process.args)

    def start_pods(self, name: str, daemons: int) -> list[subprocess.Popen[bytes]]:
        coordinator, daemon = self.pod_specs(name)
        return [self.pod("coordinator", "h1", coordinator, POD_IP=ipv6("h1"))] + [
            self.pod(f"pod-{seat}", "h2", daemon, CHROMESH_SEAT=str(seat))
            for seat in range(daemons)
        ]

    def test_a_deleted_coordinator_is_replaced_and_resumes(self) -> None:
        graph = self.generated("complete", 3)
        name = self.deploy("kubernetes", graph, *ADAPTIVE, *OUTPUTS, *self.gate("0", "1"))
        coordinator, held, crashed, third = self.start_pods(name, 3)
        crashed = self.restart(crashed, -9)
        wait_for_line(self.scratch / "coordinator.log", "is back")
        inside = on("h1", "env", "LD_LIBRARY_PATH=/usr/lib", "chroot", self.scratch / "coordinator")
        self.assertRegex(call(*inside, *ASK.split(), f"[{ipv6('h1')}]:7000").stdout, "^round 2, ")
        coordinator.terminate()
        self.assert_exits(coordinator, 3)
        self.assertIn(ADVICE, text_of(self.scratch / "coordinator.log"))
        job = manifests(self.folder)["Job", f"{name}-coordinator"]["spec"]
        final = [rule for rule in job["podFailurePolicy"]["rules"] if rule["action"] == "FailJob"]
        self.assertEqual([rule["onExitCodes"]["values"] for rule in final], [[1, 2, 4]])

        (self.scratch / "coordinator/input/faults.yaml").write_text("seed: 1\n")
        held.kill()
        for process in [
            self.restart(held, -9),
            *(self.restart(each, 3) for each in (crashed, third, coordinator)),
        ]:
            self.assert_exits(process, 0)
        call("cp", "-r", self.scratch / "coordinator/results", self.folder)
        self.assertGreater(self.assert_like_sim(graph, *ADAPTIVE)["resumed_rounds"], 0)
        self.assert_outputs_like_sim(graph, *ADAPTIVE)

    def test_the_next_pod_repeats_a_verdict_in_the_words_that_fetch_looks_for(self) -> None:
        name = self.deploy("kubernetes", CAMPUS, *ADAPTIVE, "--daemons", 1, "--max-rounds", 2)
        coordinator, _ = self.start_pods(name, 1)
        self.assert_exits(self.restart(coordinator, 3, "next.log"), 3)
        self.assertRegex(
            text_of(self.scratch / "next.log"), rf"^{STAMP}error: .*{re.escape(REPEATED)}$"
        )

    def test_an_index_that_starts_twice(self) -> None:
        graph = self.generated("complete", 5)
        name = self.deploy("kubernetes", graph, *ADAPTIVE, *self.gate("0", "1"))
        coordinator_spec, spec = self.pod_specs(name)
        log = self.scratch / "coordinator.log"

        def daemon(pod: str, index: int) -> subprocess.Popen[bytes]:
            return self.pod(pod, "h2" if index % 2 else "h3", spec, CHROMESH_SEAT=str(index))

        coordinator = self.pod("coordinator", "h1", coordinator_spec, POD_IP=ipv6("h1"))
        early = daemon("early-twin", 2)
        wait_for_line(log, "joined from")
        pods = {2: daemon("pod-2", 2)}
        self.assert_exits(early, 2)
        pods |= {index: daemon(f"pod-{index}", index) for index in (0, 1, 3, 4)}
        pods[1] = self.restart(pods[1], -9)
        wait_for_line(log, "(vertex '1') is back")

        self.assert_exits(daemon("late-twin", 3), 2)
        self.assertIn("seat 3 is under way", text_of(self.scratch / "late-twin.log"))
        pods[0].kill()
        pods[0] = self.restart(pods[0], -9)
        for process in (coordinator, *pods.values()):
            self.assert_exits(process, 0)
        call("cp", "-r", self.scratch / "coordinator/results", self.folder)
        self.assert_like_sim(graph, *ADAPTIVE)
