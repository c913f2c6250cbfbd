"""A coloring is read while the command writes it."""

import os
import signal
import subprocess
import sys
from contextlib import closing
from pathlib import Path
from typing import Any

import networkx as nx
import pytest
from expectations import assert_colors

import chromesh
from chromesh import _command, _outputs
from chromesh._pipes import OutputPipe

# Its rows are more than a pipe holds.
LARGE = nx.relabel_nodes(nx.grid_2d_graph(60, 60), lambda node: f"{'é' * 80}{node}")


def test_only_whole_lines_come_out(tmp_path: Path) -> None:
    with closing(OutputPipe(tmp_path / "out")) as pipe, open(tmp_path / "out", "wb", 0) as child:
        pieces = pipe.pieces()
        child.write(b"a\nb\n\xc3")
        assert next(pieces) == "a\nb\n"
        child.write(b"\xa9\ncut of")
        child.close()
        assert list(pieces) == ["é\n"]
    assert list(tmp_path.iterdir()) == []


@pytest.mark.usefixtures("either_loops")
def test_rows_in_many_pieces_are_taken_by_place(
    tmp_path: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    monkeypatch.delattr(_outputs, "_colors_by_name")
    before = os.listdir("/proc/self/fd")
    colors = chromesh.edge_color(LARGE)
    assert_colors(colors, LARGE.edges)
    assert chromesh.edge_color(LARGE, out=tmp_path / "colors.csv") == colors
    assert (tmp_path / "colors.csv").stat().st_size > 2 << 20
    assert os.listdir("/proc/self/fd") == before


@pytest.mark.usefixtures("either_loops")
def test_a_partial_coloring_has_only_the_colored_edges() -> None:
    with pytest.raises(chromesh.Unfinished) as caught:
        chromesh.run(LARGE, max_rounds=4, report=False)
    result: Any = caught.value.result
    assert 0 < len(result.colors) == len(LARGE.edges) - result.stats["uncolored_edges"]
    assert len(result.colors) < len(LARGE.edges)
    assert_colors(result.colors, result.colors)


@pytest.mark.parametrize("close", ["os.closerange(0, 3)", "sys.stderr.close()"])
def test_a_caller_without_standard_streams_gets_its_colors(close: str) -> None:
    script = f"import chromesh, os, sys; {close};"
    script += "os._exit(len(chromesh.edge_color([(i, i + 1) for i in range(150)], quiet=False)))"
    assert subprocess.run([sys.executable, "-c", script]).returncode == 150


def test_an_interruption_does_not_leave_the_command_waiting_to_write(
    monkeypatch: pytest.MonkeyPatch,
) -> None:
    def interrupted(*_: object) -> None:
        raise KeyboardInterrupt

    def stop_unasked(process: "subprocess.Popen[str]") -> None:
        try:
            statuses.append(process.wait(30))
        finally:
            process.kill()

    statuses: list[int] = []
    monkeypatch.setattr(_outputs, "add_colors", interrupted)
    monkeypatch.setattr(_command, "_stop", stop_unasked)
    with pytest.raises(KeyboardInterrupt):
        chromesh.edge_color(LARGE)
    assert len(statuses) == 1 and statuses[0] not in (0, -signal.SIGKILL)
