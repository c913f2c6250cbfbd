"""Watching `chromesh coordinate`: `chromesh status` and the log, all on loopback."""

import json
import os
import re
import signal
import socket
import unittest
from collections.abc import Callable
from datetime import UTC, datetime, timedelta
from typing import Any
from unittest import mock

from end_to_end import NODE, PROBLEM, EndToEnd, Process, wait_until

# A triangle, whose daemons 0, 1 and 2 host a, b and c. It never ends by itself.
ENDLESS = "triangle.txt --algorithm heartbeat --rounds 1000000"
STAMP = r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z "


class Watched(EndToEnd):
    def setUp(self) -> None:
        super().setUp()
        self.write("token", "a token that only this test knows\n")
        self.write("triangle.txt", "a b\nb c\nc a\n")
        # Bound but not listening: nobody else gets the port, and the coordinator can share it.
        self.holder = self.enterContext(socket.socket())
        self.holder.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        self.holder.bind(("127.0.0.1", 0))
        self.address = f"127.0.0.1:{self.holder.getsockname()[1]}"

    def coordinate(self, problem: str, plan: str = "seed: 1") -> Process:
        self.write("plan.yaml", plan)
        coordinator = self.start(
            f"coordinate {problem} --daemons 3 --listen {self.address} --token-file token "
            "--faults plan.yaml --timeout 100 --stats stats.json"
        )
        coordinator.await_log("listening on")
        return coordinator

    def node(self, options: str) -> Process:
        return self.start(f"--coordinator {self.address} --token-file token {options}", NODE)

    def nodes(self) -> list[Process]:
        return [self.node(f"--seat {seat}") for seat in range(3)]

    def ask(self, options: str = "", token: str = "token") -> Process:
        return self.start(f"status --coordinator {self.address} --token-file {token} {options}")

    def table(self) -> str:
        return self.ask().expect(0).output

    def status_when(self, condition: Callable[[Any], object]) -> Any:
        answers = []

        def holds() -> object:
            answers.append(json.loads(self.ask("--json").expect(0).output))
            return condition(answers[-1])

        wait_until(holds)
        return answers[-1]


