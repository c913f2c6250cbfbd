"""Faults, recovery and sweeps, on real sockets and real processes."""

import contextlib
import csv
import io
import os
import random
import shutil
import signal
import time
import unittest

from end_to_end import SOURCE, TESTER, EndToEnd, Process

# The full figure is 100; CI runs a slice.
KILL_SCHEDULES = int(os.environ.get("CHROMESH_KILL_SCHEDULES", "6"))


class Masked(EndToEnd):
    def test_the_example_plans_change_timing_only(self) -> None:
        expected = self.transcript_in_sim("CAMPUS")
        shutil.copytree(SOURCE / "examples/faults", self.folder, dirs_exist_ok=True)
        for plan, mode, restarts in [
            ("lossy", "thread", 0),
            ("lossy", "pooled", 0),
            ("outages", "process", 2),
            ("outages", "pooled", 2),
        ]:
            with self.subTest(plan=plan, mode=mode):
                run = self.succeed(f"run CAMPUS --mode {mode} --faults {plan}.yaml --stats s.json")
                stats = self.stats("s.json")
                self.assertEqual(stats["transcript"], expected)
                self.assertEqual(run.output, self.read("clean.csv"))
                self.assertEqual(stats["restarts"], restarts)
                self.assertGreater(stats["retransmissions"], 0)
                self.assertNotIn("never fired", run.log)

    def harass(self, run: Process, dice: random.Random) -> int:
        kills = 0
        for _ in range(dice.randint(2, 8)):
            time.sleep(dice.uniform(0, 0.06))
            daemons = run.children() if run.running() else []
            for pid in dice.sample(daemons, min(len(daemons), dice.randint(1, 2))):
                with contextlib.suppress(ProcessLookupError):
                    os.kill(pid, signal.SIGKILL)
                    kills += 1
        return kills

    def test_kills_at_any_instant_change_nothing(self) -> None:
        kills = restarts = resumed = 0
        for seed in range(1, KILL_SCHEDULES + 1):
            with self.subTest(seed=seed):
                dice = random.Random(seed)
                self.succeed(f"generate regular 12 {dice.randint(3, 6)} --seed {seed} --out g.txt")
                problem = f"g.txt --bandwidth {dice.choice([16, 32])}"
                expected = self.transcript_in_sim(problem)
                self.write(
                    "plan.yaml",
                    f"seed: {seed}\n"
                    "links: [{drop: 0.3, duplicate: 0.1, corrupt: 0.05, jitter_ms: 2}]\n"
                    f"events: [{{round: {dice.randint(1, 8)}, crash: {dice.randrange(12)}}},\n"
                    f"  {{round: {dice.randint(1, 8)}, partition: [0, 1], for_ms: 60}}]",
                )
                line = (
                    f"run {problem} {dice.choice(['--mode process', '--daemons 3'])} --resume "
                    f"--faults plan.yaml --state-dir state{seed} --out out.csv --stats stats.json"
                )
                run = self.start(line)
                kills += self.harass(run, dice)
                if seed % 2 == 0:
                    run.kill()
                    run = self.start(line)
                    kills += self.harass(run, dice)
                run.expect(0)
                self.assertEqual(self.stats()["transcript"], expected)
                self.assertEqual(self.read("out.csv"), self.read("clean.csv"))
                restarts += self.stats()["restarts"]
                resumed += self.stats()["resumed_rounds"]
        print(f"{kills} kills, {restarts} restarts, {resumed} rounds resumed")
        self.assertGreater(kills, 0)
        self.assertGreater(restarts, 0)


