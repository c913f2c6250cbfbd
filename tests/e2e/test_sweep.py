"""Sweeps: their settings, their rows, and the results of earlier releases."""

import csv
import fcntl
import io
import shutil
import signal
import unittest

from end_to_end import SOURCE, EndToEnd

FIXTURES = SOURCE / "tests/e2e/fixtures"
WALL_CLOCK = {"setup_seconds", "run_seconds"}
PARTS = ["control_seconds", "links_seconds", "resends_seconds", "computing_seconds"]
Row = dict[str, str]


class SweepTest(EndToEnd):
    def rows(self, name: str = "out.csv") -> list[Row]:
        rows = list(csv.DictReader(io.StringIO(self.read(name))))
        for row in rows:
            self.assertNotIn(None, [*row, *row.values()], "a row is not as wide as the header")
        return rows

    def sweep(self, experiment: str) -> list[Row]:
        self.write("e.yaml", experiment)
        self.succeed("sweep e.yaml --out out.csv")
        return self.rows()


def cells(rows: list[Row], *columns: str) -> list[str]:
    return ["/".join(row[column] for column in columns) for row in rows]


class Sweeps(SweepTest):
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

    def test_settings_that_are_not_utf8_are_read_with_a_warning(self) -> None:
        self.write("g.txt", "a b\n")
        remark = "# 丢包\n".encode("gbk")
        (self.folder / "p.yaml").write_bytes(b"seed: 1\n" + remark)
        (self.folder / "e.yaml").write_bytes(remark + b"graphs: g.txt\nfaults: p.yaml\n")
        self.start("run g.txt --faults p.yaml").expect(0, "p.yaml:2: not UTF-8")
        sweep = self.start("sweep e.yaml --out out.csv")
        sweep.expect(0, "e.yaml:1: not UTF-8", "p.yaml:2: not UTF-8")

    def test_a_bad_experiment_is_refused_before_any_run(self) -> None:
        self.write("g.txt", "a b\n")
        for text, cause in [
            ("graph: [g.txt]", "did you mean 'graphs'"),
            ("graphs: [g.txt, none.txt]", "none.txt"),
            ("graphs: [g.txt, g.txt]", "listed twice"),
            ("graphs: [{generate: regular 5 3}]", "e.yaml:1"),
            ("graphs: g.txt\nalgorithms: [{name: greedy, rounds: 1}]", "e.yaml:2"),
            ("graphs: g.txt\nmodes: sim\nfaults: {name: x, links: {drop: 1}}", "mode sim cannot"),
            ("graphs: g.txt\nmodes: [sim, thread]\ndaemons: 2", ":3: daemons: none of the modes"),
            ("graphs: g.txt\nmodes: virtual\ndaemons: [2, 3]", "more than the graph's 2 vertices"),
            ("graphs: g.txt\nalgorithms: greedy\ncolors: 4", ":3: colors: none of the algorithms"),
            ("graphs: {generate: complete 5}\ncolors: [5, 2]", "must be at least"),
            ("graphs: g.txt\nid_seeds: [3..1]", "ends before it starts"),
            ("graphs: g.txt\nid_seeds: [1..3, 2]", "ID seed 2: listed twice"),
            ("graphs: g.txt\nid_seeds: 0..18446744073709551615", "more than 100000"),
            ("graphs: {generate: path 3, names: label}", "it needs a 'file'"),
            ("graphs: {file: g.txt, seed: 1}", "is not generated"),
            ("graphs: g.txt\nfaults: {name: x, links: {drop: [0,\n 2]}}", "e.yaml:3: drop"),
            ("graphs: g.txt\nfaults: {name: x, links: {drop: []}}", "no value to try"),
            ("graphs: g.txt\nfaults: {name: x, links: {drop: [[0]]}}", "a single value"),
            ("graphs: g.txt\nfaults: {name: x, links: {delay_ms: {from: lag}}}", "'lag'"),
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
        for name in ["loss", "delay", "scaling", "wide_area"]:
            sweep = self.start(f"sweep examples/experiments/{name}.yaml --out {name}.csv")
            sweep.await_log("[1/")
            sweep.kill()
            self.assertIn(",finished,", self.read(f"{name}.csv"))


class Settings(SweepTest):
    def test_a_row_is_the_run_with_those_options(self) -> None:
        rows = self.sweep(
            "graphs: {generate: regular 20 4, seed: 1}\nmodes: virtual\n"
            "colors: [default, 7]\ndaemons: [default, 3]\nid_seeds: [default, 4..5]\n"
            "faults: {name: x, links: {delay_ms: 3, drop: [0.1]}, control: {delay_ms: 2}}"
        )
        self.assertEqual(
            cells(rows, "palette", "daemons", "id_seed"),
            [f"{c}/{d}/{i}" for c in (5, 7) for d in (20, 3) for i in ("", 4, 5)],
        )
        self.assertEqual(len(set(cells(rows, "transcript"))), 6)
        self.succeed("generate regular 20 4 --seed 1 --out g.txt")
        self.write("plan.yaml", "{links: {delay_ms: 3, drop: 0.1}, control: {delay_ms: 2}}")
        self.succeed(
            "run g.txt --mode virtual --colors 7 --daemons 3 --id-seed 5 --faults plan.yaml "
            "--stats stats.json"
        )
        self.assertEqual(rows[-1]["transcript"], self.stats()["transcript"])
        for figure in ["network_seconds", "barrier_free_seconds", *PARTS]:
            self.assertEqual(float(rows[-1][figure]), self.stats()[figure], figure)

    def test_daemons_and_colors_multiply_only_what_takes_them(self) -> None:
        rows = self.sweep(
            "graphs: {generate: cycle 6}\nmodes: [sim, pooled]\ndaemons: [2, 3]\n"
            "algorithms: [greedy, branching, {name: branching, colors: 9}]\ncolors: [4, 5]"
        )
        self.assertEqual(
            cells(rows, "options", "mode", "daemons"),
            [
                f"{options}/{engine}"
                for options in ("", "colors=4", "colors=5", "colors=9")
                for engine in ("sim/0", "pooled/2", "pooled/3")
            ],
        )

    def test_lists_in_a_plan_are_applied_and_get_columns(self) -> None:
        self.write(
            "plan.yaml",
            "links:\n- {delay_ms: [1, 20]}\n- {between: [0, 1], delay_ms: [5]}\n"
            "events: [{round: [2], pause: 0, for_ms: [100, 900]}]",
        )
        rows = self.sweep(
            "graphs: {generate: cycle 4}\nmodes: virtual\n"
            "algorithms: {name: heartbeat, rounds: 10}\nfaults:\n- plan.yaml\n"
            "- {name: control, control: {delay_ms: [0, 10]}}\n"
            "- {name: late, links: {delay_ms: 9}, round_deadline_ms: [none, 1]}\n"
            "- {name: shape, links: {jitter_ms: 5, jitter_shape: [uniform, pareto]}}"
        )
        seconds = [float(row["network_seconds"]) for row in rows]
        swept = ["faults.links.1.delay_ms", "faults.links.2.delay_ms", "faults.events.for_ms"]
        self.assertEqual(
            cells(rows[:5], *swept), ["1/5/100", "1/5/900", "20/5/100", "20/5/900", "//"]
        )
        self.assertAlmostEqual(seconds[1] - seconds[0], 0.8, delta=0.03)
        self.assertGreater(seconds[2], seconds[0] + 0.1)
        self.assertEqual(cells(rows[4:6], "faults.control.delay_ms"), ["0", "10"])
        self.assertAlmostEqual(seconds[5] - seconds[4], 0.02 * 11, delta=0.025)
        self.assertEqual(cells(rows[6:8], "faults.round_deadline_ms"), ["none", "1"])
        self.assertEqual([row["late_messages"] != "0" for row in rows[6:8]], [False, True])
        self.assertEqual(cells(rows[8:], "faults.links.jitter_shape"), ["uniform", "pareto"])
        self.assertNotEqual(seconds[8], seconds[9])

    def test_a_longer_list_or_a_new_one_adds_only_its_own_rows(self) -> None:
        start = "graphs: {generate: cycle 4}\nmodes: virtual\nfaults:\n"
        self.sweep(start + "- {name: a, links: {drop: [0, 0.1]}}")
        rows = self.sweep(
            start
            + "- {name: b, links: {delay_ms: [7]}}\n- {name: a, links: {drop: [0, 0.05, 0.1]}}"
        )
        self.assertEqual(
            cells(rows, "faults", "faults.links.drop", "faults.links.delay_ms"),
            ["a/0/", "a/0.1/", "b//7", "a/0.05/"],
        )

    def test_names_and_delays_come_from_the_graph_and_count_in_the_key(self) -> None:
        graph = """graph [ node [ id 0 label "Oslo" ] node [ id 1 label "Rome" ]
                           edge [ source 0 target 1 lag %d ] ]"""
        for lag_ms in (10, 10, 30):
            self.write("g.gml", graph % lag_ms)
            rows = self.sweep(
                "graphs: {file: g.gml, names: label}\nmodes: virtual\n"
                "algorithms: {name: heartbeat, rounds: 10}\n"
                "faults: {name: x, links: {delay_ms: {from: lag}}, control: {at: Rome}}"
            )
        self.assertEqual(cells(rows, "graph"), ["g.gml names label"] * 2)
        near, far = (float(row["network_seconds"]) for row in rows)
        self.assertAlmostEqual(far / near, 3, delta=0.1)


class Jobs(SweepTest):
    def test_neither_jobs_nor_an_interruption_changes_a_row_or_its_place(self) -> None:
        self.write(
            "e.yaml",
            "graphs: [{generate: regular 150 4}, {generate: cycle 5}]\nmodes: virtual\n"
            "faults: {name: x, links: {drop: [0.05, 0.2], jitter_ms: 3}}\n"
            "id_seeds: 1..10\nrepeats: 2",
        )
        self.succeed("sweep e.yaml --out alone.csv --jobs 1")
        first = self.start("sweep e.yaml --out out.csv --jobs 4")
        first.await_log("[2/80]")
        first.popen.send_signal(signal.SIGINT)
        first.expect(3, "continues the sweep")
        self.assertLess(len(self.rows()), 80)
        self.start("sweep e.yaml --out out.csv --jobs 3").expect(0, "already done", "[80/80]")
        columns = [column for column in self.rows()[0] if column not in WALL_CLOCK]
        self.assertEqual(cells(self.rows(), *columns), cells(self.rows("alone.csv"), *columns))

    def test_runs_on_the_real_clock_follow_the_virtual_ones(self) -> None:
        self.write(
            "e.yaml",
            "graphs: {generate: cycle 4}\nmodes: [thread, virtual]\nrepeats: 2\n"
            "faults: {name: x, events: {round: 99999, pause: 0}}",
        )
        log = self.succeed("sweep e.yaml --out out.csv --jobs 2").log
        self.assertEqual(
            cells(self.rows(), "mode", "repeat"), ["virtual/1", "virtual/2", "thread/1", "thread/2"]
        )
        self.assertEqual(log.count("never fired"), 4)

    def test_a_full_disk_stops_the_jobs(self) -> None:
        self.write("e.yaml", "graphs: {generate: cycle 4}\nmodes: virtual\nrepeats: 40")
        line = "sweep e.yaml --out out.csv --jobs 3 --quiet"
        self.start(line, limit="-f 2").expect(3, "cannot write out.csv")
        self.succeed(line)
        self.assertEqual(cells(self.rows(), "repeat"), [str(n) for n in range(1, 41)])


class EarlierResults(SweepTest):
    LINE = "sweep sweep.yaml --out sweep.csv"

    def copy(self, fixture: str, more: str = "") -> str:
        shutil.copytree(FIXTURES / fixture, self.folder, dirs_exist_ok=True)
        self.write("sweep.yaml", self.read("sweep.yaml") + more)
        return self.read("sweep.csv")

    def test_finished_runs_keep_their_keys_and_the_file_is_left_alone(self) -> None:
        for fixture in ["release-0.1", "sweep-36-columns"]:
            old = self.copy(fixture)
            self.start(f"{self.LINE} --report page.html").expect(0, "Added 0 rows")
            self.assertEqual(self.read("sweep.csv"), old)

    def test_new_rows_widen_the_file_and_nothing_is_lost(self) -> None:
        for fixture, count in [("release-0.1", 2), ("sweep-36-columns", 12)]:
            old = self.copy(fixture, "repeats: 2\n")
            self.write("sweep.csv", old + "r12,half a r")
            (self.folder / "sweep.csv").chmod(0o640)
            self.start(self.LINE).expect(0, f"{count} of {2 * count} runs", f"Added {count} rows")
            for before, after in zip(old.splitlines(), self.read("sweep.csv").splitlines()):
                self.assertTrue(after.startswith(before + ","), after)
            timed = [row["network_seconds"] != "" for row in self.rows("sweep.csv")]
            self.assertEqual(timed, [False] * count + [True] * count)
            self.assertEqual((self.folder / "sweep.csv").stat().st_mode & 0o777, 0o640)

    def test_a_column_that_the_user_added_stays(self) -> None:
        header, *lines = self.copy("release-0.1", "repeats: 2\n").splitlines()
        self.write("sweep.csv", f"{header},note\r\n" + "".join(f'{x},"a, b"\r\n' for x in lines))
        self.succeed(self.LINE)
        self.assertEqual(cells(self.rows("sweep.csv"), "note"), ["a, b", "a, b", "", ""])

    def test_a_file_that_cannot_be_widened_stays_as_it_was(self) -> None:
        old = self.copy("sweep-36-columns", "repeats: 2\n")
        files = set(self.folder.iterdir())
        self.start(f"{self.LINE} --quiet", limit="-f 1").expect(3, "cannot write sweep.csv")
        with (self.folder / "sweep.csv").open() as held:
            fcntl.flock(held, fcntl.LOCK_EX)
            self.start(self.LINE).expect(2, "another sweep")
        self.assertEqual((self.read("sweep.csv"), set(self.folder.iterdir())), (old, files))

    def test_the_wider_file_is_locked_too(self) -> None:
        self.copy("release-0.1", "repeats: 100000\n")
        self.start(self.LINE).await_log("[3/")
        self.start(self.LINE).expect(2, "another sweep")


if __name__ == "__main__":
    unittest.main()
