"""A cluster that plays scenes. The real kubectl reads them from a server; other verbs are noted."""

import json
import threading
from dataclasses import dataclass, field
from http.server import BaseHTTPRequestHandler, HTTPServer
from typing import Any
from urllib.parse import urlsplit

from deploy_case import CAMPUS, TOOLS, DeployCase, text_of

# The coordinator's words, to which on_kubernetes.py holds it.
ADVICE = "The same command with --resume continues the run.\n"
AT = "2025-01-01T00:00:00.000Z "
REPEATED = " (recorded in results/failure.txt; remove it to run again)\n"
# What `run.sh status` runs in the coordinator's pod, before the address.
ASK = "/usr/bin/chromesh status --token-file /secret/token --coordinator"

KUBECTL = """echo "$*" >>"$SCRATCH/asked"
case $1 in
  get | logs) exec "$REAL_KUBECTL" --server "$SERVER" --cache-dir "$SCRATCH/cache" "$@" ;;
  exec) case $2 in
    *-reader) tar -cf - -C "$SCRATCH/volume" . ;;
    *) cat "$SCRATCH/status" ;;
  esac ;;
esac
"""


def discovery(version: str, plural: str, kind: str) -> Any:
    resource = {"name": plural, "singularName": kind.lower(), "kind": kind, "namespaced": True}
    return {"groupVersion": version, "resources": [{**resource, "verbs": ["get", "list"]}]}


BATCH = {"groupVersion": "batch/v1", "version": "v1"}
DISCOVERY = {
    "/api": {"versions": ["v1"]},
    "/apis": {"groups": [{"name": "batch", "versions": [BATCH], "preferredVersion": BATCH}]},
    "/api/v1": discovery("v1", "pods", "Pod"),
    "/apis/batch/v1": discovery("batch/v1", "jobs", "Job"),
}


@dataclass
class Pod:
    component: str
    exit_code: int | None = None
    earlier_exit_code: int | None = None
    # A container's reason; one that is "Unschedulable" has no container yet.
    waiting: str = ""
    log: str = AT + "listening on [::]:7000\n"

    def as_object(self, age: int) -> Any:
        state: Any = {"running": {}}
        if self.exit_code is not None:
            state = {"terminated": {"exitCode": self.exit_code}}
        if self.waiting:
            state = {"waiting": {"reason": self.waiting, "message": "the kubelet's words"}}
        container = {"name": "only", "state": state, "lastState": {}}
        if self.earlier_exit_code is not None:
            container["lastState"] = {"terminated": {"exitCode": self.earlier_exit_code}}
        ready = {"type": "Ready", "status": str("running" in state)}
        status = {"conditions": [ready], "containerStatuses": [container], "podIP": f"fd00::{age}"}
        metadata = {
            "name": f"{self.component}-{9 - age}",
            "namespace": "default",
            "creationTimestamp": f"2025-01-01T00:00:0{age}Z",
            "labels": {"app.kubernetes.io/component": self.component},
        }
        return {
            "apiVersion": "v1",
            "kind": "Pod",
            "metadata": metadata,
            "spec": {"containers": [{"name": "only"}]},
            "status": {"phase": "Pending"} if self.waiting == "Unschedulable" else status,
        }


@dataclass
class Scene:
    # Oldest first.
    pods: list[Pod]
    conditions: list[str] = field(default_factory=list)
    launched: bool = True
    answers: bool = True


class ClusterCase(DeployCase):
    """Each `sleep` of the script is noted, returns at once, and brings on the next scene."""

    def setUp(self) -> None:
        super().setUp()
        self.name = self.deploy("kubernetes", CAMPUS)
        self.reader = Pod("reader")
        self.scenes: list[Scene] = []
        (self.scratch / "volume").mkdir()
        self.file("volume/stats.json", "from the volume")
        answer = self.answer

        class Handler(BaseHTTPRequestHandler):
            def do_GET(self) -> None:
                code, body = answer(urlsplit(self.path).path)
                self.send_response(code)
                self.send_header("Content-Type", "application/json")
                self.end_headers()
                self.wfile.write((body if isinstance(body, str) else json.dumps(body)).encode())

            def log_message(self, *_: Any) -> None:
                pass

        server = HTTPServer(("127.0.0.1", 0), Handler)
        threading.Thread(target=server.serve_forever).start()
        self.addCleanup(server.server_close)
        self.addCleanup(server.shutdown)
        self.export(SCRATCH=self.scratch, SERVER=f"http://127.0.0.1:{server.server_port}")
        self.export(REAL_KUBECTL=TOOLS / "kubectl", KUBECONFIG=self.file("kubeconfig", ""))
        self.stub("kubectl", KUBECTL)
        self.stub("sleep", 'echo "$1" >>"$SCRATCH/slept"')

    def slept(self) -> list[int]:
        return [int(seconds) for seconds in text_of(self.scratch / "slept").split()]

    def asked(self) -> str:
        return text_of(self.scratch / "asked")

    def answer(self, path: str) -> tuple[int, Any]:
        if path in DISCOVERY:
            return 200, DISCOVERY[path]
        scene = self.scenes[min(len(self.slept()), len(self.scenes) - 1)]
        if not scene.answers:
            return 500, "trouble"
        if path.endswith(f"/jobs/{self.name}-coordinator") and scene.launched:
            conditions = [{"type": kind, "status": "True"} for kind in scene.conditions]
            job = {"apiVersion": "batch/v1", "kind": "Job", "metadata": {"name": self.name}}
            return 200, {**job, "status": {"conditions": conditions} if conditions else {}}
        pods = scene.pods + ([self.reader] if "create" in self.asked() else [])
        objects = [pod.as_object(age) for age, pod in enumerate(pods)]
        if path.endswith("/pods"):
            # A server lists them by name, which says nothing of their age.
            return 200, {"apiVersion": "v1", "kind": "PodList", "items": objects[::-1]}
        for pod, each in zip(pods, objects):
            if path.endswith(f"/pods/{each['metadata']['name']}"):
                return 200, each
            if path.endswith(f"/pods/{each['metadata']['name']}/log"):
                return 200, pod.log
        return 404, "no such thing"

    def play(self, command: str, *scenes: Scene, status: int = 0) -> str:
        """Runs the script while the cluster goes through the scenes, and stays in the last."""
        self.scenes = list(scenes)
        for notes in ("asked", "slept"):
            self.file(notes, "")
        return self.script(*command.split(), status=status).stderr
