"""Networks that change and lose parts, on real sockets."""

import json
import os
import signal
import unittest

from end_to_end import NODE, EndToEnd

PLAN = """events:
  - {round: 3, link_down: [0, 1]}
  - {round: 500, link_up: [0, 2]}
  - {round: 900, leave: 7}
  - {round: 1300, join: new, to: [0, 3, 5]}
"""


class Changes(EndToEnd):
    def setUp(self) -> None:
        super().setUp()
        edges = [(v, (v + step) % 12) for v in range(12) for step in (1, 3)]
        self.write("g.txt", "".join(f"{a} {b}\n" for a, b in edges))
        self.edges = edges

    def verify(self, edges: list[tuple[object, object]], coloring: str) -> None:
        self.write("final.txt", "".join(f"{a} {b}\n" for a, b in edges))
        self.succeed(f"verify final.txt {coloring}")

    def test_every_mode_gives_one_coloring_of_the_final_graph(self) -> None:
        self.write("plan.yaml", PLAN)
        outputs = "--out c.csv --chains chains.jsonl --trace t.trace --stats stats.json"
        seen = set()
        for mode in ("sim", "virtual", "thread", "process", "pooled"):
            run = self.succeed(
                f"run g.txt --faults plan.yaml --port-seed 1 --mode {mode} {outputs}"
            )
            stats = self.stats()
            trace = (self.folder / "t.trace").read_bytes()
            files = (self.read("c.csv"), self.read("chains.jsonl"), trace)
            seen.add((stats["transcript"], json.dumps(stats["changes"]), *files))
        self.assertEqual(len(seen), 1)
        self.assertIn("round 1300: vertex 'new' joins with 3 links", run.log)
        kinds = [(change["round"], change["kind"]) for change in stats["changes"]]
        self.assertEqual(
            kinds, [(3, "link_down"), (500, "link_up"), (900, "leave"), (1300, "join")]
        )
        kept = [edge for edge in self.edges if edge != (0, 1) and 7 not in edge]
        self.verify([*kept, (0, 2), ("new", 0), ("new", 3), ("new", 5)], "c.csv")
        self.assertEqual((stats["vertices"], stats["edges"], stats["max_degree"]), (12, 23, 5))

    def test_a_run_resumes_across_changes_but_not_with_other_ones(self) -> None:
        self.write("plan.yaml", PLAN)
        clean = self.transcript_in_sim("g.txt --faults plan.yaml")
        line = "run g.txt --faults plan.yaml --mode pooled --state-dir state --stats stats.json"
        self.start(f"{line} --max-rounds 600").expect(3)
        self.write("plan.yaml", PLAN.replace("900", "901"))
        self.start(f"{line} --resume").expect(2, "the plan of changes was")
        self.write("plan.yaml", PLAN)
        self.succeed(f"{line} --resume")
        self.assertEqual(self.stats()["transcript"], clean)
        self.assertGreater(self.stats()["resumed_rounds"], 10)

    def test_a_dead_link_and_a_dead_vertex_leave_the_graph(self) -> None:
        events = "events: [{round: 2, crash: 7, restart: false}]"
        self.write("plan.yaml", "links: [{between: [0, 1], drop: 1}]\n" + events)
        line = "run g.txt --faults plan.yaml --timeout 3 --out c.csv --stats stats.json"
        run = self.succeed(f"{line} --on-loss continue --chains chains.jsonl")
        self.assertRegex(run.log, r"lost +vertex '7' with 4 links, link '0' - '1'\n")
        self.assertIn("--chains is not written", run.log)
        self.assertEqual(self.stats()["lost"]["vertices"], ["7"])
        self.verify([edge for edge in self.edges if edge != (0, 1) and 7 not in edge], "c.csv")
        self.start(f"{line} --on-loss continue --algorithm greedy").expect(2, "cannot follow")

    def test_a_daemon_that_was_given_up_is_refused(self) -> None:
        self.write("token", "a token of sufficient length")
        run = self.start(
            "coordinate g.txt --listen 127.0.0.1:0 --daemons 3 --token-file token --timeout 3 "
            "--join-timeout 100 --on-loss continue --algorithm heartbeat --rounds 1000000000"
        )
        run.await_log("listening on")
        node = f"--coordinator {run.log.split()[2]} --token-file token --state-dir state --seat"
        daemons = [self.start(f"{node} {seat}", NODE) for seat in range(3)]
        run.await_log("rounds/s")
        os.kill(daemons[1].popen.pid, signal.SIGSTOP)
        run.await_log("stayed silent; going on without it")
        os.kill(daemons[1].popen.pid, signal.SIGCONT)
        daemons[1].expect(2, "seat 1 was given up for lost")
        self.start(f"{node} 1", NODE).expect(2, "seat 1 was given up for lost")
        self.assertTrue(run.running() and daemons[0].running())


if __name__ == "__main__":
    unittest.main()
