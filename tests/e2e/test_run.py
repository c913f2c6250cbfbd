"""`chromesh run` as a user meets it."""

import csv
import io
import json
import os
import pty
import signal
import socket
import subprocess
import unittest

from end_to_end import CAMPUS, CHROMESH, NODE, PROBLEM, TESTER, EndToEnd, live_parent, wait_until

MODES = ["sim", "thread", "pooled", "process"]
ENDLESS = "run CAMPUS --algorithm heartbeat --rounds 1000000000"


class Results(EndToEnd):
    def test_every_mode_writes_the_same_files(self) -> None:
        written = set()
        for mode in MODES:
            run = self.succeed(f"run CAMPUS --mode {mode} --stats stats.json --chains chains.jsonl")
            self.assertIn("Colored 48 edges", run.log)
            written.add((run.output, self.read("chains.jsonl"), self.stats()["transcript"]))
            self.assertEqual(self.stats()["mode"], mode)
        self.assertEqual(len(written), 1)
        self.write("out.csv", run.output)
        self.succeed("verify CAMPUS out.csv")
        self.assertEqual(len(self.read("chains.jsonl").splitlines()), 48)

    def test_stats_and_timings_add_up(self) -> None:
        self.succeed("run CAMPUS --stats stats.json --timings rounds.csv")
        stats = self.stats()
        rows = list(csv.DictReader(io.StringIO(self.read("rounds.csv"))))
        self.assertEqual((stats["version"], stats["mode"], stats["verified"]), (1, "thread", True))
        self.assertEqual((stats["vertices"], stats["edges"], stats["max_degree"]), (24, 48, 4))
        self.assertEqual(stats["bandwidth_bits"], 40)
        self.assertLessEqual(stats["max_message_bits"], 40)
        self.assertEqual(len(rows), stats["active_rounds"])
        last = [row["round"] for row in rows if row["messages"] != "0"][-1]
        self.assertEqual((stats["rounds"], stats["rounds_exact"]), (int(last), last))
        for column, field in [("vertices", "vertex_steps"), ("messages",) * 2, ("bits",) * 2]:
            self.assertEqual(sum(int(row[column]) for row in rows), stats[field])
            self.assertEqual(sum(stage[field] for stage in stats["stages"].values()), stats[field])
        slowest = max(float(row["latency_ms"]) for row in rows)
        self.assertAlmostEqual(stats["latency_max_ms"], slowest, places=2)
        self.assertTrue(all(row["slowest_vertex"] in CAMPUS.read_text() for row in rows))

    def test_colors_sets_the_palette_also_of_the_initial_coloring(self) -> None:
        self.succeed("generate fat-tree 4 --out tree.txt")
        self.succeed("run tree.txt --colors 9 --out wide.csv --stats stats.json")
        self.assertEqual((self.stats()["algorithm"], self.stats()["palette"]), ("branching", 9))
        self.assertGreater(self.stats()["colors"], 5)
        self.succeed("run tree.txt --colors 9 --initial wide.csv --stats stats.json")
        self.assertEqual(self.stats()["messages"], 0)
        run = self.succeed("run tree.txt --colors 4 --initial wide.csv --out tight.csv")
        self.assertIn("outside the palette of 4", run.log)
        self.succeed("verify tree.txt tight.csv --colors 4")

    def test_as_many_colors_as_the_degree_are_refused_with_an_odd_cycle(self) -> None:
        self.write("g.txt", "a b\nb c\nc d\nd b\n")
        self.write("kept.csv", "kept")
        run = self.start("run g.txt --colors 3 --out kept.csv")
        self.assertRegex(run.expect(2).log, "odd cycle of 3 edges: 'b' - '[cd]' - '[cd]' - 'b'")
        self.assertEqual(self.read("kept.csv"), "kept")
        self.start("run g.txt --colors 2").expect(2, "at least 3")
        self.start("run g.txt --colors 9 --algorithm vizing").expect(2, "no option 'colors'")

    def test_rounds_stays_a_number_beyond_64_bits(self) -> None:
        self.succeed("run CAMPUS --algorithm sleeper --stats stats.json", TESTER)
        self.assertEqual(self.stats()["rounds"], 7 * 10**30 + 5)

    def test_max_rounds_leaves_a_coloring_that_is_continued_in_place(self) -> None:
        run = self.start(f"run {PROBLEM} --max-rounds 5 --out c.csv")
        run.expect(3, "Did not succeed; there is a color for", "5 rounds", "--initial")
        self.assertNotRegex(run.log, "Colored|greedily")
        self.succeed("verify CAMPUS c.csv --partial")
        self.start("verify CAMPUS c.csv").expect(1)
        self.start("run CAMPUS --initial c.csv --out c.csv").expect(0, "recolored")
        self.succeed("verify CAMPUS c.csv")

    def test_a_stop_before_a_fault_says_that_it_never_fired(self) -> None:
        self.write("plan.yaml", "events: [{round: 9, oversize: law}]")
        for mode in ["sim", "pooled"]:
            run = self.start(f"run {PROBLEM} --mode {mode} --max-rounds 5 --faults plan.yaml")
            run.expect(3, "1 fault event never fired")

    def test_a_failed_run_that_colored_nothing_replaces_no_coloring(self) -> None:
        self.start(f"run {PROBLEM} --max-rounds 3 --out part.csv").expect(3)
        self.write("plan.yaml", "events: [{round: 1, crash: law, restart: false}]")
        for options in [
            "--max-rounds 1 --mode sim",
            "--max-rounds 1 --initial part.csv",
            "--faults plan.yaml --daemons 2",
        ]:
            for output in ["--out", "--schedule"]:
                with self.subTest(options=options, output=output):
                    self.write("kept.csv", "kept")
                    run = self.start(f"run {PROBLEM} {options} {output} kept.csv")
                    self.assertNotIn("--initial", run.expect(3, "left as it was").log)
                    self.assertEqual(self.read("kept.csv"), "kept")
        self.start(f"run {PROBLEM} --max-rounds 1 --out new.csv").expect(3, "--initial")
        self.succeed("verify CAMPUS new.csv --partial")

    def test_an_output_named_like_another_format_is_warned_of(self) -> None:
        run = self.succeed("run CAMPUS --stats s.csv --timings t.json --chains c.txt --report page")
        self.assertEqual(
            [line for line in run.log.splitlines() if "warning" in line],
            [
                "warning: --stats: s.csv will hold JSON, despite its name",
                "warning: --timings: t.json will hold CSV, despite its name",
            ],
        )

    def test_own_algorithm_runs_in_every_mode_and_names_stay_text(self) -> None:
        self.write("g.json", json.dumps({"edges": [["=a", "b,c"], ["b,c", "d"]]}))
        for mode in MODES:
            run = self.succeed(f"run g.json --mode {mode} --set unused=1", TESTER)
            self.assertEqual(
                run.output,
                'vertex,neighbor,value\n\'=a,"b,c",0\n"b,c",\'=a,1\n"b,c",d,1\nd,"b,c",2\n',
            )

    def test_failures_have_their_exit_statuses(self) -> None:
        self.write("out.csv", "kept")
        for mode in MODES:
            line = f"run CAMPUS --mode {mode} --out out.csv --algorithm"
            self.start(f"{line} too-much", TESTER).expect(4, "round 3: link", "41 bits")
            self.start(f"{line} twice", TESTER).expect(4, "a second message")
        self.assertEqual(self.read("out.csv"), "kept")
        self.start("run CAMPUS --algorithm all-zero", TESTER).expect(1, "failed its check")
        self.start("run CAMPUS --algorithm throws", TESTER).expect(3, "an invariant broke")
        self.start("run CAMPUS --out /dev/full").expect(3, "No space left")

    def test_progress_shows_on_a_terminal_only(self) -> None:
        self.assertNotIn("\r", self.succeed("run CAMPUS").log)
        master, terminal = pty.openpty()
        self.addCleanup(os.close, master)
        self.addCleanup(os.close, terminal)
        subprocess.run(
            [CHROMESH, "run", CAMPUS, "--mode", "sim"],
            stdout=subprocess.DEVNULL,
            stderr=terminal,
            env={**os.environ, "TERM": "xterm"},
            check=True,
        )
        self.assertIn(b"\r\x1b[Kstarting 24 vertices", os.read(master, 4096))


