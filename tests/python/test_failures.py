"""Errors and interruptions."""

import os
import pickle
import signal
import subprocess
import sys
import time
from itertools import pairwise
from pathlib import Path
from typing import Any

import networkx as nx
import pytest
from expectations import TRIANGLE, assert_colors

import chromesh


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"id_sed": 1}, "did you mean --id-seed"),
        ({"mode": "fast"}, "fast"),
        ({"faults": {"events": [{"round": 1, "crash": (5, 5)}]}}, r"^faults: .*vertex '\(5, 5\)'"),
        ({"faults": {"links": [{"drop": 2}]}}, "^faults: "),
        ({"initial": {(1, "1"): 0, (1, (0, 1)): 0}}, "initial"),
        ({"out": "-"}, "read back"),
    ],
)
def test_bad_input_has_the_commands_message(options: dict[str, Any], message: str) -> None:
    with pytest.raises(chromesh.InputError, match=message) as caught:
        chromesh.run(TRIANGLE, **options)
    assert (caught.value.status, caught.value.result) == (2, None)
    assert "chromesh-" not in str(caught.value)


def test_a_refusal_is_heard_while_a_large_graph_is_still_being_fed() -> None:
    with pytest.raises(chromesh.InputError, match="no option '--fast'"):
        chromesh.edge_color(pairwise(range(50_000)), fast=True)


def test_an_unfinished_run_carries_its_partial_coloring() -> None:
    graph = nx.complete_graph(8)
    with pytest.raises(chromesh.Unfinished, match="error's `result`") as caught:
        chromesh.run(graph, max_rounds=8)
    partial = pickle.loads(pickle.dumps(caught.value)).result
    assert len(partial.colors) == 28 - partial.stats["uncolored_edges"] < 28
    assert_colors(chromesh.edge_color(graph, initial=partial.colors), graph.edges)


def test_an_older_file_is_not_taken_for_a_result(tmp_path: Path) -> None:
    chromesh.run(TRIANGLE, out=tmp_path / "colors.csv")
    with pytest.raises(chromesh.InputError) as caught:
        chromesh.run(TRIANGLE, out=tmp_path / "colors.csv", bandwidth=1)
    assert caught.value.result is None


def test_a_violation_names_the_node() -> None:
    with pytest.raises(chromesh.ModelViolated, match=r"\(0, 1\)") as caught:
        chromesh.run(TRIANGLE, faults={"events": [{"round": 1, "oversize": (0, 1)}]})
    assert caught.value.result.stats["outcome"] == "model_violated"


def test_a_missing_or_killed_command_is_an_error(tmp_path: Path) -> None:
    command = tmp_path / "command"
    with pytest.raises(chromesh.Error, match="cannot find"):
        chromesh.run(TRIANGLE, executable=command)
    command.write_text("#!/bin/sh\necho last words >&2\nkill -9 $$\n")
    command.chmod(0o755)
    with pytest.raises(chromesh.Error, match=r"signal 9 .*\nlast words"):
        chromesh.run(TRIANGLE, executable=command)


def living_in(session: int) -> int:
    count = 0
    for path in Path("/proc").glob("[0-9]*/stat"):
        try:
            state, _, _, its_session = path.read_text().rpartition(")")[2].split()[:4]
        except OSError:
            continue
        count += state != "Z" and int(its_session) == session
    return count


@pytest.mark.parametrize("send", [os.kill, os.killpg], ids=["to python", "to its group"])
def test_ctrl_c_leaves_nothing(send: Any, tmp_path: Path) -> None:
    script = "import chromesh, signal; signal.signal(signal.SIGINT, signal.default_int_handler);"
    script += "chromesh.run([(1, 2), (2, 3)], mode='process', algorithm='heartbeat', rounds=10**8)"
    with subprocess.Popen(
        [sys.executable, "-c", script],
        env=os.environ | {"TMPDIR": str(tmp_path)},
        start_new_session=True,
        stderr=subprocess.PIPE,
        text=True,
    ) as python:
        while living_in(python.pid) < 5 and python.poll() is None:
            time.sleep(0.02)
        send(python.pid, signal.SIGINT)
        assert "KeyboardInterrupt" in python.communicate(timeout=30)[1]
    deadline = time.monotonic() + 2
    while living_in(python.pid) and time.monotonic() < deadline:
        time.sleep(0.02)
    assert living_in(python.pid) == 0
    assert list(tmp_path.iterdir()) == []
