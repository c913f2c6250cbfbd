"""The build keeps to the plan of docs/architecture.md, and shows every source to editors."""

import json
import os
import re
import shlex
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("CHROMESH_BUILD", SOURCE / "build"))
PAGE = (SOURCE / "docs/architecture.md").read_text()
FOLDERS = ["support", "protocol", "topology", "node", "coordinator", "tests", "examples"]
COMMANDS = {
    Path(entry["file"]).resolve(): entry
    for entry in json.loads((BUILD / "compile_commands.json").read_text())
}


def can_include(source: str, header: str) -> bool:
    """Whether the header can be preprocessed with the flags of that source."""
    entry = COMMANDS[SOURCE / source]
    words = shlex.split(entry["command"])
    result = subprocess.run(
        [*words[: words.index("-o")], "-E", "-x", "c++", "-"],
        input=f"#include <{header}>\n".encode(),
        cwd=entry["directory"],
        capture_output=True,
        check=False,
    )
    return result.returncode == 0


class Layout(unittest.TestCase):
    def test_the_diagram_has_the_builds_targets_and_links(self) -> None:
        built = set()
        for line in (BUILD / "tests/layout/links.txt").read_text().splitlines():
            layer, *linked = re.findall(r"chromesh_(\w+)", line)
            built |= {(layer, other) for other in linked}
        drawn = {
            (layer, other)
            for layer, others in re.findall(r"^ +(\w+) -\.?-> (.+)$", PAGE, re.M)
            for other in others.split(" & ")
        }
        self.assertGreater(len(built), 10)
        self.assertEqual(drawn, built)

    def test_the_files_that_the_page_names_exist(self) -> None:
        named = re.findall(r"`((?:%s)/[\w/.]*)`" % "|".join(FOLDERS), PAGE)
        self.assertGreater(len(named), 20)
        self.assertEqual([name for name in named if not (SOURCE / name).exists()], [])

    def test_a_layer_includes_only_what_it_may(self) -> None:
        core, control = "coordinator/core/barrier.cpp", "coordinator/control/controller.cpp"
        engines, problems = "coordinator/engines/run.cpp", "coordinator/problems/problems.cpp"
        tools, cli = "coordinator/tools/sweep/sweep.cpp", "coordinator/cli/main.cpp"
        coloring, daemon = "node/coloring/heartbeat.cpp", "node/daemon/daemon.cpp"
        for header, allowed, barred in [
            ("chromesh/node/daemon/daemon.hpp", engines, [core, control, problems, tools]),
            ("chromesh/node/coloring/events.hpp", problems, [core, control, engines, tools]),
            ("chromesh/coordinator/control/placement.hpp", engines, [core, problems]),
            ("chromesh/coordinator/engines/run.hpp", tools, [core, control, problems]),
            ("chromesh/coordinator/problems/problems.hpp", tools, [core, control, engines]),
            ("chromesh/coordinator/tools/executable.hpp", cli, [engines, problems]),
            ("chromesh/coordinator/cli/commands.hpp", cli, [tools]),
            ("chromesh/topology/graph.hpp", core, [coloring, daemon]),
            ("chromesh/support/process.hpp", daemon, [coloring]),
            ("asio/io_context.hpp", daemon, [coloring, core, control, problems, tools, cli]),
        ]:
            with self.subTest(header):
                self.assertTrue(can_include(allowed, header))
                self.assertEqual([name for name in barred if can_include(name, header)], [])

    def test_every_source_has_a_compile_command(self) -> None:
        sources = {path for folder in FOLDERS for path in (SOURCE / folder).rglob("[!.]*.cpp")}
        self.assertGreater(len(sources), 200)
        self.assertEqual(sources - COMMANDS.keys(), set())

    def test_an_editors_leftovers_are_neither_embedded_nor_compiled(self) -> None:
        copy = Path(self.enterContext(tempfile.TemporaryDirectory())) / "source"
        shutil.copytree(SOURCE, copy, ignore=shutil.ignore_patterns("build", "build-*", ".git"))
        for name in [
            "coordinator/tools/report/assets/run.js",
            "deploy/ssh/run.sh",
            "support/a.cpp",
        ]:
            path = copy / name
            for pattern in ["{}~", "{}.orig", "{}.bak", ".{}.swp", "#{}#", ".#{}"]:
                path.with_name(pattern.format(path.name)).write_text("left over")
        cmake = [os.environ.get("CMAKE", "cmake"), "--preset", "debug", "-DCHROMESH_TESTS=OFF"]
        subprocess.run(cmake, cwd=copy, check=True, stdout=subprocess.DEVNULL)
        embedded = "".join(path.read_text() for path in (copy / "build-debug/embedded").iterdir())
        self.assertRegex(embedded, r'(?s)"run\.js"')
        self.assertRegex(embedded, r'"ssh/run\.sh"')
        self.assertNotIn("left over", embedded)
        self.assertNotIn("a.cpp", (copy / "build-debug/compile_commands.json").read_text())


if __name__ == "__main__":
    unittest.main()
