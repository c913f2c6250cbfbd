"""The HTML reports, in headless Chromium. With SCREENSHOTS set to a folder, it keeps pictures."""

import csv
import json
import os
import shutil
import sys
import unittest
from pathlib import Path
from typing import Any

from workbench import ROOT, SKIPPED, Workbench

try:
    from selenium import webdriver
    from selenium.webdriver.chrome.service import Service
    from selenium.webdriver.common.keys import Keys
except ImportError:
    print("skipped: Selenium is not installed")
    sys.exit(SKIPPED)

CAMPUS = ROOT / "examples/campus.yaml"
EDGES = "#drawing > g:first-child line"


class Pages(Workbench):
    browser: Any

    @classmethod
    def setUpClass(cls) -> None:
        options = webdriver.ChromeOptions()
        # No name resolves, so nothing can leave this machine. The sandbox does not start as root.
        for flag in ("headless=new", "no-sandbox", "window-size=1280,1000", "no-proxy-server"):
            options.add_argument("--" + flag)
        options.add_argument("--disable-dev-shm-usage")
        options.add_argument("--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost")
        options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
        cls.browser = webdriver.Chrome(
            service=Service(shutil.which("chromedriver")), options=options
        )
        cls.addClassCleanup(cls.browser.quit)

    def open(self, name: str = "page.html") -> None:
        self.assertLess((self.folder / name).stat().st_size, 5_000_000)
        self.browser.get((self.folder / name).as_uri())
        self.assertEqual(self.script("return performance.getEntriesByType('resource').length"), 0)

    def report(self, graph: str | Path, *options: str, status: int = 0) -> Any:
        mode = [] if "--mode" in options else ["--mode", "sim"]
        outputs = ["--report", "page.html", "--stats", "stats.json", "--out", "colors.csv"]
        self.chromesh("run", graph, *mode, *outputs, *options, status=status)
        self.open()
        return json.loads(self.load("stats.json"))

    def tearDown(self) -> None:
        self.assertEqual(self.browser.get_log("browser"), [])
        self.assertEqual(self.all("[x='NaN'], [y='NaN'], [x1='NaN'], [points*='NaN']"), [])
        if folder := os.environ.get("SCREENSHOTS"):
            self.browser.set_window_size(
                1280, self.script("return document.body.scrollHeight") + 170
            )
            self.browser.save_screenshot(f"{folder}/{self._testMethodName}.png")
            self.browser.set_window_size(1280, 1000)

    def script(self, code: str, *arguments: Any) -> Any:
        return self.browser.execute_script(code, *arguments)

    def all(self, selector: str) -> Any:
        return self.browser.find_elements("css selector", selector)

    def text(self, selector: str) -> str:
        return str(self.all(selector)[0].text)

    def tips(self, selector: str) -> Any:
        """What pointing at each of the elements shows."""
        return self.script(
            """return [...document.querySelectorAll(arguments[0])].map((element) => {
                 element.dispatchEvent(new PointerEvent('pointermove'));
                 const text = document.getElementById('tip').textContent;
                 element.dispatchEvent(new PointerEvent('pointerleave'));
                 return text;
               })""",
            selector,
        )

    def press(self, key: str) -> str:
        self.all("#frame")[0].send_keys(key)
        return self.text("#caption")

    def assert_shows_the_coloring(self) -> None:
        shown = {}
        for tip in self.tips("#drawing .target"):
            ends, color = tip.split("\n")
            shown[frozenset(ends.split(" – "))] = color.split(",")[0]
        rows = csv.DictReader(self.load("colors.csv").splitlines())
        colors = {frozenset((r["source"], r["target"])): "color " + r["color"] for r in rows}
        self.assertTrue(shown)
        self.assertEqual(shown, {edge: colors[edge] for edge in shown})

    def test_a_run_with_a_fault(self) -> None:
        self.save("faults.yaml", "events: [{round: 5, pause: core-north, for_ms: 60}]\n")
        stats = self.report(CAMPUS, "--mode", "thread", "--faults", "faults.yaml")
        self.assertIn("A proper coloring of all 48 edges with 5 colors", self.text("#verdict"))
        self.assertEqual(len(self.all(EDGES)), 48)
        self.assertEqual(len({line.get_attribute("stroke") for line in self.all(EDGES)}), 5)
        self.assert_shows_the_coloring()
        webdriver.ActionChains(self.browser).move_to_element(
            self.all("#drawing .target")[0]
        ).perform()
        self.assertRegex(self.text("#tip"), r"\ncolor \d")

        def total(chart: str) -> int:
            lines = [line for tip in self.tips(f"#{chart} .target") for line in tip.split("\n")[1:]]
            return sum(int(line.split(": ")[1]) for line in lines if "cap" not in line)

        self.assertEqual(total("traffic"), stats["messages"])
        self.assertEqual(total("sizes"), stats["messages"])
        self.assertEqual(total("lengths"), sum(stats["chains"]["by_steps"].values()))
        uncolored = self.tips("#uncolored .target")
        self.assertEqual(
            (uncolored[0], uncolored[-1][-12:]), ("round 1\nuncolored: 48", "uncolored: 0")
        )
        self.assertEqual(len(self.all("#latency line.mark")), 1)
        self.assertRegex(self.tips("#latency .target")[4], r"^round 5\n.*\nround 5: fault: ")

    def test_the_slider_builds_and_shifts_a_chain_of_two_steps(self) -> None:
        self.chromesh("generate", "spider", "8", "--out", "g.txt", "--coloring", "start.csv")
        self.report("g.txt", "--initial", "start.csv", "--algorithm", "adaptive")
        self.assertEqual(self.press(Keys.HOME), "At the start; 1 uncolored")
        self.assertEqual(self.press(Keys.RIGHT), "Epoch 2, step 1: built for 1 chain; 1 uncolored")
        self.assertEqual(len(self.all("#drawing .center")), 1)
        self.assertTrue(self.all("#drawing .fan") and self.all("#drawing .path"))
        self.assertIn("step 2: built for 1 chain", self.press(Keys.RIGHT))
        self.assertEqual(len(self.all("#drawing .center")), 2)
        self.assertEqual(self.press(Keys.RIGHT), "Epoch 2: 1 chain shifted; 0 uncolored")
        self.assert_shows_the_coloring()

    def test_the_slider_goes_through_the_chains_of_branching(self) -> None:
        self.chromesh("generate", "complete", "33", "--out", "g.txt")
        stats = self.report("g.txt", "--algorithm", "branching")
        chains = sum(stats["chains"]["by_steps"].values())
        self.assertGreater(stats["chains"]["by_steps"]["2"], 0)
        self.assertEqual(self.press(Keys.HOME), "At the start; 528 uncolored")
        self.assertIn(f"; {chains} uncolored", self.press(Keys.RIGHT))
        shifted, most_centers = 0, 0
        while not (caption := self.press(Keys.RIGHT)).endswith("; 0 uncolored"):
            shifted += int(caption.split()[2]) if "shifted" in caption else 0
            self.assertTrue(caption.endswith(f"; {chains - shifted} uncolored"), caption)
            most_centers = max(most_centers, len(self.all("#drawing .center")))
        self.assertGreater(most_centers, 1)
        self.assert_shows_the_coloring()
        self.assertTrue(self.tips("#uncolored .target")[-1].endswith("uncolored: 0"))

    def test_a_large_graph_shows_a_neighborhood(self) -> None:
        self.chromesh("generate", "torus", "80", "80", "--out", "g.txt")
        self.report("g.txt", "--algorithm", "adaptive", "--step-length", "4")
        self.assertIn("A neighborhood of 400 vertices", self.text("#extent"))
        self.assertIn("shifted; 0 uncolored", self.press(Keys.LEFT))
        self.assert_shows_the_coloring()
        for key in (Keys.HOME, Keys.RIGHT, Keys.RIGHT):
            self.press(key)

    def test_a_hub_with_long_names(self) -> None:
        self.save("g.txt", "".join(f"hub {'<é' * 200}{leaf}\n" for leaf in range(1999)))
        self.report("g.txt")
        self.assertEqual(len(self.all(EDGES)), 1999)

    def test_coordinates_come_from_the_file(self) -> None:
        places = {"sw": (0, 0), "se": (4, 0), "ne": (4, 2)}
        nodes = [{"id": name, "x": x, "y": y} for name, (x, y) in places.items()] + [{"id": "free"}]
        links = [{"source": "free", "target": name} for name in places]
        self.report(self.save("g.json", json.dumps({"nodes": nodes, "links": links})))
        self.assertIn("Positions are from the graph's file", self.text("#extent"))
        dots = dict(zip(self.tips("#drawing .vertex"), self.all("#drawing .vertex")))
        x = {name: float(dot.get_attribute("x1")) for name, dot in dots.items()}
        self.assertEqual((x["sw"], x["se"], x["ne"]), (0, 1000, 1000))
        self.assertTrue(0 < x["free"] < 1000)

    def test_names_stay_text(self) -> None:
        names = [
            "</script><script>window.ran=1</script>",
            "<img src=x onerror=window.ran=1>",
            "<!--",
        ]
        links = [{"source": "&amp;\u2028x", "target": name} for name in names]
        graph = self.save("<b>g.json", json.dumps({"links": links}))
        self.report(graph)
        self.assertIsNone(self.script("return window.ran"))
        self.assertEqual(self.text("#title"), graph)
        self.assertEqual(set(self.tips("#drawing .vertex")), {*names, "&amp;\u2028x"})

    def test_labels_are_shown_as_text(self) -> None:
        label = "<img onerror=ran=1 src>"
        nodes = [{"id": 0, "label": "Oslo"}, {"id": 1, "label": label}, {"id": 2}]
        self.report(self.save("g.json", json.dumps({"nodes": nodes, "links": [[0, 1], [0, 2]]})))
        self.assertIsNone(self.script("return window.ran"))
        self.assertEqual([text.text for text in self.all("#drawing text")], ["Oslo", label, "2"])
        self.assertEqual(self.tips("#drawing .vertex"), ["Oslo (0)", f"{label} (1)", "2"])
        self.assertRegex(self.tips("#drawing .target")[1], r"^Oslo \(0\) – 2\ncolor")

    def test_rounds_beyond_64_bits(self) -> None:
        self.chromesh("generate", "petersen", "--out", "g.txt")
        stats = self.report("g.txt", "--algorithm", "paper")
        self.assertIn(f"{int(stats['rounds_exact']):,}", self.text("#figures"))

    def test_runs_with_little_to_show(self) -> None:
        self.report(self.save("g.col", "p edge 3 0\n"))
        self.assertIn("all 0 edges", self.text("#verdict"))
        self.report(CAMPUS, "--algorithm", "heartbeat")
        self.assertEqual(self.text("#caption"), "This algorithm colors no edges")
        stats = self.report(CAMPUS, "--max-rounds", "4", status=3)
        self.assertIn("did not finish", self.text("#verdict"))
        self.assertEqual(len(self.all("#drawing .uncolored")), stats["uncolored_edges"])

    def test_an_audit(self) -> None:
        self.chromesh("audit", CAMPUS, "--algorithm", "adaptive", "--report", "page.html")
        self.open()
        self.assertIn("The audit passed", self.text("#verdict"))
        self.assertEqual(len(self.all("#checks .passed")), 5)
        self.assertTrue(self.all("#changed_edge .bar") and self.all("#repair .bar"))

    def test_a_sweep(self) -> None:
        self.save('=a,"<i>.txt', "a b\nb c\n")
        graphs = """['=a,"<i>.txt', {generate: regular 50 3}, {generate: regular 500 3}]"""
        self.save(
            "e.yaml",
            f"graphs: {graphs}\nalgorithms: [adaptive, greedy]\nmodes: [sim]\nrepeats: 3\n",
        )
        self.chromesh("sweep", "e.yaml", "--out", "r.csv")
        self.chromesh("sweep", "e.yaml", "--out", "r.csv", "--report", "page.html")
        self.assertIn(
            "--report would overwrite the results",
            self.refusal("sweep", "e.yaml", "--out=r.csv", "--report=r.csv"),
        )
        self.open()
        self.assertEqual(self.text("#verdict"), "18 of 18 runs succeeded.")
        self.assertEqual(len(self.all("#messages polyline")), 2)
        adaptive, greedy = (
            row["messages"] for row in list(csv.DictReader(self.load("r.csv").splitlines()))[:2]
        )
        expected = f'graph: =a,"<i>.txt\nadaptive: {adaptive}\ngreedy: {greedy}'
        self.assertEqual(self.tips("#messages .target")[0], expected)
        self.all("#across")[0].send_keys("algorithm")
        self.assertEqual(len(self.all("#messages polyline")), 3)


if __name__ == "__main__":
    if not shutil.which("chromedriver"):
        print("skipped: chromedriver is not installed")
        sys.exit(SKIPPED)
    unittest.main()
