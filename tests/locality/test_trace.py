"""--trace and `chromesh trace`."""

import csv
import json
import unittest
from pathlib import Path
from typing import Any

from workbench import ROOT, Workbench

CAMPUS = ROOT / "examples/campus.yaml"
FIXTURES = ROOT / "tests/locality/fixtures"
RING = "a b\nb c\nc d\nd a\n"
CHANGES = """events:
  - {round: 2, link_down: [a, b]}
  - {round: 200, join: e, to: [a, b]}
  - {round: 400, link_up: [a, c]}
  - {round: 600, leave: d}
"""


class Trace(Workbench):
    def record(self, name: str, *options: str, graph: str | Path = CAMPUS, status: int = 0) -> Any:
        mode = [] if "--mode" in options else ["--mode", "sim"]
        algorithm = [] if "--algorithm" in options else ["--algorithm", "adaptive"]
        outputs = ["--trace", name, "--stats", "stats.json", "--out", "colors.csv"]
        self.chromesh("run", graph, *mode, *algorithm, *outputs, *options, status=status)
        return json.loads(self.load("stats.json"))

    def messages(self, *arguments: str | Path) -> list[Any]:
        lines = self.chromesh("trace", *arguments, "--json")[0].splitlines()
        return [json.loads(line) for line in lines]

    def test_every_mode_writes_the_same_file_even_through_loss_and_a_crash(self) -> None:
        self.record("sim.trace")
        self.save("faults.yaml", "links: [{drop: 0.2}]\nevents: [{round: 4, crash: core-north}]\n")
        troubled = ["--faults", "faults.yaml", "--state-dir", "state"]
        for mode, options in (("thread", []), ("pooled", []), ("process", troubled)):
            with self.subTest(mode):
                stats = self.record("other.trace", "--mode", mode, *options)
                self.assertEqual(stats["restarts"], 1 if options else 0)
                files = [(self.folder / f"{name}.trace").read_bytes() for name in ("sim", "other")]
                self.assertEqual(files[0], files[1])

    def test_a_daemon_hands_over_a_long_log_in_pieces(self) -> None:
        self.chromesh("generate", "torus", "60", "60", "--out", "g.txt")
        options = ["--algorithm", "heartbeat", "--rounds", "5"]
        self.record("sim.trace", *options, graph="g.txt")
        self.record("pooled.trace", *options, "--mode", "pooled", "--daemons", "2", graph="g.txt")
        output, _ = self.chromesh("trace", "sim.trace", "--compare", "pooled.trace")
        self.assertEqual(output, "The traces agree on all 72000 messages.\n")

    def test_it_holds_every_message_and_decodes_every_record(self) -> None:
        for algorithm, cap in (("adaptive", "16"), ("adaptive", "200"), ("paper", "16")):
            with self.subTest(algorithm=algorithm, cap=cap):
                stats = self.record("t", "--algorithm", algorithm, "--bandwidth", cap)
                messages = self.messages("t")
                self.assertEqual(len(messages), stats["messages"])
                self.assertEqual(sum(message["bits"] for message in messages), stats["bits"])
                self.assertEqual(messages[-1]["round"], stats["rounds_exact"])
                records = [(m, record) for m in messages for record in m["records"]]
                self.assertNotIn("unknown", {record["record"] for _, record in records})
                hellos = [(m["from_id"], r["id"]) for m, r in records if r["record"] == "hello"]
                self.assertEqual(len(hellos), 2 * stats["edges"])
                self.assertTrue(all(sender == said for sender, said in hellos))

    def test_it_decodes_every_record_of_branching_in_frames_of_any_length(self) -> None:
        self.chromesh("generate", "complete", "21", "--out", "g.txt")
        kinds = "propose reject token ask offer follow reserve claim commit".split()
        for cap in ("16", "200"):
            options = ["--algorithm", "branching", "--set", "search-depth=1", "--bandwidth", cap]
            stats = self.record("t", *options, graph="g.txt")
            records = [(m, record) for m in self.messages("t") for record in m["records"]]
            names = [record["record"] for _, record in records]
            self.assertEqual(set(names), set(kinds))
            self.assertEqual(names.count("commit"), stats["events"]["shifted_edges"])
            proposals = [(m["from_id"], r["id"]) for m, r in records if r["record"] == "propose"]
            self.assertTrue(all(sender == said for sender, said in proposals))

    def test_the_accepted_proposals_are_the_greedy_coloring(self) -> None:
        self.record("t", "--algorithm", "greedy")
        proposed, accepted = {}, {}
        for message in self.messages("t"):
            edge = frozenset((message["from"], message["to"]))
            for record in message["records"]:
                if record["record"] == "propose":
                    proposed[edge] = record["color"]
                elif record["record"] == "accept":
                    accepted[edge] = proposed[edge]
        rows = csv.DictReader(self.load("colors.csv").splitlines())
        self.assertEqual(
            accepted, {frozenset((r["source"], r["target"])): int(r["color"]) for r in rows}
        )

    def test_filters(self) -> None:
        self.record("t")
        everything = self.messages("t")
        link = {"core-north", "core-east"}
        cases: list[tuple[list[str], Any]] = [
            (["--vertex", "core-north"], lambda m: "core-north" in (m["from"], m["to"])),
            (["--link", "core-north,core-east"], lambda m: {m["from"], m["to"]} == link),
            (["--round", "2"], lambda m: m["round"] == "2"),
            (["--round", "3-20"], lambda m: 3 <= int(m["round"]) <= 20),
            (["--round", "9-", "--stage", "path"], lambda m: m["stage"] == "path"),
        ]
        for options, passes in cases:
            with self.subTest(options):
                self.assertTrue(expected := list(filter(passes, everything)))
                self.assertEqual(self.messages("t", *options), expected)
        self.assertIn("has no vertex 'x'", self.refusal("trace", "t", "--vertex", "x"))
        self.assertIn("not two vertices", self.refusal("trace", "t", "--link", "core-north"))
        self.assertIn("not neighbors", self.refusal("trace", "t", "--link", "law,law"))
        self.assertIn("not neighbors", self.refusal("trace", "t", "--link", "law,core-north"))
        output, errors = self.chromesh("trace", "t", "--link=core-north,core-east", "--round=9999")
        self.assertEqual((output, errors), ("", "warning: t: no message matches\n"))
        self.assertIn("did you mean", self.refusal("trace", "t", "--stage", "realy"))
        self.assertIn("empty", self.refusal("trace", "t", "--round", "5-3"))

    def test_compare_finds_the_first_difference(self) -> None:
        self.save("path.txt", "a b\nb c\nc d\nd e\n")
        self.save("ring.txt", "a b\nb c\nc d\nd e\ne a\n")
        self.record("path.trace", graph="path.txt")
        self.record("ring.trace", graph="ring.txt")
        self.record("short.trace", "--max-rounds", "1", graph="ring.txt", status=3)
        output, _ = self.chromesh("trace", "path.trace", "--compare", "ring.trace", status=1)
        self.assertEqual(
            output,
            "The traces differ after 0 equal messages.\n"
            "  path.trace: round 1  greedy  a -> b  11 bits  hello id=0 degree=1\n"
            "  ring.trace: round 1  greedy  a -> b  11 bits  hello id=0 degree=2\n",
        )
        self.chromesh("trace", "path.trace", "--compare", "ring.trace", "--vertex=c", "--round=1")
        output, _ = self.chromesh(
            "trace", "short.trace", "--compare=ring.trace", "--json", status=1
        )
        difference = json.loads(output)
        self.assertIsNone(difference["first"])
        self.assertEqual((difference["equal_messages"], difference["second"]["round"]), (10, "2"))

    def test_names_stay_text(self) -> None:
        self.save("g.json", json.dumps({"links": [{"source": 'a,"b', "target": "c\\n,d"}]}))
        self.record("t", graph="g.json")
        self.assertEqual(self.messages("t")[0]["from"], 'a,"b')
        self.assertEqual(self.messages("t", "--link", 'a,"b,c\\n,d'), self.messages("t"))

    def record_changes(self, name: str, *options: str, plan: str = CHANGES) -> Any:
        own = ["--bandwidth=16", "--id-bits=30", "--port-seed=1"]
        own += ["--algorithm", "branching", "--faults", self.save("plan.yaml", plan)]
        return self.record(name, *own, *options, graph=self.save("ring.txt", RING))

    def test_ids_are_those_that_programs_were_told(self) -> None:
        self.record("t", "--id-bits", "30")
        messages = self.messages("t")
        said = {
            m["from"]: r["id"] for m in messages for r in m["records"] if r["record"] == "hello"
        }
        self.assertGreater(max(said.values()), 2**20)
        for message in messages:
            self.assertEqual(message["from_id"], said[message["from"]])
            self.assertEqual(message["to_id"], said[message["to"]])

    def test_changes_stand_among_the_messages_in_every_mode(self) -> None:
        stats = self.record_changes("t")
        for mode in ("virtual", "process"):
            self.record_changes("other", "--mode", mode)
            self.assertEqual((self.folder / "t").read_bytes(), (self.folder / "other").read_bytes())
        lines = self.messages("t")
        places = [(int(line["round"]), "change" not in line) for line in lines]
        self.assertEqual(places, sorted(places))
        changes = [line for line in lines if "change" in line]
        self.assertEqual(
            [(change["round"], change["change"]) for change in changes][:4],
            [("2", "link_down"), ("200", "join"), ("400", "link_up"), ("400", "restart")],
        )
        self.assertEqual(changes[1]["links"], [["a", "e"], ["b", "e"]])
        self.assertEqual(changes[3]["max_degree"], 3)

        messages = [line for line in lines if "change" not in line]
        self.assertEqual(len(messages), stats["messages"])
        self.assertEqual({m["stage"] for m in messages if m["round"] != "1"}, {"repair"})
        # With 16 bits to a message, an ID comes out right only if its record was put together.
        records = [(m, record) for m in messages for record in m["records"]]
        self.assertNotIn("unknown", {record["record"] for _, record in records})
        proposals = [(m, r["id"]) for m, r in records if r["record"] == "propose"]
        self.assertTrue(any(int(m["round"]) >= 400 for m, _ in proposals))
        self.assertTrue(all(m["from_id"] == said for m, said in proposals))

    def test_filters_and_compare_see_changes(self) -> None:
        self.record_changes("t")

        def kinds(*options: str) -> list[str]:
            return [line["change"] for line in self.messages("t", *options) if "change" in line]

        self.assertEqual(kinds("--vertex", "e"), ["join", "restart", "restart"])
        self.assertEqual(kinds("--link", "b,a", "--round", "1-399"), ["link_down"])
        self.assertEqual(kinds("--stage", "repair", "--round", "600"), ["leave", "restart"])
        self.record_changes("other", plan=CHANGES.replace("600", "700"))
        output, _ = self.chromesh("trace", "t", "--compare", "other", status=1)
        self.assertIn("t: round 600  change  vertex d leaves with 2 links", output)
        self.assertIn("other: no such message", output)
        self.chromesh("trace", "t", "--compare", "other", "--round", "1-599")

    def test_version_2_still_reads(self) -> None:
        output, _ = self.chromesh("trace", FIXTURES / "changes-v2.trace")
        self.assertEqual(output, (FIXTURES / "changes-v2.txt").read_text())

    def test_version_1_still_reads(self) -> None:
        trace = (FIXTURES / "triangle-v1.trace").read_bytes()
        output, _ = self.chromesh("trace", "-", stdin=trace)
        self.assertEqual(output, (FIXTURES / "triangle-v1.txt").read_text())

    def test_damage_is_named_after_all_that_precedes_it(self) -> None:
        trace = (FIXTURES / "triangle-v1.trace").read_bytes()
        whole = (FIXTURES / "triangle-v1.txt").read_text()
        for offset in range(12, len(trace), 97):
            flipped = trace[:offset] + bytes([trace[offset] ^ 0x40]) + trace[offset + 1 :]
            for content in (trace[:offset], flipped):
                output, errors = self.chromesh("trace", self.save("t", content), status=2)
                self.assertRegex(errors, r"t: the (trace is cut short|frame) at byte \d+")
                self.assertTrue(whole.startswith(output))
        self.assertEqual(self.chromesh("trace", self.save("t", trace[:-1]), status=2)[0], whole)
        newer = self.save("t", trace[:8] + bytes([99]) + trace[9:])
        self.assertIn("has version 99", self.refusal("trace", newer))
        self.assertIn("not a trace", self.refusal("trace", CAMPUS))
        self.assertIn("No such file", self.refusal("trace", "nonesuch"))


if __name__ == "__main__":
    unittest.main()
