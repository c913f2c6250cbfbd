"""`chromesh deploy compose`, under an engine of the sandbox's own that runs as a plain user."""

import os
import shutil
import unittest
from pathlib import Path

from deploy_case import CAMPUS, call, text_of, wait_until
from testbed import TESTER, TestbedCase, needs_sandbox

# The engine waits for its users to be mapped, and gets a /run and an /etc/docker of its own.
ENGINE = """until [ -e mapped ]; do sleep 0.05; done
exec sh -ec 'mount -t tmpfs tmpfs /run
  [ ! -d /etc/docker ] || mount -t tmpfs tmpfs /etc/docker
  ip link set lo up
  exec dockerd --rootless --config-file "$HOME/daemon.json" --storage-driver vfs --iptables=false \
    --host "$DOCKER_HOST" --data-root "$HOME/data" --group 0'
"""


@needs_sandbox
@unittest.skipUnless(shutil.which("dockerd"), "no dockerd")
class Rootless(TestbedCase):
    def start_engine(self) -> None:
        home = self.scratch / "home"
        home.mkdir()
        (home / "daemon.json").write_text("{}")
        os.chown(home, TESTER, TESTER)
        self.export(HOME=home, XDG_RUNTIME_DIR=home, DOCKER_HOST=f"unix://{home}/docker.sock")
        unshare = ["unshare", "--user", "--mount", "--net", "sh", "-c", ENGINE]
        engine = self.spawn("engine.log", *self.as_user, *unshare)
        self.addCleanup(engine.wait)
        self.addCleanup(engine.terminate)
        process = Path(f"/proc/{engine.pid}")
        own = os.readlink("/proc/self/ns/user")
        wait_until(lambda: os.readlink(process / "ns/user") != own, "the user namespace")
        # As RootlessKit maps them: the user is root, and the rest are subordinate numbers.
        for table in ("uid_map", "gid_map"):
            (process / table).write_text(f"0 {TESTER} 1\n1 100000 65536\n")
        self.file("mapped", "")
        log = self.scratch / "engine.log"
        wait_until(lambda: "API listen on" in text_of(log) or engine.poll(), "the engine")
        self.assertIsNone(engine.poll(), text_of(log))

    def test_the_containers_read_the_token_and_the_user_owns_the_results(self) -> None:
        self.deploy("compose", CAMPUS, "--daemons", 2)
        self.become(TESTER)
        self.start_engine()
        self.use_current_compose()
        call("chown", "-R", TESTER, self.scratch / "docker")
        self.assertIn("name=rootless", call("docker", "info", "-f", "{{.SecurityOptions}}").stdout)
        self.launch()
        self.script("fetch")
        self.assert_like_sim(CAMPUS)
        self.assertEqual((self.folder / "results/coloring.csv").stat().st_uid, TESTER)
        self.assertEqual((self.folder / "token").stat().st_mode & 0o777, 0o600)
