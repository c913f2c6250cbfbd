"""`chromesh coordinate` with daemons that the test starts, all on loopback."""

import os
import random
import re
import shutil
import signal
import socket
import subprocess
import unittest
from pathlib import Path
from unittest import mock

from end_to_end import BUILD, CHROMESH, NODE, PROBLEM, TESTER, EndToEnd, Process, wait_until


def has_ipv6() -> bool:
    try:
        with socket.socket(socket.AF_INET6) as probe:
            probe.bind(("::1", 0))
    except OSError:
        return False
    return True


class Remote(EndToEnd):
    def setUp(self) -> None:
        super().setUp()
        self.write("token", "a token that only this test knows\n")
        # Bound but not listening: nobody else gets the port, and the coordinator can share it.
        holder = self.enterContext(socket.socket())
        holder.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        holder.bind(("127.0.0.1", 0))
        self.port = holder.getsockname()[1]
        self.address = f"127.0.0.1:{self.port}"

    def coordinate(self, options: str) -> Process:
        return self.start(
            f"coordinate {PROBLEM} --listen {self.address} --token-file token --stats stats.json "
            + options
        )

    def node(self, options: str = "") -> Process:
        return self.start(f"--coordinator {self.address} --token-file token {options}", NODE)

    def assert_same_as_sim(self, coordinator: Process, *nodes: Process) -> None:
        for process in (coordinator, *nodes):
            process.expect(0)
        self.assertEqual(self.stats()["transcript"], self.transcript_in_sim(PROBLEM))
        self.assertEqual(coordinator.output, self.read("clean.csv"))

    def hold_at_round_five(self, options: str) -> Process:
        self.write("hold.yaml", "events: [{round: 5, pause: law}]")
        return self.coordinate(f"--faults hold.yaml {options}")

    def test_any_start_order_by_name_and_by_environment(self) -> None:
        early = self.start(f"--coordinator localhost:{self.port} --token-file token", NODE)
        early.await_log("trying again")
        coordinator = self.coordinate("--daemons 4")
        settings = {
            "CHROMESH_COORDINATOR": self.address,
            "CHROMESH_TOKEN": self.read("token"),
            "CHROMESH_SEAT": "3",
        }
        with mock.patch.dict(os.environ, settings):
            pinned = self.start("", NODE)
        coordinator.await_log("waiting for 2 of 4 daemons: daemon 1 (vertex '")
        self.assert_same_as_sim(
            coordinator, early, pinned, self.node("--threads 2 --bind 127.0.0.2")
        )
        self.assertIn("took seat 3: 6 of the 24 vertices", pinned.log)

    @unittest.skipUnless(has_ipv6(), "no IPv6 on loopback")
    def test_ipv6(self) -> None:
        self.address = "[::1]:0"
        coordinator = self.coordinate("--daemons 2")
        coordinator.await_log("listening on")
        self.address = coordinator.log.split()[2]
        self.assert_same_as_sim(coordinator, self.node(), self.node("--bind ::1 --advertise ::1"))
        self.assertIn("joined from [::1]:", coordinator.log)

    def test_strangers_are_counted_and_take_no_seat(self) -> None:
        coordinator = self.coordinate("--daemons 2")
        first = self.node()
        coordinator.await_log("joined from")

        self.write("other", "another token of the right length")
        self.node("--token-file other").expect(2, "wrong token")
        self.node("--seat 2").expect(2, "there is no seat 2")
        self.enterContext(socket.create_connection(("127.0.0.1", self.port)))
        with socket.create_connection(("127.0.0.1", self.port)) as browser:
            browser.sendall(b"GET / HTTP/1.1\r\n\r\n")
        coordinator.await_log("TLS")
        vertex_port = int(re.findall(r"joined from 127.0.0.1:(\d+)", coordinator.log)[0])
        with socket.socket(type=socket.SOCK_DGRAM) as stray:
            for size in [0, 1, 59, 68, 68, 69, 1400, 60000]:
                stray.sendto(random.Random(size).randbytes(size), ("127.0.0.1", vertex_port))

        self.assert_same_as_sim(coordinator, first, self.node())
        stats = self.stats()
        self.assertEqual(stats["rejected_connections"], 4)
        self.assertEqual(
            (stats["datagrams"]["wrong_size"], stats["datagrams"]["unauthentic"]), (6, 2)
        )

    def test_missing_daemons_and_unreachable_links_are_named(self) -> None:
        self.write("out.csv", "kept")
        self.coordinate("--daemons 2 --timeout 0.2 --out out.csv").expect(
            3, "before round 1", "without 2 of 2 daemons"
        )
        coordinator = self.coordinate("--daemons 2 --timeout 1 --join-timeout 100 --out out.csv")
        nodes = [self.node(), self.node("--bind 127.0.0.2 --advertise 127.0.0.3")]
        coordinator.expect(3, "before round 1", "gets no answer from", "at 127.0.0.3:")
        for node in nodes:
            node.expect(3, "the coordinator ended the run")
        self.assertEqual(self.read("out.csv"), "kept")

    def test_both_sides_come_back_from_their_journals(self) -> None:
        options = "--daemons 3 --state-dir head --resume"
        coordinator = self.hold_at_round_five(options)
        held = self.node("--state-dir nodes")
        others = [self.node("--state-dir nodes") for _ in range(2)]
        coordinator.await_log("fault: pause")
        coordinator.kill()
        # Whichever was paused stays so, and is the one that never notices.
        nodes = [held, *others]
        wait_until(lambda: sum("lost the coordinator" in node.log for node in nodes) == 2)
        paused = next(node for node in nodes if "lost the coordinator" not in node.log)
        paused.kill()
        nodes.remove(paused)

        coordinator = self.coordinate(options)
        self.node().expect(2, "seats is free")
        restarted = self.node("--state-dir nodes")
        self.assert_same_as_sim(coordinator, restarted, *nodes)
        self.assertIn("replayed", restarted.log)

    def altered(self, program: Path, old: bytes) -> Path:
        """A copy of the program with one of its identities changed, as another build would have."""
        content = program.read_bytes()
        self.assertIn(old, content)
        copy = self.folder / program.name
        copy.write_bytes(content.replace(old, b"0" * len(old)))
        copy.chmod(0o700)
        return copy

    def test_a_daemon_of_another_build_is_refused_and_named(self) -> None:
        digest = re.findall(r'"(\w{16})"', (BUILD / "protocol/build_digest.cpp").read_text())[0]
        stale = self.altered(NODE, digest.encode())
        coordinator = self.coordinate("--daemons 2")
        join = f"--coordinator {self.address} --token-file token"
        self.start(f"{join} --seat 1", stale).expect(2, f"build '{'0' * 16}'", digest)
        # A program of one's own has the stock algorithms too.
        self.assert_same_as_sim(coordinator, self.node(), self.start(f"node {join}", TESTER))
        self.assertRegex(
            coordinator.log, r"refused daemon 1 \(.*\) from 127.0.0.1:\d+: it is build"
        )
        self.assertNotIn("warning", coordinator.log)

        local = Path(shutil.copy(CHROMESH, self.folder))
        run = self.start("run CAMPUS --mode process", local).expect(3)
        self.assertRegex(run.log, f"error: .* refused daemon .*{digest}")

    def test_another_executable_of_an_own_algorithm_is_warned_of(self) -> None:
        notes = subprocess.check_output(["readelf", "--notes", TESTER], text=True)
        ours = re.findall(r"Build ID: (\w+)", notes)[0]
        other = self.altered(TESTER, bytes.fromhex(ours))
        line = f"coordinate CAMPUS --listen {self.address} --token-file token --daemons 2"
        coordinator = self.start(f"{line} --quiet", TESTER)
        for seat, program in enumerate([TESTER, other]):
            self.start(
                f"node --coordinator {self.address} --token-file token --seat {seat}", program
            )
        coordinator.expect(0, "warning: daemon 1 (", "runs executable '3030", ours)
        self.assertEqual(coordinator.log.count("warning"), 1)

        line = "run CAMPUS --daemons 2 --state-dir state --resume"
        self.start(f"{line} --max-rounds 2", TESTER).expect(3)
        self.start(line, other).expect(0, "another build", "again from round 1")

    def test_sigterm_stops_either_side(self) -> None:
        lonely = self.node()
        lonely.await_log("trying again")
        lonely.popen.send_signal(signal.SIGTERM)
        lonely.expect(3, "stopped by a signal")
        self.node("--wait 0").expect(3, "gave up: cannot reach")

        coordinator = self.coordinate("--daemons 2")
        node = self.node()
        coordinator.await_log("joined from")
        coordinator.popen.send_signal(signal.SIGTERM)
        coordinator.expect(3, "interrupted")
        node.expect(3, "the coordinator ended the run: interrupted")

    def test_bad_usage(self) -> None:
        self.write("short", "abc")
        self.start("", NODE).expect(2, "--coordinator is required")
        self.start("--coordinator 127.0.0.1 --token-file token", NODE).expect(2, "no port")
        self.node("--token-file short").expect(2, "short: a token must have")
        self.node("--token-file none").expect(2, "none: cannot read the token")
        self.node("--seat x").expect(2, "--seat")
        self.node("--nonsense").expect(2, "no option '--nonsense'")
        self.coordinate("").expect(2, "--daemons is required")
        self.coordinate("--daemons 1").await_log("listening on")
        self.coordinate("--daemons 1").expect(2, "cannot listen on")


if __name__ == "__main__":
    unittest.main()
