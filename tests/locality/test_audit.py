"""The audit passes honest programs, and catches each cheater by the right check."""

import json
import os
import unittest
from typing import Any

from workbench import Workbench

CHECKS = ["bandwidth", "isolation", "indistinguishability", "skipping", "agreement", "assumptions"]
needs_sandbox = unittest.skipIf(
    os.environ.get("SANITIZERS"), "a sanitized process cannot be sandboxed"
)


class Audit(Workbench):
    def graph(self, *family: str) -> str:
        self.chromesh("generate", *family, "--out", "g.txt")
        return "g.txt"

    def audit(self, graph: str, algorithm: str, *options: str, status: int = 0) -> Any:
        arguments = ["audit", graph, "--algorithm", algorithm, "--json", *options]
        report = json.loads(self.chromesh(*arguments, status=status)[0])
        self.assertEqual([check["name"] for check in report["checks"]], CHECKS)
        self.assertEqual(report["passed"], status == 0)
        return report

    def verdicts(self, report: Any) -> list[str]:
        return [check["verdict"] for check in report["checks"]]

    def evidence(self, report: Any, name: str) -> str:
        return str(report["checks"][CHECKS.index(name)]["evidence"])

    def assert_caught(self, algorithm: str, **expected: str) -> None:
        """Exactly the named checks fail, each with that text in its evidence."""
        report = self.audit(self.graph("torus", "5", "6"), algorithm, status=1)
        failed = [check["name"] for check in report["checks"] if check["verdict"] == "failed"]
        self.assertEqual(failed, list(expected))
        for name, text in expected.items():
            self.assertRegex(self.evidence(report, name), text)

    def test_honest_programs_pass_every_check(self) -> None:
        graph = self.graph("regular", "40", "4")
        for algorithm in (
            "honest",
            "branching",
            "adaptive",
            "vizing",
            "greedy",
            "heartbeat",
            "paper",
        ):
            with self.subTest(algorithm):
                report = self.audit(graph, algorithm)
                self.assertEqual(self.verdicts(report), ["passed"] * 6)
                self.assertIn("all 40 vertices", self.evidence(report, "isolation"))
                self.assertNotIn("in 0 of the", self.evidence(report, "indistinguishability"))

    def test_every_vertex_is_replayed_by_default(self) -> None:
        report = self.audit(self.graph("cycle", "300"), "greedy")
        self.assertIn("all 300 vertices", self.evidence(report, "isolation"))

    def test_the_checks_hold_with_the_assumptions_removed(self) -> None:
        graph = self.graph("cycle", "60")
        options = "--id-bits 24 --port-seed 2 --assume-vertices 500 --assume-degree 3".split()
        report = self.audit(graph, "heartbeat", "--rounds", "3", *options)
        self.assertEqual(self.verdicts(report), ["passed"] * 6)
        self.assertIn("have no checker", self.evidence(report, "assumptions"))
        report = self.audit(graph, "greedy", *options)
        self.assertEqual(self.verdicts(report), ["passed"] * 6)
        moved = report["distributions"]["changed_edge"]["counts"]
        self.assertLess(max(row["distance"] for row in moved), 20)
        report = self.audit(graph, "shared-static", *options, status=1)
        self.assertEqual(self.verdicts(report)[1:3], ["failed", "failed"])

    def test_a_reliance_on_an_assumption_is_named_and_only_warned_of(self) -> None:
        graph = self.graph("cycle", "10")
        self.assertEqual(self.verdicts(self.audit(graph, "adder")), ["passed"] * 6)
        for algorithm, text in (
            ("sorted-ports", "sorted ports: with --port-seed 1, .* failed its check"),
            ("dense-ids", "dense IDs: with --id-bits 12 --id-seed 1, round 1: the program of"),
            ("dense-ids-or-crash", "dense IDs: .* killed by signal 9"),
            ("exact-n", "the exact n: with --assume-vertices 21, the programs had not ended"),
        ):
            with self.subTest(algorithm):
                report = self.audit(graph, algorithm)
                self.assertEqual(self.verdicts(report), ["passed"] * 5 + ["warned"])
                self.assertRegex(self.evidence(report, "assumptions"), f"^it relies on {text}")
                self.assertNotIn("it also", self.evidence(report, "assumptions"))
        output, _ = self.chromesh("audit", graph, "--algorithm=sorted-ports")
        self.assertRegex(output, r"(?s)\nwarned  assumptions: .*passed the audit. Mind the warning")

    def test_deep_chains_small_cap_and_permuted_ids_with_a_sample(self) -> None:
        options = ["--step-length", "4", "--bandwidth", "24", "--id-seed", "3", "--sample", "50"]
        report = self.audit(self.graph("regular", "600", "6"), "adaptive", *options)
        self.assertEqual(self.verdicts(report), ["passed"] * 6)
        self.assertIn("a sample of 50 of the 600", self.evidence(report, "isolation"))
        self.assertIn("past the run's end", self.evidence(report, "skipping"))
        self.assertIn("mode pooled", self.evidence(report, "agreement"))

    def test_branching_in_long_frames_and_with_as_many_colors_as_the_degree(self) -> None:
        options = ["--colors", "4", "--bandwidth", "16", "--sample", "30"]
        report = self.audit(self.graph("torus", "12", "14"), "branching", *options)
        self.assertEqual(self.verdicts(report), ["passed"] * 6)
        self.assertTrue(report["distributions"]["repair"]["counts"])

    def test_reach_of_a_repair_on_the_spider(self) -> None:
        graph = self.graph("spider", "12", "--coloring", "start.csv")
        # The last of twelve edges of a tail is 2 + 12 hops from the uncolored edge.
        for algorithm, distance in (("vizing", 14), ("adaptive", 4), ("branching", 4)):
            report = self.audit(graph, algorithm, "--initial", "start.csv", "--sample", "20")
            counts = report["distributions"]["repair"]["counts"]
            self.assertEqual(len(counts), 1)
            self.assertEqual(counts[0]["count"], 1)
            self.assertLessEqual(counts[0]["distance"], distance)
            self.assertGreaterEqual(counts[0]["distance"], distance - 1)

    def test_a_changed_edge_moves_nothing_that_no_message_could_reach(self) -> None:
        report = self.audit(self.graph("cycle", "200"), "greedy", "--sample", "5")
        distances = [row["distance"] for row in report["distributions"]["changed_edge"]["counts"]]
        self.assertEqual(distances[0], 0)
        self.assertLess(max(distances), 30)

    def test_a_check_that_has_nothing_to_test_says_so(self) -> None:
        report = self.audit(self.graph("complete", "5"), "adaptive")
        self.assertEqual(self.verdicts(report)[2], "skipped")
        self.save("none.col", "p edge 3 0\n")
        self.assertIn(
            "adaptive passed", self.chromesh("audit", "none.col", "--algorithm=adaptive")[0]
        )

    def test_a_report_is_not_written_under_another_formats_name(self) -> None:
        _, log = self.chromesh("audit", self.graph("cycle", "5"), "--report", "r.pdf", status=2)
        self.assertIn("HTML", log)
        self.assertFalse((self.folder / "r.pdf").exists())

    def test_an_oversized_message(self) -> None:
        self.assert_caught("oversize", bandwidth="round 1: link '0' -> '1' carried 41 bits")

    def test_shared_static_state(self) -> None:
        self.assert_caught(
            "shared-static",
            isolation="sent other bits on port 0 in round 1",
            indistinguishability="other bits",
            agreement="the transcript was",
        )

    def test_shared_state_that_shows_only_in_the_output(self) -> None:
        self.assert_caught(
            "shared-output", isolation="another output", agreement="outputs were not"
        )

    @needs_sandbox
    def test_a_side_file_even_if_every_run_finds_the_same(self) -> None:
        self.save("side-file", "7")
        self.assert_caught("side-file", isolation="made the system call open")

    @needs_sandbox
    def test_the_clock_even_if_every_run_finds_the_same(self) -> None:
        self.assert_caught("clock", isolation="read the clock|clock_gettime")

    def test_the_process_id(self) -> None:
        self.assert_caught("process-id", isolation="getpid|other bits", agreement="transcript was")

    def test_counting_steps(self) -> None:
        self.assert_caught("step-counter", skipping="the transcript was")

    def test_the_text_names_the_failed_check(self) -> None:
        output, _ = self.chromesh("audit", self.graph("petersen"), "--algorithm=oversize", status=1)
        self.assertRegex(output, r"^FAILED  bandwidth: .*\nskipped isolation")
        self.assertIn("oversize failed the audit", output)

    def test_the_report_never_replaces_an_input(self) -> None:
        graph = self.graph("petersen")
        self.assertIn("would overwrite the graph", self.refusal("audit", graph, "--report", graph))


if __name__ == "__main__":
    unittest.main()
