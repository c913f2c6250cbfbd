"""`chromesh coordinate` and `chromesh-node`, started by hand on separate hosts."""

import subprocess

from deploy_case import CAMPUS, CHROMESH, NODE, Word, call, text_of, wait_for_line
from testbed import HOSTS, TestbedCase, ipv4, ipv6, needs_sandbox, on


@needs_sandbox
class Hosts(TestbedCase):
    def setUp(self) -> None:
        super().setUp()
        self.token = self.file("token", "a token for this test alone")
        self.log = self.scratch / "coordinator.log"
        self.graph = CAMPUS
        (self.folder / "results").mkdir(parents=True)

    def coordinator(self, *options: Word) -> subprocess.Popen[bytes]:
        command: list[Word] = [CHROMESH, "coordinate", self.graph, "--listen", "[::]:7000"]
        command += ["--token-file", self.token, *options]
        command += [] if self.graph.name == "placed.yaml" else ["--daemons", 3]
        command += ["--out", self.folder / "results/coloring.csv"]
        command += ["--stats", self.folder / "results/stats.json"]
        return self.spawn(self.log.name, *on("h1", *command))

    def daemon(self, host: str, address: str, *options: Word) -> subprocess.Popen[bytes]:
        command: list[Word] = [NODE, "--coordinator", f"{address}:7000", "--token-file", self.token]
        return self.spawn(f"{host}.log", *on(host, *command, *options))

    def assert_finish(self, *processes: subprocess.Popen[bytes]) -> None:
        for process in processes:
            self.assert_exits(process, 0)
        self.assert_like_sim(self.graph)

    def test_daemons_first_by_name_over_ipv4(self) -> None:
        daemons = [self.daemon(host, "h1.four") for host in HOSTS]
        for host in HOSTS:
            wait_for_line(self.scratch / f"{host}.log", "cannot reach the coordinator")
        self.assert_finish(self.coordinator(), *daemons)
        for host in HOSTS:
            self.assertIn(f"joined from {ipv4(host)}:", text_of(self.log))

    def test_coordinator_first_over_ipv6_says_who_is_missing(self) -> None:
        started = [self.coordinator()]
        started += [self.daemon("h1", "h1.six", "--seat", 0)]
        started += [self.daemon("h3", f"[{ipv6('h1')}]", "--seat", 2)]
        wait_for_line(self.log, "waiting for 1 of 3 daemons: daemon 1 (")
        self.assert_finish(*started, self.daemon("h2", "h1.six"))
        for host in HOSTS:
            self.assertIn(f"joined from [{ipv6(host)}]:", text_of(self.log))

    def test_control_and_links_on_different_networks(self) -> None:
        daemons = [self.daemon(host, ipv4("h1"), "--advertise", f"{host}.six") for host in HOSTS]
        self.assert_finish(self.coordinator(), *daemons)
        self.assertNotIn("joined from 10.", text_of(self.log))

    def test_an_unreachable_link_is_reported_by_both_ends_before_round_one(self) -> None:
        rule = f"ip saddr {ipv4('h2')} meta l4proto udp drop"
        table = f"table ip wall {{ chain in {{ type filter hook input priority 0; {rule}; }}; }}\n"
        call(*on("h3", "nft", "-f", "-"), input=table)
        self.addCleanup(call, *on("h3", "nft", "delete table ip wall"))
        self.graph = self.file("triangle.txt", "a b\nb c\nc a\n")
        coordinator = self.coordinator("--timeout", 4, "--join-timeout", 600)
        daemons = [self.daemon(host, "h1.four", "--seat", seat) for seat, host in enumerate(HOSTS)]
        for process in (coordinator, *daemons):
            self.assert_exits(process, 3)
        error = text_of(self.log).splitlines()[-1]
        self.assertIn("before round 1", error)
        self.assertRegex(error, r"'b' at 10.9.0.2:\d+ gets no answer from 'c' at 10.9.0.3:")
        self.assertRegex(error, r"'c' at 10.9.0.3:\d+ gets no answer from 'b' at 10.9.0.2:")

    def test_a_daemon_on_loopback_is_told_what_to_change(self) -> None:
        self.graph = self.file("triangle.txt", "a b\nb c\nc a\n")
        coordinator = self.coordinator("--timeout", 2, "--join-timeout", 600)
        for host in HOSTS:
            self.daemon(host, "h1" if host == "h1" else "h1.four")
        self.assert_exits(coordinator, 3)
        self.assertIn("a loopback address: start its daemon with --bind", text_of(self.log))

    def test_the_topology_places_vertices_on_hosts(self) -> None:
        self.graph = self.placed_graph(h3="ac", h1="d", h2="b")
        started = [self.coordinator("--id-seed", 4), self.daemon("h3", "h1.four", "--seat", 0)]
        self.assert_exits(self.daemon("h2", "h1.four"), 2)
        self.assertIn("needs its --seat", text_of(self.scratch / "h2.log"))
        started += [self.daemon("h2", "h1.four", "--seat", 2)]
        wait_for_line(self.log, "waiting for 1 of 3 daemons: daemon 1 (host 'h1')")
        for process in (self.daemon("h1", "h1.four", "--seat", 1), *started):
            self.assert_exits(process, 0)
        self.assert_like_sim(self.graph, "--id-seed", 4)
        self.assertIn("took seat 0: 2 of the 4 vertices", text_of(self.scratch / "h3.log"))

    def test_sigterm_stops_both_programs_cleanly(self) -> None:
        coordinator = self.coordinator()
        first, second = (self.daemon(host, "h1.four") for host in HOSTS[:2])
        wait_for_line(self.log, "joined from", times=2)
        first.terminate()
        self.assert_exits(first, 3)
        wait_for_line(self.log, ") left: ")
        # Schedulers and the scripts around a program each send their own.
        for _ in range(1000):
            coordinator.terminate()
        self.assert_exits(coordinator, 3)
        self.assert_exits(second, 3)
        self.assertIn("stopped by a signal", text_of(self.scratch / "h1.log"))
        self.assertIn("the coordinator ended the run", text_of(self.scratch / "h2.log"))
        self.assertEqual(list((self.folder / "results").iterdir()), [])
