"""Inputs, outputs and checkers, and vertices that are another program."""

import csv
import json
import shutil
import signal
import unittest
from pathlib import Path

from end_to_end import NODE, EndToEnd, Process, live_parent, wait_until

MODES = ("sim", "virtual", "pooled", "thread", "process")
INPUTS = "g.json --vertex-input rank --edge-input km"
VALUES = "vertex,neighbor,value\na,,-7\nb,,-7\nc,,-7\nd,,-7\nlone,,-5\n"


class ProgramCase(EndToEnd):
    def setUp(self) -> None:
        super().setUp()
        shutil.copytree(Path(__file__).with_name("programs"), self.folder, dirs_exist_ok=True)
        (self.folder / "pids").mkdir()
        self.graph()

    def graph(self, rank_of_a: object = 3, km: object = 4.0) -> None:
        ranks = {"a": rank_of_a, "b": 1, "c": 2, "d": 7, "lone": 5}
        nodes = [{"id": name, "rank": rank} for name, rank in ranks.items()]
        links = [
            {"source": a, "target": b, "km": length}
            for a, b, length in (("a", "b", km), ("c", "b", 9), ("c", "d", 0))
        ]
        self.write("g.json", json.dumps({"nodes": nodes, "links": links}))

    def run_program(self, line: str, fault: str = "", command: str = "run") -> Process:
        return self.start(f"{command} {line} --program 'python3 -ES largest.py {fault}'")

    def children(self) -> list[int]:
        return [int(path.name) for path in (self.folder / "pids").iterdir()]

    def assert_none_left(self) -> None:
        self.assertTrue(self.children())
        wait_until(lambda: all(live_parent(pid) is None for pid in self.children()))
        for path in (self.folder / "pids").iterdir():
            path.unlink()


class Runs(ProgramCase):
    def test_every_mode_gives_one_result_with_as_many_children_as_promised(self) -> None:
        transcripts = set()
        for mode, children in zip(MODES, (1, 1, 2, 5, 5)):
            pool = "--daemons 2" if mode == "pooled" else ""
            checked = "--checker 'python3 -S check_largest.py' --stats stats.json"
            run = self.run_program(f"{INPUTS} --mode {mode} {pool} {checked}")
            run.expect(0, "verified by its checker")
            self.assertEqual(run.output, VALUES + "a,b,4\nb,a,4\nc,b,9\nb,c,9\nc,d,0\nd,c,0\n")
            self.assertEqual(len(self.children()), children, mode)
            self.assertIs(self.stats()["verified"], True)
            transcripts.add(self.stats()["transcript"])
            self.assert_none_left()
        self.assertEqual(len(transcripts), 1)

    def test_an_option_names_a_vertex_whatever_its_id(self) -> None:
        run = self.run_program("g.json --mode sim --set-vertex chosen=lone --id-bits 9 --id-seed 4")
        self.assertIn("lone,,-999\n", run.expect(0).output)
        self.assertEqual(run.output.count("999"), 1)
        self.run_program("g.json --set-vertex chosen=z").expect(2, "the graph has no vertex 'z'")

    def test_the_checkers_verdict_is_the_runs(self) -> None:
        line = f"{INPUTS} --mode sim --stats stats.json --checker"
        run = self.run_program(f"{line} 'python3 -S check_largest.py' --set reject=1")
        run.expect(1, "the output failed its check: a is not content")
        self.assertIs(self.stats()["verified"], False)
        self.assertTrue(run.output.startswith(VALUES))
        self.run_program(f"{line} 'python3 -Sc 1/0'").expect(1, "checker itself failed", "ZeroDiv")
        self.start("run CAMPUS --mode sim --checker false").expect(1, "checker itself failed")

    def test_crashes_and_loss_are_masked_and_a_changed_program_is_not_resumed(self) -> None:
        self.write("plan.yaml", "{links: [{drop: 0.3}], events: [{round: 3, crash: b}]}")
        self.run_program(f"{INPUTS} --mode sim --trace clean.trace").expect(0)
        for mode in ("virtual", "process"):
            line = f"{INPUTS} --mode {mode} --faults plan.yaml --stats stats.json --trace t.trace"
            self.assertTrue(self.run_program(line).expect(0).output.startswith(VALUES))
            self.assertEqual(self.stats()["restarts"], 1)
            self.succeed("trace t.trace --compare clean.trace")
            self.assert_none_left()

        line = f"{INPUTS} --mode pooled --state-dir state"
        self.run_program(f"{line} --max-rounds 2").expect(3)
        self.assertTrue(self.run_program(f"{line} --resume").expect(0).output.startswith(VALUES))
        self.write("largest.py", self.read("largest.py") + "# changed\n")
        self.run_program(f"{line} --resume").expect(2, "the program was")

    def test_a_daemon_runs_only_the_command_that_it_was_given_itself(self) -> None:
        self.write("token", "a token of sufficient length")
        for own, status in (("--program 'python3 -S largest.py'", 0), ("", 3)):
            line = f"{INPUTS} --listen 127.0.0.1:0 --daemons 1 --token-file token"
            run = self.run_program(line, command="coordinate")
            run.await_log("listening on")
            address = run.log.split("listening on ")[1].split()[0]
            self.start(f"--coordinator {address} --token-file token {own}", NODE).expect(status)
            run.expect(status, "Ran program" if own else "started without the run's --program")

    def test_a_sweep_runs_it_from_the_experiments_folder(self) -> None:
        (self.folder / "lab").mkdir()
        for name in ("g.json", "largest.py", "check_largest.py"):
            shutil.move(self.folder / name, self.folder / "lab")
        program = {"program": "python3 -S largest.py", "checker": "python3 -S check_largest.py"}
        experiment = {
            "graphs": ["g.json"],
            "vertex_input": "rank",
            "edge_input": "km",
            "algorithms": [program | {"set_vertex": {"chosen": "a"}}, program | {"reject": 1}],
            "modes": ["virtual", "process"],
        }
        self.write("lab/e.yaml", json.dumps(experiment))
        self.start("sweep lab/e.yaml --out rows.csv").expect(1)
        rows = list(csv.DictReader(self.read("rows.csv").splitlines()))
        self.assertEqual(
            sorted((row["options"], row["verified"]) for row in rows),
            2 * [("python3 -S largest.py chosen=a", "true")]
            + 2 * [("python3 -S largest.py reject=1", "false")],
        )

    def test_the_audit_replays_it_alone_and_catches_shared_state(self) -> None:
        audit = self.run_program(f"{INPUTS} --json", command="audit").expect(0)
        checks = {check["name"]: check for check in json.loads(audit.output)["checks"]}
        self.assertEqual(checks["isolation"]["verdict"], "passed")
        self.assertIn("does not apply to --program", checks["isolation"]["evidence"])
        self.assertEqual(checks["assumptions"]["verdict"], "passed")
        audit = self.run_program(f"{INPUTS} --json", "share", "audit").expect(1)
        failed = [c["name"] for c in json.loads(audit.output)["checks"] if c["verdict"] == "failed"]
        self.assertEqual(failed, ["isolation", "agreement"])

        self.run_program(f"{INPUTS} --mode process --set-vertex chosen=b --trace t").expect(0)
        self.run_program(f"{INPUTS} --trace t", command="audit").expect(0)
        self.run_program(f"{INPUTS} --trace t", "share", "audit").expect(1)
        self.run_program("g.json --trace t", command="audit").expect(2, "--vertex-input")
        self.start("audit g.json --trace t").expect(2, "--program, which must be given again")

    def test_bad_inputs_and_commands_are_refused_before_any_child_starts(self) -> None:
        self.run_program("g.json --vertex-input size").expect(2, "'size'", "'rank'")
        self.run_program("g.json --algorithm greedy").expect(2, "takes the place of")
        self.start("run g.json --program no-such-thing").expect(2, "no program 'no-such-thing'")
        self.start("run g.json --program largest.py").expect(2, "put its interpreter before it")
        self.start("run g.json --program 'a \"b'").expect(2, "quote that is not closed")
        self.run_program("g.json --out largest.py").expect(2, "--program")
        self.graph(rank_of_a=None)
        self.run_program(INPUTS).expect(2, "vertex 'a' has no 'rank'")
        self.graph(km=2.5)
        self.run_program(INPUTS).expect(2, "edge 'a' - 'b' has the 'km' '2.5'")
        self.assertEqual(self.children(), [])