class Recovery(EndToEnd):
    def interrupt_at_round_six(self) -> str:
        line = "run CAMPUS --mode process --state-dir state --stats stats.json --chains c.jsonl"
        self.write("stall.yaml", "events: [{round: 6, pause: law}]")
        run = self.start(f"{line} --faults stall.yaml")
        run.await_log("fault: pause")
        self.start(f"{line} --resume").expect(2, "another process is using it")
        run.popen.send_signal(signal.SIGINT)
        run.expect(3, "--resume")
        return line

    def test_resume_continues_past_torn_tails(self) -> None:
        line = self.interrupt_at_round_six()
        for journal in (self.folder / "state").iterdir():
            self.assertEqual(journal.stat().st_mode & 0o777, 0o600)
            journal.write_bytes(journal.read_bytes() + b"\x20\0\0\0half a record")
        run = self.start(f"{line} --resume").expect(0, "resuming after round")
        self.assertEqual(self.stats()["transcript"], self.transcript_in_sim("CAMPUS --chains d"))
        self.assertEqual(
            (run.output, self.read("c.jsonl")), (self.read("clean.csv"), self.read("d"))
        )
        self.assertGreater(self.stats()["resumed_rounds"], 2)
        self.succeed("run CAMPUS --state-dir state --daemons 2")
        self.assertEqual(len(list((self.folder / "state").iterdir())), 3)

    def test_state_that_does_not_fit_is_refused_and_kept(self) -> None:
        line = self.interrupt_at_round_six()
        journal = self.folder / "state/coordinator.journal"
        before = journal.read_bytes()
        self.succeed("generate torus 4 6 --out other.txt")
        self.start(line).expect(2, "unfinished run", "--resume")
        self.start(f"{line} --resume --bandwidth 64").expect(2, "--bandwidth was '40'")
        self.start(f"{line} --resume --id-seed 1").expect(2, "--id-seed was not given")
        self.start(f"{line} --resume".replace("CAMPUS", "other.txt")).expect(2, "the graph was")
        self.assertEqual(journal.read_bytes(), before)

        victim = next((self.folder / "state").glob("daemon-*-3.journal"))
        victim.write_bytes(victim.read_bytes()[:100])
        self.start(f"{line} --resume").expect(3, "daemon 3", "journal is damaged")
        victim.unlink()
        self.start(f"{line} --resume").expect(3, "seat 3 is under way")

    def test_a_full_disk_is_a_clear_error_and_loses_nothing(self) -> None:
        problem = "CAMPUS --algorithm heartbeat"
        # In KiB. ThreadSanitizer cannot start without writing 512 of its own.
        limit = "-f 600"
        for name, options in [
            ("coordinator", "--bandwidth 32 --rounds 300"),
            ("daemon-", "--bandwidth 8192 --rounds 20"),
        ]:
            line = f"run {problem} {options} --daemons 2 --state-dir {name} --stats stats.json"
            self.start(line, limit=limit).expect(3, f"{name}/{name}", "cannot write the journal")
            self.succeed(f"{line} --resume")
            expected = self.transcript_in_sim(f"{problem} {options}")
            self.assertEqual(self.stats()["transcript"], expected)


class Unmasked(EndToEnd):
    def test_it_ends_with_a_partial_coloring(self) -> None:
        for event, cause in [
            ("partition: [law]", "waits for a message on link"),
            ("crash: law, restart: false", "(vertex 'law') crashed with no restart"),
        ]:
            self.write("plan.yaml", f"events: [{{round: 3, {event}}}]")
            self.start("run CAMPUS --faults plan.yaml --timeout 2 --out part.csv").expect(
                3, "error: round ", "'law'", "link", cause
            )
            self.succeed("verify CAMPUS part.csv --partial")
            self.succeed("run CAMPUS --initial part.csv")

    def test_an_oversized_send_is_a_violation(self) -> None:
        self.write("plan.yaml", "events: [{round: 3, oversize: law}]")
        run = self.start("run CAMPUS --mode process --faults plan.yaml")
        run.expect(4, "round 3: link 'law' -> ", "41 bits, above the cap of 40")

    def test_a_deadline_reports_what_was_lost(self) -> None:
        self.start("run CAMPUS --round-deadline 20000").expect(0, "0 messages late", "survived")
        self.write("plan.yaml", "events: [{round: 1, partition: [law]}]")
        line = "run CAMPUS --faults plan.yaml --round-deadline 1 --stats stats.json --out part.csv"
        self.start(line).expect(1, "did not survive")
        self.assertGreater(self.stats()["late_messages"], 0)
        self.assertIs(self.stats()["verified"], False)
        self.succeed("verify CAMPUS part.csv --partial")
        self.start(f"{line} --algorithm patient", TESTER).expect(1, "had not ended after")


