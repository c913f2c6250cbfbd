"""`chromesh deploy netns`, in the sandbox."""

import csv
import json
import os
import re
import sys

from deploy_case import ADAPTIVE, CAMPUS, OUTPUTS, call, wait_for_line
from testbed import TestbedCase, needs_sandbox, processes

# Routes a stranger's address through a peer, and prints whether its closed port sent a refusal.
KNOCK = """
import socket, subprocess, sys
address, *route = sys.argv[1:]
if route:
    subprocess.run(["ip", "route", "replace", address, *route], check=True)
with socket.socket() as probe:
    probe.settimeout(1 if route else 60)
    try:
        probe.connect((address, 9))
    except OSError as error:
        print("reached" if isinstance(error, ConnectionRefusedError) else "unreachable")
"""


def network_state() -> list[str]:
    namespaces = sorted(call("ip", "netns").stdout.splitlines())
    links = [link["ifname"] for link in json.loads(call("ip", "-json", "link").stdout)]
    return [*namespaces, *links, call("ip", "route").stdout, call("nft", "list ruleset").stdout]


@needs_sandbox
class Namespaces(TestbedCase):
    def test_a_namespace_for_each_vertex_and_a_pair_for_each_edge_under_loss(self) -> None:
        before = network_state()
        graph = self.geant()
        name = self.deploy("netns", graph, *ADAPTIVE)
        self.launch("--loss", 20)
        self.script("fetch")
        stats = self.assert_like_sim(graph, *ADAPTIVE)
        self.assertEqual(stats["daemons"], 40)
        self.assertGreater(stats["retransmissions"], 0)

        with (self.folder / "placement.csv").open() as table:
            seat_of = {row["vertex"]: row["daemon"] for row in csv.DictReader(table)}
        devices = {seat: {"lo", "control"} for seat in seat_of.values()}
        with (self.folder / "results/coloring.csv").open() as table:
            for row in csv.DictReader(table):
                devices[seat_of[row["source"]]].add("edge" + seat_of[row["target"]])
                devices[seat_of[row["target"]]].add("edge" + seat_of[row["source"]])
        dropped = 0
        for seat, expected in devices.items():
            links = json.loads(call("ip", "-json", "-netns", f"{name}-{seat}", "link").stdout)
            self.assertEqual({link["ifname"] for link in links if "UP" in link["flags"]}, expected)
            rules = call("ip", "netns", "exec", f"{name}-{seat}", "nft", "list ruleset").stdout
            dropped += sum(map(int, re.findall(r"counter packets (\d+)", rules)))
        self.assertGreater(dropped, 100)

        self.script("teardown")
        self.assertEqual(network_state(), before)
        self.assertTrue((self.folder / "results/coloring.csv").exists())

    def test_links_are_as_slow_as_planned_and_lead_only_to_neighbors_and_the_coordinator(
        self,
    ) -> None:
        graph = self.file("path.csv", "source,target,latency\na,b,1 ms\nb,c,0.04 s\n")
        plan = "links: [{delay_ms: {from: latency}}]\ncontrol: {delay_ms: 5}\n"
        plan += "vertices: [{vertex: c, step_ms: 10}]\n"
        options = ["--algorithm", "heartbeat", "--rounds", "6"]
        name = self.deploy("netns", graph, *options, "--faults", self.file("plan.yaml", plan))
        self.launch()
        self.script("fetch")
        stats = json.loads((self.folder / "results/stats.json").read_text())
        self.assertGreater(stats["run_seconds"], 6 * 0.045)

        def knock(seat: int, *words: str) -> str:
            inside = ["ip", "netns", "exec", f"{name}-{seat}", sys.executable, "-c", KNOCK]
            return call(*inside, *words).stdout.strip()

        self.assertEqual(knock(0, "10.1.0.2"), "reached")
        self.assertEqual(knock(0, "10.0.0.1"), "reached")
        self.assertEqual(knock(0, "10.1.0.3"), "unreachable")
        for middle in ("10.1.0.2", "10.0.0.1"):
            knock(2, "10.1.0.1", "via", middle)
            self.assertEqual(knock(0, "10.1.0.3", "via", middle), "unreachable")

    def test_killed_daemons_and_a_killed_coordinator_continue(self) -> None:
        graph = self.hostile_graph()
        options = [*ADAPTIVE, "--id-seed", "5", "--bandwidth", "24"]
        self.deploy(
            "netns", graph, "--daemons", 11, *options, *OUTPUTS, *self.gate("--help", "@token@")
        )
        log = self.folder / "logs/coordinator.log"
        self.assert_idle()
        self.launch()
        wait_for_line(log, "is back")
        self.assert_held_at_gate("--help")
        self.script("launch")
        self.assertEqual(len(processes("--token-file")), 12)
        self.forget_gate()
        self.kill("coordinate", "--listen")
        wait_for_line(log, "resuming after")
        with (self.folder / "placement.csv").open() as table:
            (seat,) = (row[1] for row in csv.reader(table) if row[0] == "'--help")
        self.kill(f"--seat {seat}")
        self.script("fetch")
        self.assertGreater(self.assert_like_sim(graph, *options)["resumed_rounds"], 0)
        self.assert_outputs_like_sim(graph, *options)
        self.assert_logs_stamped()
        self.assert_ended(0)
        self.script("teardown")
        self.assertIn("results/ holds what an earlier run wrote", self.script("status").stdout)

    def test_a_veth_that_is_deleted_leaves_the_graph(self) -> None:
        name = self.deploy_for_losses("netns")
        self.assert_goes_on_without(
            lambda: call("ip", "-netns", f"{name}-0", "link", "delete", "edge1"),
            {"daemons": [], "links": [["0", "1"]]},
            left=["0 2", "0 3", "1 2", "1 3", "2 3"],
        )

    def test_links_and_vertices_come_and_go(self) -> None:
        plan = """events:
  - {round: 3, link_down: [0, 1]}
  - {round: 500, leave: 2}
  - {round: 900, join: new, to: [0, 3]}
  - {round: 1300, link_up: [1, new]}
"""
        graph = self.generated("complete", 4)
        options = ("--faults", self.file("plan.yaml", plan))
        self.deploy("netns", graph, *options)
        self.launch()
        self.script("fetch")
        stats = self.assert_like_sim(graph, *options)
        kinds = [change["kind"] for change in stats["changes"]]
        self.assertEqual(kinds, ["link_down", "leave", "join", "link_up"])
        self.assertEqual((stats["vertices"], stats["edges"], stats["verified"]), (4, 5, True))

    def test_a_program_is_carried(self) -> None:
        self.assert_runs_program("netns")

    def test_fewer_daemons_and_a_run_that_stops_early(self) -> None:
        options = [*ADAPTIVE, "--id-seed", 3]
        self.deploy("netns", CAMPUS, "--daemons", 5, *options, *OUTPUTS, "--max-rounds", 8)
        self.launch()
        report = self.script("fetch", status=3).stderr
        self.assertIn("partial coloring", report)
        self.assertIn("Raise --max-rounds in settings.sh.", report)
        self.assert_advises_launch(report)
        self.assert_ended(3)
        self.assertLessEqual({"run.html", "run.trace"}, set(os.listdir(self.folder / "results")))

        self.assert_nothing_runs()
        settings = self.folder / "settings.sh"
        settings.write_text(settings.read_text().replace("--max-rounds 8", ""))
        self.script("launch")
        self.assertNotRegex(self.script("fetch").stderr, "error|continues")
        self.assertGreater(self.assert_like_sim(CAMPUS, *options)["resumed_rounds"], 0)

    def test_teardown_in_the_middle_of_a_run_leaves_nothing(self) -> None:
        before = network_state()
        self.deploy("netns", CAMPUS, "--daemons", 4, *ADAPTIVE, *self.gate("biology", "wifi-12"))
        self.launch()
        wait_for_line(self.folder / "logs/coordinator.log", "joined from", times=4)
        self.script("teardown")
        self.assert_nothing_runs()
        self.assertEqual(network_state(), before)

    def test_a_namespace_that_it_did_not_make_is_left_alone(self) -> None:
        name = self.deploy("netns", CAMPUS, "--daemons", 4)
        call("ip", "netns", "add", f"{name}-2")
        before = network_state()
        self.assertIn("could not make the namespaces", self.script("launch", status=2).stderr)
        self.assertEqual(network_state(), before)
        self.script("teardown")
        self.assertEqual(network_state(), before)