class Misbehavior(ProgramCase):
    def test_the_message_names_vertex_round_line_and_standard_error(self) -> None:
        causes = {
            "print": "'debug: here', is no answer to 'step': it is no JSON object",
            "misspell": "it has the key 'sned'",
            "digit": "'bits' may hold only 0 and 1",
            "raise": "it exited with status 1 before line",
            "abort": "it was killed by SIGABRT",
            "flood": "is longer than 16 MiB: 'xxx",
        }
        for number, (fault, cause) in enumerate(causes.items()):
            for mode in ("sim", MODES[1 + number % 4]):
                run = self.run_program(f"g.json --mode {mode}", f"{fault} 2 2").expect(3)
                error = next(line for line in run.log.splitlines() if line.startswith("error:"))
                self.assertRegex(error, r"round 2: the program of vertex 'c' failed: .*line \d")
                self.assertIn(cause, error)
                self.assertRegex(error, f"its standard error ends: .*(about to {fault}|oops)")
                self.assert_none_left()

    def test_silence_is_told_from_a_missing_flush(self) -> None:
        runs = {
            cause: self.run_program(f"g.json --mode {mode} --timeout 4.5", fault)
            for cause, mode, fault in (
                ("must flush its standard output", "sim", "buffer"),
                ("round 2: the program of vertex 'c' failed: line 2", "process", "hang 2 2"),
                ("the rest is not shown", "virtual", "flood-errors 2 2"),
            )
        }
        for cause, run in runs.items():
            self.assertLess(len(run.expect(3, cause, "did not come within 3 s").log), 500_000)
        self.assert_none_left()

    def test_answers_that_nobody_asked_for_and_messages_above_the_cap(self) -> None:
        self.run_program("g.json --mode sim", "flood-lines 2 2").expect(3, "answers nothing")
        run = self.run_program("g.json --mode pooled", "exceed 2 2")
        run.expect(4, "round 2: link 'c' -> 'b' carried 999 bits")
        self.assert_none_left()

    def test_no_child_outlives_an_interrupted_or_a_killed_run(self) -> None:
        for mode in ("sim", "process"):
            for blow in (signal.SIGINT, signal.SIGKILL):
                run = self.run_program(f"g.json --mode {mode} --timeout 500", "hang 2 2")
                run.await_log("about to hang")
                wait_until(lambda: len(self.children()) in (2, 6))
                run.popen.send_signal(blow)
                run.expect(3 if blow == signal.SIGINT else -blow)
                self.assert_none_left()


if __name__ == "__main__":
    unittest.main()