class Sweeps(EndToEnd):
    def rows(self) -> list[dict[str, str]]:
        return list(csv.DictReader(io.StringIO(self.read("out.csv"))))

    def test_a_sweep_continues_where_it_stopped(self) -> None:
        self.write("=g.txt", "a b\nb c\nc a\n")
        self.write(
            "e.yaml",
            "graphs: [=g.txt, {generate: regular 8 3, seed: 2}]\n"
            "algorithms: [adaptive, {name: heartbeat, rounds: 5}]\n"
            "modes: [thread, pooled]\n"
            "bandwidths: [default, 16]\n"
            "faults: [none, {name: loss, links: [{drop: 0.2, delay_ms: 1}]}]\n"
            "repeats: 2\n",
        )
        first = self.start("sweep e.yaml --out out.csv")
        first.await_log("[3/64]")
        first.popen.send_signal(signal.SIGINT)
        first.expect(3, "continues the sweep")
        kept = self.read("out.csv")
        self.write("out.csv", kept + "r12,half a r")
        self.start("sweep e.yaml --out out.csv").expect(0, "already done", "[64/64]")
        self.assertTrue(self.read("out.csv").startswith(kept))

        rows = self.rows()
        self.assertEqual(len({row["run"] for row in rows}), len(rows))
        self.assertEqual(len(rows), 64)
        self.assertEqual({row["graph"] for row in rows}, {"'=g.txt", "regular 8 3 seed 2"})
        keys = ["graph", "algorithm", "bandwidth_bits", "transcript"]
        self.assertEqual(len({tuple(row[key] for key in keys) for row in rows}), 8)
        self.start("sweep e.yaml --out out.csv").expect(0, "Added 0 rows")

    def test_changed_settings_run_again_and_failures_get_a_row(self) -> None:
        self.write("e.yaml", "graphs: g.txt\nmodes: sim\nmax_rounds: 1")
        for edges in ["a b\n", "a b\nb c\n"]:
            self.write("g.txt", edges)
            self.start("sweep e.yaml --out out.csv").expect(0, "1 of the runs did not succeed")
        self.assertEqual([row["outcome"] for row in self.rows()], ["round_limit"] * 2)

    def test_a_bad_experiment_is_refused_before_any_run(self) -> None:
        self.write("g.txt", "a b\n")
        for text, cause in [
            ("graph: [g.txt]", "did you mean 'graphs'"),
            ("graphs: [g.txt, none.txt]", "none.txt"),
            ("graphs: [g.txt, g.txt]", "listed twice"),
            ("graphs: [{generate: regular 5 3}]", "e.yaml:1"),
            ("graphs: g.txt\nalgorithms: [{name: greedy, rounds: 1}]", "e.yaml:2"),
            ("graphs: g.txt\nmodes: sim\nfaults: {name: x, links: {drop: 1}}", "mode sim cannot"),
        ]:
            self.write("e.yaml", text)
            self.start("sweep e.yaml --out out.csv").expect(2, cause)
            self.assertFalse((self.folder / "out.csv").exists())
        self.write("e.yaml", "graphs: g.txt")
        self.write("out.csv", "precious\n")
        self.start("sweep e.yaml --out out.csv").expect(2, "cannot be continued")
        self.assertEqual(self.read("out.csv"), "precious\n")

    def test_the_example_experiments_start(self) -> None:
        shutil.copytree(SOURCE / "examples", self.folder / "examples")
        for name in ["loss", "delay", "scaling"]:
            sweep = self.start(f"sweep examples/experiments/{name}.yaml --out {name}.csv")
            sweep.await_log("[1/")
            sweep.kill()
            self.assertIn(",finished,", self.read(f"{name}.csv"))


if __name__ == "__main__":
    unittest.main()
