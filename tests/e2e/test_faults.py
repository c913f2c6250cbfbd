"""Faults and recovery, on real sockets and real processes."""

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


if __name__ == "__main__":
    unittest.main()