class Usage(EndToEnd):
    def test_help_and_version(self) -> None:
        self.assertRegex(self.succeed("--version").output, r"^chromesh \d+\.\d+\.\d+\n$")
        for command in ["", "run", "info", "verify", "generate", "coordinate", "sweep"]:
            self.assertIn("Examples:", self.succeed(f"{command} --help").output)
        self.assertIn("--coordinator HOST:PORT", self.succeed("--help", NODE).output)

    def test_bad_input_is_refused_before_any_work(self) -> None:
        self.write("g.txt", "a b\nb c\n")
        self.write("bad.csv", "source,target,color\na,b,0\nb,c,0\n")
        self.write("crash.yaml", "events: [{round: 1, crash: a}]")
        self.write("loss.yaml", "links: [{drop: 0.5}]")
        self.write("e.yaml", "graphs: g.txt")
        os.symlink("g.txt", self.folder / "link.json")
        before = sorted(self.folder.iterdir())
        for line, cause in [
            ("", "Usage"),
            ("runn", "did you mean 'run'"),
            ("run", "GRAPH is required"),
            ("run g.txt g.txt", "unexpected argument"),
            ("run missing.txt", "missing.txt"),
            ("run g.txt --bandwith 20", "did you mean --bandwidth"),
            ("run g.txt --bandwidth 15", "from 16 to 8192"),
            ("run g.txt --bandwidth 8193", "from 16 to 8192"),
            ("run g.txt --mode threads", "did you mean 'thread'"),
            ("run g.txt --mode sim --mode sim", "--mode"),
            ("run g.txt --max-rounds -1", "from 1 up"),
            ("run g.txt --timeout nan", "--timeout"),
            ("run g.txt --algorithm adaptive --rounds 5", "adaptive has no option 'rounds'"),
            ("run g.txt --report r.pdf", "r.pdf: a report is an HTML page"),
            ("sweep e.yaml --out o.csv --report r.PNG", "r.PNG: a report is an HTML page"),
            ("run g.txt --step-length 0", "step"),
            ("run g.txt --set x", "NAME=N"),
            ("run g.txt --initial bad.csv", "bad.csv:3"),
            ("run g.txt --out nowhere/out.csv", "nowhere/out.csv"),
            ("run g.txt --stats nowhere/s.json", "nowhere/s.json"),
            ("run g.txt --stats link.json", "would overwrite the graph"),
            ("run g.txt --initial bad.csv --timings bad.csv", "the file of --initial"),
            ("run g.txt --out o.json --stats ./o.json", "the file of --out"),
            ("run g.txt --stats -", "both go to standard output"),
            ("run g.txt --algorithm heartbeat --chains c.jsonl", "builds no chains"),
            ("run g.txt --mode thread --faults crash.yaml", "mode thread cannot crash"),
            ("run g.txt --mode sim --faults loss.yaml", "mode sim cannot disturb links"),
            ("run g.txt --mode sim --round-deadline 5", "mode sim cannot"),
            ("run g.txt --resume", "needs the --state-dir"),
            ("run g.txt --state-dir g.txt", "cannot make the state folder"),
            ("run g.txt --daemons 4", "more than the graph's 3 vertices"),
        ]:
            with self.subTest(line):
                self.assertEqual(self.start(line).expect(2, cause).output, "")
                self.assertEqual(sorted(self.folder.iterdir()), before)