class Status(Watched):
    def test_daemons_that_are_missing_are_named(self) -> None:
        self.coordinate(ENDLESS)
        self.node("--seat 1")
        status = self.status_when(lambda status: "2 of 3" in status["waiting_for"][0])
        expected = {"version": 1, "phase": "joining", "round": None, "stage": None}
        expected |= {"active_rounds": 0, "messages": 0, "daemons": 3, "connected": 1}
        self.assertEqual({key: status[key] for key in expected}, expected)
        table = self.table()
        self.assertRegex(table, "^waiting for daemons to join\n")
        self.assertIn("1 of 3 connected", table)
        self.assertIn("daemon 0 (vertex 'a'), daemon 2 (vertex 'c')\n", table)

    def test_a_run_under_way_and_then_a_daemon_that_stops_and_dies(self) -> None:
        self.coordinate(ENDLESS, "links: [{delay_ms: 20}]")
        nodes = self.nodes()
        first = self.status_when(lambda status: status["active_rounds"] >= 7)
        later = self.status_when(lambda status: status["active_rounds"] > first["active_rounds"])
        for status in (first, later):
            self.assertEqual((status["phase"], status["stage"]), ("running", "heartbeat"))
            self.assertEqual(status["round"], str(status["active_rounds"] + 1))
            self.assertEqual(status["messages"], 6 * status["active_rounds"])
            # Every round but the first waits out the links' delay, so seven take 120 ms or more.
            self.assertTrue(0 < status["rounds_per_second"] < 60, status)
        self.assertGreater(later["running_seconds"], first["running_seconds"])
        self.assertRegex(self.table(), r"^round \d+, stage heartbeat\n +rate +[\d.]+ rounds/s\n")

        nodes[1].popen.send_signal(signal.SIGSTOP)
        stuck = self.status_when(lambda status: status["waited_seconds"] > 1)
        self.assertIn("daemon 1 (vertex 'b') has not answered", stuck["waiting_for"])
        self.assertRegex(self.table(), r"waiting +for \d+ s\n(.*\n)* +daemon 1 \(vertex 'b'\) has")

        nodes[1].kill()
        gone = self.status_when(lambda status: status["connected"] == 2)
        self.assertEqual(gone["round"], stuck["round"])
        self.assertIn("daemon 1 (vertex 'b') is not connected", gone["waiting_for"])

    def test_a_link_that_drops_everything_is_named(self) -> None:
        self.coordinate(ENDLESS, "links: [{between: [a, b], drop: 1}]")
        self.nodes()
        status = self.status_when(lambda status: str(status).count("gets no answer") == 2)
        self.assertEqual((status["phase"], status["connected"]), ("probing", 3))
        self.assertEqual(
            [re.sub(r" at [\d.:]+", "", wait) for wait in status["waiting_for"]],
            ["vertex 'a' gets no answer from 'b'", "vertex 'b' gets no answer from 'a'"],
        )
        self.assertRegex(self.table(), r"(?s)^probing the links\n.*'a' at .* from 'b' at ")

    def test_links_that_fail_in_a_round_are_named_and_in_the_line_of_progress_too(self) -> None:
        coordinator = self.coordinate(ENDLESS, "events: [{round: 4, partition: [c]}]")
        self.nodes()
        status = self.status_when(lambda status: str(status).count("on link") == 4)
        links = re.findall(r"on link '(.)' -> '(.)'", " ".join(status["waiting_for"]))
        self.assertCountEqual(map("".join, links), ["ac", "ca", "bc", "cb"])
        coordinator.await_log("on link")
        self.assertRegex(
            coordinator.log,
            rf"(?m)^round {status['round']}, stage heartbeat, [\d.]+ rounds/s, \d+ messages; "
            r"waiting for \d+ s: .*on link 'c' -> 'a'",
        )

    def test_asking_changes_nothing(self) -> None:
        coordinator = self.coordinate(PROBLEM, "events: [{round: 5, pause: law}]")
        self.table()
        nodes = [self.node(f"--seat {seat} --state-dir state") for seat in range(3)]
        held = self.status_when(
            lambda status: status["round"] == "5" and status["waited_seconds"] > 1
        )
        seat = int(held["waiting_for"][0].split()[1])
        nodes[seat].kill()
        nodes[seat] = self.node(f"--seat {seat} --state-dir state")
        for process in (coordinator, *nodes):
            process.expect(0)
        stats = self.stats()
        self.assertEqual(stats["transcript"], self.transcript_in_sim(PROBLEM))
        self.assertEqual((stats["rejected_connections"], stats["restarts"]), (0, 1))
        self.assertNotRegex(coordinator.log, "dropped|refused")

    def test_a_wrong_token_is_told_nothing(self) -> None:
        self.coordinate(ENDLESS)
        self.write("other", "another token of the right length")
        self.assertEqual(self.ask(token="other").expect(2, "wrong token").output, "")
        self.ask(token="none").expect(2, "none: cannot read the token")
        self.assertIn("0 of 3 connected", self.table())

    def test_nobody_listens_or_nobody_answers(self) -> None:
        asking = self.ask("--json").expect(3, f"cannot reach the coordinator at {self.address}")
        self.assertEqual(asking.output, "")
        self.holder.listen()
        self.ask("--timeout 0.1").expect(3, "no answer")


class Timestamps(Watched):
    def assert_stamped(self, process: Process) -> None:
        self.assertRegex(process.log, rf"\A({STAMP}.*\n)+\Z")
        written = datetime.fromisoformat(process.log.split()[0])
        self.assertLess(abs(datetime.now(UTC) - written), timedelta(minutes=10))

    def test_every_line_has_one_in_utc_if_asked_and_only_then(self) -> None:
        self.enterContext(mock.patch.dict(os.environ, TZ="FAR-9"))
        coordinator = self.coordinate(f"{PROBLEM} --timestamps")
        by_flag, plain = self.node("--timestamps"), self.node("")
        with mock.patch.dict(os.environ, CHROMESH_TIMESTAMPS="1"):
            by_variable = self.node("")
        for process in (coordinator, by_flag, by_variable):
            self.assert_stamped(process.expect(0))
        self.assertRegex(plain.expect(0).log, r"\A(chromesh-node: .*\n)+\Z")
        self.assertNotRegex(coordinator.output, STAMP)

    def test_errors_have_one_and_the_variable_can_say_no(self) -> None:
        line = f"coordinate missing.txt --daemons 1 --listen {self.address} --token-file token"
        self.assert_stamped(self.start(f"{line} --bandwidth x --timestamps").expect(2))
        self.assert_stamped(self.node("--seat x --timestamps").expect(2))
        with mock.patch.dict(os.environ, CHROMESH_TIMESTAMPS="yes"):
            self.assert_stamped(self.start(line).expect(2, "missing.txt"))
        with mock.patch.dict(os.environ, CHROMESH_TIMESTAMPS="0"):
            self.assertRegex(self.start(line).expect(2).log, "^error: ")
            self.assertRegex(self.node("--seat x").expect(2).log, "^chromesh-node: ")
        with mock.patch.dict(os.environ, CHROMESH_TIMESTAMPS="local"):
            self.node("").expect(2, "CHROMESH_TIMESTAMPS must be 1 or 0")


if __name__ == "__main__":
    unittest.main()
