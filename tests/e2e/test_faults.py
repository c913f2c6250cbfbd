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

from end_to_end import PROBLEM, SOURCE, TESTER, EndToEnd, Process

# The full figure is 100; CI runs a slice.
KILL_SCHEDULES = int(os.environ.get("CHROMESH_KILL_SCHEDULES", "6"))


class Masked(EndToEnd):
    def test_the_example_plans_change_timing_only(self) -> None:
        expected = self.transcript_in_sim(PROBLEM)
        shutil.copytree(SOURCE / "examples/faults", self.folder, dirs_exist_ok=True)
        for plan, mode, restarts in [
            ("lossy", "thread", 0),
            ("lossy", "pooled", 0),
            ("outages", "process", 2),
            ("outages", "pooled", 2),
        ]:
            with self.subTest(plan=plan, mode=mode):
                run = self.succeed(
                    f"run {PROBLEM} --mode {mode} --faults {plan}.yaml --stats s.json"
                )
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

    def kill_schedule(self, seed: int, dice: random.Random) -> int:
        """Returns the number of kills, or 0 if the run was over before its kills could land."""
        self.succeed(f"generate regular 12 {dice.randint(3, 6)} --seed {seed} --out g.txt")
        problem = f"g.txt --algorithm adaptive --bandwidth {dice.choice([16, 32])}"
        expected = self.transcript_in_sim(f"{problem} --timings rounds.csv")
        rounds = [row["round"] for row in csv.DictReader(io.StringIO(self.read("rounds.csv")))]
        victim = dice.randrange(12)
        self.write(
            "plan.yaml",
            f"seed: {seed}\n"
            "links: [{drop: 0.3, duplicate: 0.1, corrupt: 0.1, jitter_ms: 2}]\n"
            f"events: [{{round: {dice.choice(rounds)}, crash: {victim}}},\n"
            f"  {{round: {dice.choice(rounds)}, partition: [0, 1], for_ms: 60}}]",
        )
        shutil.rmtree(self.folder / "state", ignore_errors=True)
        line = (
            f"run {problem} {dice.choice(['--mode process', '--daemons 3'])} --resume "
            "--faults plan.yaml --state-dir state --out out.csv --stats stats.json"
        )
        run = self.start(line)
        kills = self.harass(run, dice)
        log = ""
        landed = True
        if seed % 2 == 0:
            run.kill()
            landed = run.popen.returncode == -signal.SIGKILL
            log = run.log
            run = self.start(line)
            kills += self.harass(run, dice)
        log += run.expect(0).log
        self.assertEqual(self.stats()["transcript"], expected)
        self.assertEqual(self.read("out.csv"), self.read("clean.csv"))
        self.assertIn(f"fault: crash of '{victim}'", log)
        self.assertIn("fault: 2 vertices cut off", log)
        for fault in ["drops", "duplicates", "corruptions", "delays"]:
            landed &= self.stats()["datagrams"][f"injected_{fault}"] > 0
        # The plan's crash is one of them.
        return kills if landed and log.count("restarting it") > 1 else 0

    def test_kills_at_any_instant_change_nothing(self) -> None:
        for seed in range(1, KILL_SCHEDULES + 1):
            with self.subTest(seed=seed):
                dice = random.Random(seed)
                self.assertTrue(any(self.kill_schedule(seed, dice) for _ in range(20)))

    def test_a_planned_stop_waits_for_a_daemon_that_will_be_back(self) -> None:
        self.succeed("generate regular 40 5 --out g.txt")
        line = "run g.txt --algorithm adaptive --max-rounds 21 --stats stats.json"
        clean = self.start(f"{line} --mode sim").expect(3)
        transcript = self.stats()["transcript"]
        for event in ["crash: 0", "pause: 0, for_ms: 3000"]:
            self.write("plan.yaml", f"events: [{{round: 21, {event}}}]")
            run = self.start(f"{line} --mode pooled --daemons 4 --faults plan.yaml")
            run.expect(3, f"fault: {event[:5]} of '0'", "more than the 21 rounds")
            self.assertEqual((run.output, self.stats()["transcript"]), (clean.output, transcript))
            self.assertEqual(self.stats()["uncolored_edges"], 9)


class Unmasked(EndToEnd):
    def test_it_ends_with_a_partial_coloring(self) -> None:
        for event, cause in [
            ("partition: [law]", "waits for a message on link"),
            ("crash: law, restart: false", "(vertex 'law') crashed with no restart"),
        ]:
            self.write("plan.yaml", f"events: [{{round: 3, {event}}}]")
            self.start(f"run {PROBLEM} --faults plan.yaml --timeout 2 --out part.csv").expect(
                3, "error: round ", "'law'", "link", cause
            )
            self.succeed("verify CAMPUS part.csv --partial")
            self.succeed(f"run {PROBLEM} --initial part.csv")

    def test_an_oversized_send_is_a_violation(self) -> None:
        self.write("plan.yaml", "events: [{round: 3, oversize: law}]")
        run = self.start(f"run {PROBLEM} --mode process --faults plan.yaml")
        run.expect(4, "round 3: link 'law' -> ", "41 bits, above the cap of 40")

    def test_a_deadline_reports_what_was_lost(self) -> None:
        self.start(f"run {PROBLEM} --round-deadline 20000").expect(0, "0 messages late", "survived")
        self.write("plan.yaml", "events: [{round: 1, partition: [law]}]")
        line = "run CAMPUS --faults plan.yaml --round-deadline 1 --stats stats.json --out part.csv"
        self.start(f"{line} --algorithm adaptive").expect(1, "did not survive")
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
