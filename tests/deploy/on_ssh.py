"""`chromesh deploy ssh`, against an sshd on each host of the testbed."""

import os
import unittest
from pathlib import Path

from deploy_case import CAMPUS, OUTPUTS, call, text_of, wait_for_line, wait_until
from testbed import (
    HOSTS,
    SERVERS,
    TestbedCase,
    ipv4,
    ipv6,
    needs_sandbox,
    on,
    use_servers,
)


@needs_sandbox
@unittest.skipUnless((SERVERS / "usr/sbin/sshd").exists(), "no sshd was unpacked")
class Ssh(TestbedCase):
    def setUp(self) -> None:
        super().setUp()
        use_servers()
        Path("/run/sshd").mkdir(0o755, exist_ok=True)
        key = self.scratch / "key"
        call("ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", key)
        public = key.with_suffix(".pub")
        public.chmod(0o644)
        server = self.file(
            "sshd_config",
            f"Port 22\nPort 2222\nHostKey {key}\nAuthorizedKeysFile {public}\nPidFile none\n"
            "StrictModes no\nUsePAM no\nPasswordAuthentication no\nAllowUsers tester\n",
        )
        known = self.file("known_hosts", "testbed " + public.read_text())
        client = self.file(
            "ssh_config",
            f"Host alias\n  HostName {ipv4('h1')}\n"
            f"Host *\n  User tester\n  IdentityFile {key}\n  IdentityAgent none\n"
            f"  UserKnownHostsFile {known}\n  HostKeyAlias testbed\n"
            "  KexAlgorithms curve25519-sha256\n",
        )
        os.environ["CHROMESH_SSH"] = f"ssh -F {client}"
        for host in HOSTS:
            self.spawn(f"{host}.log", *on(host, "/run/servers/usr/sbin/sshd", "-De", "-f", server))
            wait_for_line(self.scratch / f"{host}.log", "Server listening", times=4)
        self.remote = self.scratch / "remote"
        self.remote.mkdir()
        self.remote.chmod(0o1777)

    def inventory(self, *lines: str) -> list[str | Path]:
        path = self.file("hosts.txt", "\n".join(lines))
        return ["--inventory", path, "--remote-dir", self.remote]

    def test_an_inventory_of_aliases_names_and_ports(self) -> None:
        graph = self.hostile_graph()
        hosts = self.inventory("alias  # the head", "tester@h2.four:2222", ipv4("h3"), ipv4("h3"))
        name = self.deploy("ssh", graph, *hosts, "--daemons", 5, *OUTPUTS)
        self.assert_idle()
        self.launch()
        self.script("fetch")
        self.assert_ended(0)
        self.assert_outputs_like_sim(graph)
        self.assert_logs_stamped()
        self.assertEqual(self.assert_like_sim(graph)["daemons"], 5)
        for host in HOSTS:
            self.assertIn(f"from {ipv4(host)}:", text_of(self.folder / "logs/coordinator.log"))
        self.assertIn("the run is finished", text_of(self.folder / "logs/daemon-4.log"))
        self.assertEqual(list(self.remote.glob("*/input")), [self.remote / f"{name}-0/input"])
        self.assertEqual({t.stat().st_mode & 0o777 for t in self.remote.glob("*/token")}, {0o600})
        self.script("teardown")
        self.assertEqual(list(self.remote.iterdir()), [])

    def test_a_program_is_carried(self) -> None:
        self.assert_runs_program("ssh", *self.inventory(ipv4("h2"), ipv4("h3")))

    def test_an_ipv6_experiment_network_and_a_killed_daemon(self) -> None:
        graph = self.placed_graph(**{"h1.four": "ad", "h3.four": "b", "h2.four": "c"})
        hosts = self.inventory(*(f"{host}.four address={ipv6(host)}" for host in HOSTS))
        options = ["--algorithm", "heartbeat", "--rounds", "20"]
        name = self.deploy("ssh", graph, *hosts, *options, *self.gate("b", "c"))
        self.launch()
        log = self.remote / f"{name}-0/logs/coordinator.log"
        wait_for_line(log, f"(host 'h2.four') is back from [{ipv6('h2')}]")
        self.assert_held_at_gate("h3.four")
        self.kill("--seat 1")
        wait_until((self.remote / f"{name}-0/state/coordinator.status").exists, "the end")
        # Nobody has fetched the results, and they must not be lost.
        self.script("teardown")
        self.assertIn('"restarts": 2', text_of(self.folder / "results/stats.json"))
        self.assertEqual(list(self.remote.iterdir()), [])

    def test_a_host_that_refuses_is_named_and_the_others_are_cleaned_up(self) -> None:
        self.deploy("ssh", CAMPUS, *self.inventory("h1.four", "h2.four:2223", "h3.four"))
        failure = self.script("launch", status=3)
        self.assertIn("could not start daemons on h2.four\n", failure.stderr)
        self.assertIn("could not clean up on h2.four\n", self.script("teardown", status=3).stderr)
        self.assert_nothing_runs()
        self.assertEqual(list(self.remote.iterdir()), [])