class Processes(EndToEnd):
    def assert_gone(self, pids: list[int]) -> None:
        self.assertEqual([pid for pid in pids if live_parent(pid) is not None], [])

    def test_a_signal_ends_the_run_and_leaves_nothing(self) -> None:
        self.write("out.csv", "kept")
        for mode, number in [("thread", signal.SIGINT), ("process", signal.SIGTERM)]:
            run = self.start_until_round(f"{ENDLESS} --mode {mode} --out out.csv")
            daemons = run.children()
            self.assertEqual(len(daemons), 24 if mode == "process" else 0)
            run.popen.send_signal(number)
            run.expect(3, "interrupted")
            self.assert_gone(daemons)
            self.assertEqual(self.read("out.csv"), "kept")

    def test_a_dead_daemon_ends_the_run(self) -> None:
        run = self.start_until_round(f"{ENDLESS} --mode process")
        daemons = run.children()
        os.kill(daemons[7], signal.SIGKILL)
        run.expect(3, "was killed by SIGKILL", "error: round ", "links '")
        self.assert_gone(daemons)

    def test_daemons_die_with_the_coordinator_even_when_stopped(self) -> None:
        run = self.start_until_round(f"{ENDLESS} --mode process")
        daemons = run.children()
        os.kill(daemons[3], signal.SIGSTOP)
        run.kill()
        wait_until(lambda: all(live_parent(pid) is None for pid in daemons))

    def test_a_program_that_hangs_is_given_up_on(self) -> None:
        self.write("g.txt", "a b\nb c\n")
        runs = [
            self.start(f"run g.txt --algorithm hangs --timeout 2 --mode {mode}", TESTER)
            for mode in ["thread", "process"]
        ]
        for run in runs:
            run.expect(3, "round 3: gave up after 2 s", "(vertex 'c') does not answer")

    def test_local_runs_keep_to_loopback_and_hide_their_token(self) -> None:
        run = self.start_until_round(f"{ENDLESS} --mode process")
        daemons = run.children()
        sockets = {
            os.readlink(entry.path)
            for pid in [run.popen.pid, *daemons]
            for entry in os.scandir(f"/proc/{pid}/fd")
        }
        addresses = []
        for table in ["tcp", "udp"]:
            with open(f"/proc/{run.popen.pid}/net/{table}") as rows:
                own = {row[9]: row[1] for row in map(str.split, rows)}
            addresses += [own[inode] for inode in own if f"socket:[{inode}]" in sockets]
        self.assertEqual(
            len(addresses), 24, "a UDP socket for each vertex, and no port for control"
        )
        self.assertEqual({address.split(":")[0] for address in addresses}, {"0100007F"})
        with open(f"/proc/{daemons[0]}/cmdline") as command:
            self.assertNotRegex(command.read(), "token|[0-9a-f]{32}")

    def test_a_local_run_admits_no_stranger_on_its_unix_socket(self) -> None:
        run = self.start_until_round(f"{ENDLESS} --mode process")
        with open(f"/proc/{run.children()[0]}/cmdline") as command:
            (name,) = (word for word in command.read().split("\0") if word.startswith("@chromesh-"))
        self.write("token", "not the token of this run")
        self.start(f"--coordinator {name} --token-file token", NODE).expect(2, "wrong token")
        with socket.socket(socket.AF_UNIX, socket.SOCK_SEQPACKET) as stranger:
            stranger.settimeout(30)
            stranger.connect("\0" + name[1:])
            stranger.send(b"\x08\0\0\0" + bytes(8))
            while stranger.recv(4096):
                pass
        run.await_log("from this machine: TLS")
        run.popen.send_signal(signal.SIGINT)
        run.expect(3, "from this machine: wrong token")

    def test_a_low_descriptor_limit_is_raised_worked_around_or_explained(self) -> None:
        self.succeed("generate cycle 150 --out ring.txt")
        expected = self.transcript_in_sim("ring.txt")
        for limit, mode in [("-Sn 64", "thread"), ("-n 256", "thread"), ("-n 64", "pooled")]:
            self.start(f"run ring.txt --mode {mode} --stats stats.json", limit=limit).expect(0)
            self.assertEqual(self.stats()["transcript"], expected)
        self.start("run ring.txt", limit="-n 64").expect(0, "mode pooled")
        self.start("run ring.txt --mode process", limit="-n 64").expect(2, "ulimit -n", "is 64")


if __name__ == "__main__":
    unittest.main()
