"""`audit --trace` passes the traces of honest runs, and catches cheaters and forgeries."""

import json
import subprocess
import unittest
from pathlib import Path
from typing import Any

from workbench import CHROMESH, ROOT, Workbench

FIXTURES = ROOT / "tests/locality/fixtures"
CHANGES = """events:
  - {round: 3, link_down: [0, 1]}
  - {round: 4, join: x, to: [0, 1]}
  - {round: 300, link_up: [0, 7]}
  - {round: 302, leave: 5}
  - {round: 900, join: 5, to: [x]}
"""


class AuditTrace(Workbench):
    def setUp(self) -> None:
        super().setUp()
        self.chromesh("generate", "torus", "4", "4", "--out", "g.txt")

    def record(
        self, *options: str, algorithm: str = "branching", plan: str = "", status: int = 0
    ) -> None:
        mode = [] if "--mode" in options else ["--mode", "sim"]
        faults = ["--faults", self.save("plan.yaml", plan)] if plan else []
        arguments = ["--algorithm", algorithm, "--trace", "t", *mode, *faults, *options]
        self.chromesh("run", "g.txt", *arguments, status=status)

    def audit(self, *failing: str, trace: str | Path = "t", options: tuple[str, ...] = ()) -> Any:
        """The evidence by check, and the gaps. Exactly the named checks fail."""
        arguments = ["audit", "g.txt", "--trace", trace, "--json", *options]
        report = json.loads(self.chromesh(*arguments, status=1 if failing else 0)[0])
        checks = report["checks"]
        self.assertEqual([c["name"] for c in checks if c["verdict"] == "failed"], list(failing))
        found = {c["name"]: f"{c['verdict']}: {c['evidence']}" for c in checks}
        return found | {"gaps": "\n".join(report["trace"]["gaps"])}

    def assert_whole(self, found: Any, vertices: int = 16) -> None:
        self.assertRegex(found["isolation"], f"^passed: all {vertices} vertices.* same outputs$")
        self.assertRegex(found["agreement"], "^passed: .* its outputs and its transcript")
        self.assertEqual(found["gaps"], "")

    def forge(self, lie: str) -> str:
        command = [str(Path(CHROMESH).with_name("chromesh-forge")), lie]
        honest = (self.folder / "t").read_bytes()
        return self.save("forged", subprocess.check_output(command, input=honest))

    def test_a_run_of_processes_with_all_its_options_taken_from_the_trace(self) -> None:
        self.save("start.csv", "source,target,color\n0,1,3\n")
        options = "--id-bits 20 --id-seed 4 --port-seed 5 --assume-vertices 99 --assume-degree 6"
        more = "--step-length 5 --bandwidth 40 --initial start.csv --mode process"
        self.record(*options.split(), *more.split(), algorithm="adaptive")
        self.assert_whole(found := self.audit())
        for name in ("indistinguishability", "skipping", "assumptions"):
            self.assertRegex(found[name], "^skipped: .* without --trace")
        self.assertIn("a sample of 3 of", self.audit(options=("--sample", "3"))["isolation"])

        # The same graph in another order, and the options of the run once more.
        self.save("g.txt", "\n".join(reversed(self.load("g.txt").splitlines())))
        again = ["--step-length", "5", "--initial", "start.csv", *options.split()]
        output, _ = self.chromesh("audit", "g.txt", "--trace", "t", *again)
        self.assertIn("The run of adaptive in t passed the audit.\n", output)

    def test_another_graph_or_other_options_are_refused(self) -> None:
        self.record("--id-seed", "2")
        edges = self.load("g.txt")
        for text, cause in (
            (edges + "0 new\n", "it has no vertex 'new'"),
            (edges + "0 5\n", "it has no link '0' - '5'"),
            (edges.replace("0 1\n", "", 1), "this one has no link '0' - '1'"),
            ("0 1\n", "this one has no vertex"),
        ):
            errors = self.refusal("audit", self.save("h.txt", text), "--trace", "t")
            self.assertIn(f"t: the trace is of another graph: {cause}", errors)
        self.save("start.csv", "source,target,color\n0,1,3\n")
        for option, cause in (
            ("--id-seed=3", "made with --id-seed 2, not --id-seed 3"),
            ("--algorithm=greedy", "made with --algorithm branching"),
            ("--colors=6", "made without --set colors"),
            ("--initial=start.csv", "did not start from this --initial"),
            ("--mode=thread", "--mode is for a new run"),
        ):
            self.assertIn(cause, self.refusal("audit", "g.txt", "--trace", "t", option))
        self.save("short", (self.folder / "t").read_bytes()[:-9])
        self.assertIn("cut short", self.refusal("audit", "g.txt", "--trace", "short"))

    def test_forgeries(self) -> None:
        self.record("--rounds", "3", algorithm="heartbeat")
        for lie, text in (("flip", "other bits"), ("omit", "no message"), ("output", "output")):
            found = self.audit("isolation", "agreement", trace=self.forge(lie))
            self.assertRegex(found["agreement"], f"vertex '0' .*{text}")
        for lie, text in (("grow", "300 bits"), ("repeat", "two"), ("redirect", "no such link")):
            self.assertIn(text, self.audit("bandwidth", trace=self.forge(lie))["bandwidth"])
        for lie, text in (("id", "do not follow from its options"), ("rewind", "out of order")):
            self.assertIn(text, self.refusal("audit", "g.txt", "--trace", self.forge(lie)))

    def test_cheaters(self) -> None:
        self.record(algorithm="shared-static")
        self.assertIn("other bits on port 0 in round 1", self.audit("isolation")["isolation"])
        self.record("--mode", "process", algorithm="process-id")
        self.audit("isolation", "agreement")
        self.record(algorithm="oversize", status=4)
        self.assertIn("carried 33 bits", self.audit("bandwidth")["bandwidth"])

    def test_changes_and_restarts(self) -> None:
        for algorithm, options in (("branching", []), ("heartbeat", ["--rounds", "5"])):
            numbering = ["--id-bits", "9", "--port-seed", "1", "--mode", "virtual"]
            self.record(*numbering, *options, algorithm=algorithm, plan=CHANGES)
            self.assertIn("restart", self.chromesh("trace", "t")[0])
            self.assert_whole(self.audit(), 17)

    def test_a_run_that_was_cut_short(self) -> None:
        self.record("--max-rounds", "3", status=3)
        found = self.audit()
        self.assertRegex(found["isolation"], "^passed: all 16 .* same outputs")
        self.assertRegex(found["agreement"], "^passed: .* through round 3")
        self.assertIn("did not finish", found["gaps"])
        self.audit("isolation", "agreement", trace=self.forge("flip"))

        plan = "events: [{round: 4, crash: 0, restart: false}]"
        self.record("--mode", "virtual", algorithm="heartbeat", plan=plan, status=3)
        self.assertRegex(self.audit()["isolation"], "^passed: 11 of the 16 .*; 5 cannot be")

    def test_a_deadline(self) -> None:
        options = ["--mode", "virtual", "--round-deadline", "50"]
        self.record(*options)
        self.assert_whole(self.audit())
        plan = "events: [{round: 4, partition: [0]}]"
        self.record(*options, "--rounds", "8", algorithm="heartbeat", plan=plan)
        found = self.audit()
        self.assertRegex(found["isolation"], "^passed: all 16")
        self.assertRegex(found["gaps"], "missed the deadline .* after round [34]$")

    def test_losses(self) -> None:
        options = ["--mode", "virtual", "--on-loss", "continue", "--rounds", "9"]
        self.record(*options, algorithm="heartbeat", plan="events: [{round: 5, partition: [0, 1]}]")
        self.assertRegex(self.chromesh("trace", "t")[0], "change  link 0 - 4 is lost")
        found = self.audit()
        self.assertRegex(found["isolation"], "^passed: all 16")
        self.assertRegex(found["agreement"], "^passed: .* through round [45]")
        self.assertIn("cannot repeat the loss", found["gaps"])
        self.audit("isolation", "agreement", trace=self.forge("flip"))

        plan = "events: [{round: 5, crash: 0, restart: false}]"
        self.record(*options, algorithm="heartbeat", plan=plan)
        self.assertRegex(self.chromesh("trace", "t")[0], "change  vertex 0 is lost with 4 links")
        found = self.audit()
        self.assertRegex(found["isolation"], "^passed: 11 of the 16 .*; 5 cannot be")
        self.assertIn("the messages of 1 vertex were lost", found["gaps"])

    def test_version_1_takes_from_the_command_line_what_it_lacks(self) -> None:
        self.record("--id-seed", "2", algorithm="adaptive")
        old = self.forge("version-1")
        found = self.audit(trace=old, options=("--id-seed", "2"))
        self.assertRegex(found["isolation"], "^passed: all 16")
        self.assertRegex(found["agreement"], "^passed")
        self.assertIn("version 1", found["gaps"])
        self.assertIn("--id-seed", self.refusal("audit", "g.txt", "--trace", old))
        path = self.save("path.txt", "a b\nc a\n")
        errors = self.refusal("audit", path, "--trace", FIXTURES / "triangle-v1.trace")
        self.assertIn("another graph", errors)


if __name__ == "__main__":
    unittest.main()
