"""State folders: resumed, damaged, and left by an earlier release."""

import os
import shutil
import signal
import unittest
from pathlib import Path

from end_to_end import PROBLEM, SOURCE, TESTER, EndToEnd

OLD = SOURCE / "tests/e2e/fixtures/release-0.1"
VERSION_2 = SOURCE / "tests/e2e/fixtures/release-0.2"
# Every byte takes minutes here, and tests/runtime flips every bit of the journals themselves.
BYTE_STRIDE = int(os.environ.get("CHROMESH_BYTE_STRIDE", "37"))


def contents(folder: Path) -> dict[Path, bytes]:
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


class Recovery(EndToEnd):
    def interrupt_at_round_six(self) -> str:
        line = f"run {PROBLEM} --mode process --state-dir state --stats stats.json --chains c.jsonl"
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
        self.assertEqual(
            self.stats()["transcript"], self.transcript_in_sim(f"{PROBLEM} --chains d")
        )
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
        self.write("stats.json", "kept")
        self.start(f"{line} --resume").expect(3, "daemon 3", victim.name, "journal is damaged")
        victim.unlink()
        self.start(f"{line} --resume").expect(3, "seat 3 is under way")
        self.assertEqual(self.read("stats.json"), "kept")

    def test_resume_takes_the_algorithm_of_the_journal(self) -> None:
        line = "run CAMPUS --daemons 2 --state-dir state --stats stats.json"
        run = self.start(f"{line} --algorithm greedy --max-rounds 2")
        run.expect(3, "--resume and a higher --max-rounds")
        self.start(f"{line} --resume --algorithm vizing").expect(2, "--algorithm was 'greedy'")
        self.start(f"{line} --resume").expect(0, "resuming after round")
        self.assertEqual(self.stats()["algorithm"], "greedy")
        self.start(f"{line} --max-rounds 2", TESTER).expect(3)
        self.start(f"{line} --resume").expect(2, "algorithm 'flood', which this program does not")
        self.start(f"{line} --resume", TESTER).expect(0, "resuming after round")

    def test_a_full_disk_is_a_clear_error_and_loses_nothing(self) -> None:
        problem = "CAMPUS --algorithm heartbeat"
        # In KiB. ThreadSanitizer cannot start without writing 512 of its own.
        limit = "-f 600"
        for name, daemons, options in [
            ("coordinator", 12, "--bandwidth 32 --rounds 400"),
            ("daemon-", 2, "--bandwidth 8192 --rounds 20"),
        ]:
            line = (
                f"run {problem} {options} --daemons {daemons} --state-dir {name} --stats stats.json"
            )
            self.start(line, limit=limit).expect(3, f"{name}/{name}", "cannot write the journal")
            self.succeed(f"{line} --resume")
            expected = self.transcript_in_sim(f"{problem} {options}")
            self.assertEqual(self.stats()["transcript"], expected)


class Damage(EndToEnd):
    LINE = (
        "run g.txt --algorithm greedy --daemons 2 --state-dir state --out out.csv "
        "--stats stats.json --timings rounds.csv"
    )

    def setUp(self) -> None:
        super().setUp()
        self.write("g.txt", "a b\nb c\n")
        self.succeed(self.LINE)
        self.coordinator = self.folder / "state/coordinator.journal"

    def assert_named(self, journal: Path, damaged: bytes, line: str, status: int) -> None:
        whole = journal.read_bytes()
        journal.write_bytes(damaged)
        before = contents(self.folder)
        run = self.start(line).expect(status, "damaged", "an empty --state-dir")
        self.assertNotIn("--resume", run.log)
        self.assertEqual(contents(self.folder), before)
        if len(damaged) == len(whole):
            self.assertIn(journal.name, run.log)
        journal.write_bytes(whole)

    def test_a_flipped_bit_is_named_and_changes_no_file(self) -> None:
        for journal in (self.folder / "state").iterdir():
            whole = journal.read_bytes()
            for offset in {0, 8, 12, 15, 40, len(whole) - 1, *range(0, len(whole), BYTE_STRIDE)}:
                with self.subTest(journal=journal.name, offset=offset):
                    flipped = bytearray(whole)
                    flipped[offset] ^= 1 << offset % 8
                    status = 2 if journal == self.coordinator else 3
                    self.assert_named(journal, bytes(flipped), f"{self.LINE} --resume", status)
                    if journal == self.coordinator:
                        self.assert_named(journal, bytes(flipped), self.LINE, 2)
        self.succeed(f"{self.LINE} --resume")

    def test_a_journal_that_lost_its_end_is_found_out_before_any_round(self) -> None:
        for journal in (self.folder / "state").iterdir():
            whole = journal.read_bytes()
            self.assert_named(journal, whole[: len(whole) // 2], f"{self.LINE} --resume", 3)


class Upgrade(EndToEnd):
    """The fixtures are unfinished runs of releases 0.1 and 0.2 on graph.txt, with --daemons 2."""

    LINE = "run graph.txt --daemons 2 --stats stats.json"

    def setUp(self) -> None:
        super().setUp()
        for release in (OLD, VERSION_2):
            shutil.copytree(release, self.folder, dirs_exist_ok=True)

    def test_an_algorithm_that_has_not_changed_goes_on_where_it_stopped(self) -> None:
        for folder, rounds, transcript in [
            ("adaptive", 16, "87b1d8b1844fa2df24d629250fcb4342"),
            ("adaptive-2", 22, "87b1d8b1844fa2df24d629250fcb4342"),
            ("vizing", 16, "87b1d8b1844fa2df24d629250fcb4342"),
            ("greedy", 3, "9b59300ff91b4e3a162d2cdab6dd139d"),
            ("heartbeat", 3, "8af6489a69cdf043b56f1fd14b99f456"),
        ]:
            with self.subTest(folder):
                name = folder.removesuffix("-2")
                self.start(f"{self.LINE} --state-dir {folder}").expect(2, "unfinished run")
                self.succeed(f"{self.LINE} --state-dir {folder} --resume")
                stats = self.stats()
                self.assertEqual((stats["algorithm"], stats["resumed_rounds"]), (name, rounds))
                self.assertEqual(stats["transcript"], transcript)
                self.transcript_in_sim(f"graph.txt --algorithm {name}")
                for field in ["chains", "events", "vertex_steps"]:
                    self.assertEqual(stats[field], self.stats("clean.json")[field])

    def test_one_that_has_is_computed_again_and_its_files_are_kept(self) -> None:
        line = f"{self.LINE} --state-dir paper --resume"
        old = contents(self.folder / "paper")
        self.start(f"{line} --bandwidth 64").expect(2, "--bandwidth was '32'")
        self.assertEqual(contents(self.folder / "paper"), old)
        self.start(f"{line} --max-rounds 3 --quiet").expect(
            3, "release '0.1.0'", "again from round 1"
        )
        self.assertEqual(self.stats()["resumed_rounds"], 0)
        run = self.start(line).expect(0, "resuming after round")
        self.assertNotIn("again from round 1", run.log)
        expected = self.transcript_in_sim("graph.txt --algorithm paper")
        self.assertEqual(self.stats()["transcript"], expected)
        self.assertLess(set(old.values()), set(contents(self.folder / "paper").values()))


if __name__ == "__main__":
    unittest.main()
