"""Keywords, fault plans and outputs."""

import html
import sys
from pathlib import Path

import networkx as nx
import pytest
from expectations import ROOT, TRIANGLE, assert_colors

import chromesh


def test_keywords_are_the_commands_options() -> None:
    graph = nx.petersen_graph()
    assert chromesh.run(graph).stats["mode"] == "sim"
    stats = chromesh.run(
        graph, mode="process", algorithm="heartbeat", set={"rounds": 3}, id_seed=0, resume=False
    ).stats
    assert (stats["mode"], stats["rounds"], stats["id_seed"]) == ("process", 3, 0)


def test_the_summary_is_printed_on_request(capsys: pytest.CaptureFixture[str]) -> None:
    chromesh.run(TRIANGLE)
    assert capsys.readouterr() == ("", "")
    chromesh.run(TRIANGLE, quiet=False)
    assert "Colored 3 edges" in capsys.readouterr().err


def test_yesterdays_colors_are_kept() -> None:
    initial = {("1", 1): 2, ("gone", 1): 1, ("1", (0, 1)): None}
    with pytest.warns(chromesh.ChromeshWarning, match="^initial: "):
        colors = chromesh.edge_color(TRIANGLE, initial=initial)
    assert_colors(colors, TRIANGLE)
    assert colors[1, "1"] == 2


def test_faults_name_the_callers_nodes() -> None:
    faults = {
        "links": [
            {"burst": {"enter": 1e-05, "leave": 0.5}},
            {"between": (1, "1"), "drop": 0.2},
        ],
        "control": {"at": (0, 1)},
        "vertices": [{"vertex": "1", "step_ms": 50}],
        "events": [
            {"round": 1, "pause": 1, "for_ms": 5},
            {"round": 2, "partition": (0, 1), "for_ms": 5},
            {"round": 2, "partition": {1, "1"}, "for_ms": 5},
        ],
    }
    result = chromesh.run(TRIANGLE, faults=faults, mode="virtual")
    assert result.colors == chromesh.edge_color(TRIANGLE)
    assert result.timings["slowest_vertex"][0] == "1"
    assert result.stats["holdups"][0]["vertex"] == "1"
    assert set(result.timings["slowest_vertex"]) <= {1, "1", (0, 1)}


def test_a_plan_chooses_the_mode() -> None:
    stats = chromesh.run(TRIANGLE, faults={"events": [{"round": 2, "crash": (0, 1)}]}).stats
    assert (stats["mode"], stats["restarts"]) == ("process", 1)


def test_a_node_that_joins_comes_back_as_itself() -> None:
    new = ("new", "🙂")
    events = [
        {"round": 100, "join": new, "to": [1, (0, 1)]},
        {"round": 200, "link_down": [1, (0, 1)]},
        {"round": 300, "link_up": (new, "1")},
        {"round": 400, "leave": 1},
    ]
    result = chromesh.run(TRIANGLE, faults={"events": events}, mode="sim")
    assert_colors(result.colors, [("1", (0, 1)), (new, (0, 1)), (new, "1")])
    joined = result.stats["changes"][0]
    assert joined["vertex"] is new and joined["links"] == [[new, 1], [new, (0, 1)]]


def test_delays_come_from_attributes_and_distance(tmp_path: Path) -> None:
    graph = nx.Graph([("a", "b", {"latency": "40 ms"})])
    graph.add_node("a", Longitude=0, Latitude=0)
    graph.add_node("b", Longitude=90.0, Latitude=0)

    def delay_ms(faults: object) -> float:
        timings = chromesh.run(graph, faults=faults, mode="virtual", report=False).timings
        return float(timings["latency_ms"].max())

    (tmp_path / "plan.yaml").write_text("links: [{delay_ms: {from: latency}}]")
    assert 39 < delay_ms(tmp_path / "plan.yaml") < 41
    assert 39 < delay_ms({"links": [{"delay_ms": {"from": "latency"}}]}) < 41
    assert 49 < delay_ms({"links": [{"delay_ms": {"from": "distance"}}]}) < 51


@pytest.mark.parametrize(
    "files",
    [
        {"out": "c.csv", "stats": "s.json", "timings": "t.csv", "report": "r.html"},
        {"out": "c.tsv", "schedule": "s.csv", "chains": "c.jsonl"},
        {"out": "c.graphml"},
        {"out": "c.dot", "schedule": "s.json"},
    ],
)
def test_files_are_written_beside_the_result(files: dict[str, str], tmp_path: Path) -> None:
    result = chromesh.run(TRIANGLE, **{key: tmp_path / name for key, name in files.items()})
    assert result.colors == chromesh.edge_color(TRIANGLE)
    assert result.stats["verified"] and len(result.timings) == result.stats["active_rounds"]
    assert {path.name for path in tmp_path.iterdir()} == set(files.values())


def test_the_schedule_has_the_edges_of_each_color() -> None:
    result = chromesh.run(ROOT / "examples/campus.yaml")
    assert {e: slot for slot, edges in enumerate(result.schedule) for e in edges} == result.colors


def test_a_notebook_shows_the_report() -> None:
    result = chromesh.run(TRIANGLE)
    assert result.report and "(0, 1)" in result.report
    assert html.escape(result.report) in str(result._repr_html_())
    assert chromesh.run(TRIANGLE, report=False)._repr_html_() is None
    assert "edges=3" in repr(result)


def test_tables_need_no_pandas(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setitem(sys.modules, "pandas", None)
    first = chromesh.run(TRIANGLE).timings[0]
    assert (first["round"], first["slowest_vertex"]) == (1, None)


def test_a_sweep_is_a_data_frame(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)
    experiment = {
        "graphs": [{"name": "triangle", "graph": TRIANGLE}],
        "modes": "virtual",
        "id_seeds": range(2),
        "faults": [None, {"name": "slow", "vertices": [{"vertex": [1, "1"], "step_ms": 5}]}],
    }
    rows = chromesh.sweep(experiment, out="rows.csv")
    assert list(rows["graph"]) == ["triangle"] * 6 and rows["verified"].all()
    assert set(rows["faults.vertices.vertex"]) == {None, 1, "1"}
    assert chromesh.sweep(experiment, out="rows.csv").equals(rows)
    assert chromesh.read_table("rows.csv")["rounds"].equals(rows["rounds"])

    Path("pair.txt").write_text("a b\n")
    rows = chromesh.sweep({"graphs": ["pair.txt", {"generate": "petersen"}], "modes": ["sim"]})
    assert list(rows["edges"]) == [1, 15]
    with pytest.raises(chromesh.InputError, match="^experiment: .*'mode'"):
        chromesh.sweep({"graphs": "pair.txt", "mode": "sim"})
