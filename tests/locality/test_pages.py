"""The HTML reports, in headless Chromium. With SCREENSHOTS set to a folder, it keeps pictures."""

import csv
import json
import os
import re
import shutil
import sys
import unittest
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from workbench import ROOT, SKIPPED, Workbench

try:
    from selenium import webdriver
    from selenium.webdriver.chrome.service import Service
    from selenium.webdriver.common.keys import Keys
    from selenium.webdriver.support.ui import Select, WebDriverWait
except ImportError:
    print("skipped: Selenium is not installed")
    sys.exit(SKIPPED)

CAMPUS = ROOT / "examples/campus.yaml"
EUROPE = ROOT / "examples/europe.yaml"
DESKTOP, PHONE = 1280, 390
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

    def sweep(self, **settings: Any) -> None:
        self.save("e.yaml", json.dumps({"graphs": str(CAMPUS), "modes": "virtual", **settings}))
        self.chromesh("sweep", "e.yaml", "--out", "r.csv", "--report", "page.html")
        self.open()

    def rows(self) -> list[dict[str, str]]:
        return list(csv.DictReader(self.load("r.csv").splitlines()))

    def compare_by(self, setting: str) -> None:
        Select(self.all("#across")[0]).select_by_visible_text(setting)

    def resize(self, width: int, height: int = 1000) -> None:
        """Headless windows have a least width, which emulation has not."""
        metrics = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": False}
        self.browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)
        self.script("dispatchEvent(new Event('resize'))")

    def assert_legible(self) -> None:
        """No text of a plot is shrunk, cut off or on top of another, and the page fits."""
        flaws = self.script(
            """return [...document.querySelectorAll('.chart')].flatMap((plot) => {
                 const frame = plot.getBoundingClientRect();
                 const texts = [...plot.querySelectorAll('text')];
                 const boxes = texts.map((text) => text.getBoundingClientRect());
                 const covers = (a, b) => a !== b && a.left + 1 < b.right && b.left + 1 < a.right &&
                     a.top + 2 < b.bottom && b.top + 2 < a.bottom;
                 const isFlawed = (box) => box.height < 11 || box.left < frame.left - 1 ||
                     box.right > frame.right + 1 || boxes.some((other) => covers(box, other));
                 return texts.filter((_, i) => isFlawed(boxes[i])).map((text) => text.textContent);
               })"""
        )
        self.assertEqual(flaws, [])
        self.assertTrue(self.script("return document.documentElement.scrollWidth <= innerWidth"))

    def tearDown(self) -> None:
        self.assertEqual(self.browser.get_log("browser"), [])
        self.assertEqual(self.all("[x='NaN'], [y='NaN'], [x1='NaN'], [points*='NaN']"), [])
        if folder := os.environ.get("SCREENSHOTS"):
            for width in (DESKTOP, PHONE):
                self.resize(width)
                self.resize(width, self.script("return document.body.scrollHeight"))
                self.browser.save_screenshot(f"{folder}/{self._testMethodName}-{width}.png")
        self.resize(DESKTOP)

    def script(self, code: str, *arguments: Any) -> Any:
        return self.browser.execute_script(code, *arguments)

    def all(self, selector: str) -> Any:
        return self.browser.find_elements("css selector", selector)

    def text(self, selector: str) -> str:
        return str(self.all(selector)[0].text)

    def texts(self, selector: str) -> list[str]:
        return [element.get_attribute("textContent") for element in self.all(selector)]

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

    def test_a_wide_area_run_shows_its_plan_and_where_the_time_went(self) -> None:
        self.save(
            "plan.yaml",
            "links: [{delay_ms: {from: distance}, drop: 0.02},\n"
            "  {between: [Rome, Athens], one_way: true, delay_ms: 80}]\n"
            "control: {at: Frankfurt}\nvertices: [{vertex: Oslo, step_ms: 15}]\n"
            "events: [{round: 2, pause: Riga, for_ms: 30}]",
        )
        options = ["--mode", "virtual", "--algorithm", "heartbeat", "--rounds", "12"]
        stats = self.report(EUROPE, *options, "--faults", "plan.yaml")
        self.assertEqual(
            dict(zip(self.texts("#rules th"), self.texts("#rules td"), strict=True)),
            {
                "every link": "delay from distance; 2% lost",
                "link Rome → Athens": "delay 80 ms",
                "control path": "the fastest path to and from Frankfurt",
                "vertex Oslo": "a step takes 15 ms",
                "round 2": "Riga pauses for 30 ms",
                "seed": "0",
            },
        )

        def total(chart: str, name: str) -> float:
            text = "\n".join(self.tips(f"#{chart} .target"))
            return sum(map(float, re.findall(rf"^{name}: ([\d.]+)", text, re.MULTILINE)))

        for name, field in [("control path", "control_seconds"), ("resends", "resends_seconds")]:
            error = stats[field] / 100
            self.assertAlmostEqual(total("split", name), stats[field], delta=error)
            self.assertAlmostEqual(total("split_by_round", name) / 1e3, stats[field], delta=error)
        free = stats["barrier_free_seconds"]
        self.assertIn(f"would take {free:.3g} s. The barrier costs", self.text("#split .note"))
        self.assertIn(f"without a barrier: {free:.3g}", self.tips("#elapsed .target")[-1])
        self.assertEqual(total("latencies", "rounds"), stats["active_rounds"])
        self.assertEqual(total("delays", "links"), stats["edges"])

        links = dict(tip.split("\n", 1) for tip in self.tips("#slow-map .target"))
        self.assertRegex(links["Athens – Rome"], r"^delay: 80 ms\nlast in \d+ round")
        self.assertRegex(links["London – Paris"], r"^delay: 1\.7\d? ms")
        (slow,) = self.tips("#slow-map .slow")
        self.assertRegex(slow, r"^Oslo\na step takes 15 ms")
        self.assertTrue(self.all("#slow-map .holdup"))
        self.assertEqual(len(self.all("#holdups td:first-child")), len(stats["holdups"]))
        self.assertIn("Rome → Athens", self.texts("#holdups td"))
        for width in (PHONE, DESKTOP):
            self.resize(width)
            self.assert_legible()

    def test_a_large_graph_is_mapped_around_its_holdups(self) -> None:
        self.chromesh("generate", "cycle", "2500", "--out", "g.txt")
        self.save("plan.yaml", "vertices: [{vertex: 1700, step_ms: 9}]")
        self.report("g.txt", "--mode", "virtual", "--faults", "plan.yaml", "--daemons", "50")
        self.assertIn("around the worst holdups", self.text("#slow-note"))
        self.assertRegex(self.tips("#slow-map .slow")[0], r"^1700\n")

    def test_the_simulator_has_no_network_to_show(self) -> None:
        self.report(CAMPUS)
        self.assertFalse(any(part.is_displayed() for part in self.all("#plan, #slow, #split")))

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

    def test_the_slider_goes_through_the_changes(self) -> None:
        self.save("ring.txt", "a b\nb c\nc d\nd a\n")
        events = [{"round": 50, "leave": "a"}, {"round": 90, "join": "<e>", "to": ["b", "c", "d"]}]
        self.save("plan.yaml", json.dumps({"events": events}))
        self.report("ring.txt", "--faults", "plan.yaml")
        slider, absent = self.all("#frame")[0], {}
        slider.send_keys(Keys.HOME)
        for _ in range(int(slider.get_attribute("max")) + 1):
            counts = len(self.all(f"{EDGES}.absent")), len(self.all("#drawing .vertex.absent"))
            absent[self.text("#caption")] = counts
            slider.send_keys(Keys.RIGHT)
        self.assertEqual(absent["At the start; 4 uncolored"], (3, 1))
        self.assertEqual(absent["Round 50: vertex 'a' leaves with 2 links; 0 uncolored"], (5, 2))
        joins = "Round 90: vertex '<e>' joins with 3 links, and all programs restart; 3 uncolored"
        self.assertEqual(absent[joins], (2, 1))
        self.assertEqual(absent["At the end; 0 uncolored"], (2, 1))
        self.assertIn("<e> joins with 3 links", self.text("#rules"))

    def test_values_are_drawn_and_not_called_a_coloring(self) -> None:
        program = f"{sys.executable} {ROOT}/tests/e2e/programs/largest.py"
        roads = ROOT / "examples/shortest_paths/roads.csv"
        self.report(roads, "--program", program, "--edge-input", "km")
        self.assertNotIn("coloring", self.text("body"))
        self.assertEqual(self.text("#drawn"), "The outputs")
        labels = {label.get_attribute("textContent") for label in self.all("#drawing text")}
        self.assertLessEqual({"harbor: -6", "island: -4"}, labels)
        self.assertEqual(len(self.all("#drawing .port")), 14)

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
        rules = [{"vertex": name, "step_ms": 5} for name in names]
        plan = self.save("plan.yaml", json.dumps({"vertices": rules}))
        self.report(graph, "--mode", "virtual", "--faults", plan)
        self.assertIsNone(self.script("return window.ran"))
        self.assertEqual(self.texts("#rules th"), [f"vertex {name}" for name in names])
        self.assertTrue(any(name in self.text("#holdups") for name in names))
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
        self.assertEqual((self.text("#drawn"), self.text("#caption")), ("The graph", ""))
        stats = self.report(CAMPUS, "--max-rounds", "4", status=3)
        self.assertIn("did not finish", self.text("#verdict"))
        self.assertEqual(len(self.all("#drawing .uncolored")), stats["uncolored_edges"])

    def test_an_audit(self) -> None:
        self.chromesh("audit", CAMPUS, "--algorithm", "adaptive", "--report", "page.html")
        self.open()
        self.assertIn("The audit passed", self.text("#verdict"))
        self.assertEqual(len(self.all("#checks .passed")), 6)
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
        self.assertEqual((len(self.all("#messages .bar")), self.all("polyline")), (6, []))
        adaptive, greedy = (row["messages"] for row in self.rows()[:2])
        expected = f'graph: =a,"<i>.txt\nadaptive: {adaptive}\ngreedy: {greedy}'
        self.assertEqual(self.tips("#messages .target")[0], expected)
        self.compare_by("algorithm")
        self.assertEqual(self.texts("#messages .label"), ["adaptive", "greedy"])
        self.assertEqual(len(self.all("#messages .key")), 3)
        self.compare_by("vertices")
        self.assertEqual(self.texts("#messages .tick"), ["3", "50", "500"])
        self.assertEqual(len(self.all("#messages polyline")), 2)

    def test_every_category_has_a_box_and_its_whole_label(self) -> None:
        names = [f"plan {i}, which has a name much longer than any column" for i in range(6)]
        names += ["<img src=x onerror=window.ran=1>", "W" * 70]
        plans = [{"name": name, "links": {"delay_ms": i + 1}} for i, name in enumerate(names)]
        self.sweep(faults=plans, id_seeds="1..5")
        self.assertEqual(self.all("polyline"), [])
        self.assertEqual(len(self.all("#network_seconds .box")), 8)
        least, _, median, _, most = sorted(int(row["rounds"]) for row in self.rows()[:5])
        self.assertEqual(
            self.tips("#rounds .target")[0],
            f"faults: {names[0]}\nmedian: {median} ({least} to {most} in 5 runs)",
        )
        for width in (PHONE, DESKTOP):
            self.resize(width)
            self.assertEqual(self.texts("#network_seconds .label"), names)
            self.assertEqual(self.texts("#split .label"), names)
            self.assert_legible()
        self.assertIsNone(self.script("return window.ran"))

    def test_a_swept_number_is_an_axis_with_a_band(self) -> None:
        plan = {"name": "x", "links": {"delay_ms": [40, 10, 20]}, "control": {"delay_ms": [0, 5]}}
        self.sweep(faults=plan, id_seeds="1..3")
        self.assertEqual(self.texts("#network_seconds .tick"), ["10", "20", "40"])
        self.assertEqual(
            self.texts("#network_seconds .key"), ["control.delay_ms 0", "control.delay_ms 5"]
        )
        self.assertEqual(len(self.all("#network_seconds .band")), 4)
        a, b, c = (float(dot.get_attribute("cx")) for dot in self.all("#rounds circle")[:3])
        self.assertAlmostEqual(c - b, 2 * (b - a), delta=0.1)
        heading, *parts = self.tips("#split .target")[-1].split("\n")
        self.assertEqual(heading, "control.delay_ms 5, delay_ms 40")
        shown = dict(part.removesuffix(" s").split(": ") for part in parts)
        for name, column in [
            ("in all", "network_seconds"),
            ("control path", "control_seconds"),
            ("waiting on links", "links_seconds"),
            ("without a barrier", "barrier_free_seconds"),
        ]:
            mean = sum(float(row[column]) for row in self.rows()[3:6]) / 3
            self.assertAlmostEqual(float(shown[name]), mean, delta=mean / 100)
        self.resize(PHONE)
        self.assert_legible()

    def test_daemons_and_palettes_are_axes_and_a_default_is_one_series(self) -> None:
        graphs = [{"generate": "cycle 8"}, {"generate": "complete 6"}]
        self.sweep(graphs=graphs, daemons=["default", 2], colors=["default", 9])
        self.compare_by("daemons")
        self.assertEqual(self.texts("#messages .tick"), ["2", "6", "8"])
        self.compare_by("palette")
        self.assertEqual(self.texts("#messages .tick"), ["3", "6", "9"])
        self.compare_by("vertices")
        self.assertEqual(
            self.texts("#messages .key"),
            [f"palette {p}, daemons {d}" for p in ("default", 9) for d in ("default", 2)],
        )

    def test_failed_runs_are_owned_up_to(self) -> None:
        self.sweep(faults=["none", {"name": "cut", "events": {"round": 1, "partition": ["law"]}}])
        labels = ["none", "cut (1 of 1 failed)"]
        self.assertEqual((self.texts("#rounds .label"), self.texts("#split .label")), (labels,) * 2)
        self.assertEqual(len(self.all("#rounds .bar")), 1)

    def test_a_plot_is_saved_as_svg(self) -> None:
        self.sweep(faults=["none", {"name": "<b> & co", "links": {"delay_ms": 2}}], id_seeds="1..3")
        self.browser.execute_cdp_cmd(
            "Browser.setDownloadBehavior", {"behavior": "allow", "downloadPath": str(self.folder)}
        )
        self.all("#split .save")[0].click()
        saved = self.folder / "e-split.svg"
        WebDriverWait(self.browser, 60).until(lambda _: saved.exists() and saved.stat().st_size)
        root = ElementTree.parse(saved).getroot()
        self.assertEqual((root.tag, root.get("width")), ("{http://www.w3.org/2000/svg}svg", "720"))
        self.assertLess({"<b> & co", "none", "control path"}, set(root.itertext()))
        self.assertEqual(len(root.findall("*[@class='free']")), 2)
        self.assertEqual(root.findall("*[@class='target']"), [])

    def test_the_results_of_an_early_release_are_plotted(self) -> None:
        shutil.copytree(ROOT / "tests/e2e/fixtures/release-0.1", self.folder, dirs_exist_ok=True)
        for more in ("", "repeats: 2\n"):
            self.save("sweep.yaml", self.load("sweep.yaml") + more)
            self.chromesh("sweep", "sweep.yaml", "--out", "sweep.csv", "--report", "page.html")
            self.open()
            tip = self.tips("#network_seconds .target")[0]
            self.assertIn("0.000064", tip)
            self.assertEqual("in 2 runs" in tip, bool(more))


if __name__ == "__main__":
    if not shutil.which("chromedriver"):
        print("skipped: chromedriver is not installed")
        sys.exit(SKIPPED)
    unittest.main()
