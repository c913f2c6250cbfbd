"""`sweep`."""

import os
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ._command import StrPath, arguments_for, call, find_executable, write_document
from ._errors import InputError
from ._faults import named_plan
from ._graph_file import Wanted, write_json
from ._graphs import view
from ._names import Names
from ._tables import table_in

# A graph's file has its name, which is how the rows come to have it.
_OWN_FILES = "experiment.yaml", "result.csv", "messages.txt"


def sweep(experiment: StrPath | Mapping[str, Any], **options: Any) -> Any:
    """Does `chromesh sweep`, and returns its rows as `read_table` does.

    The experiment is a file's path, or a dictionary with the same keys. There, an item of `graphs`
    may be `{"name": "ring", "graph": graph}`, with any graph that `run` takes. With `out=PATH` the
    rows are kept, and the same call continues the sweep.
    """
    executable = find_executable(options.pop("executable", None))
    options.setdefault("quiet", True)
    with tempfile.TemporaryDirectory(prefix="chromesh-") as folder:
        scratch, names = Path(folder), Names()
        if isinstance(experiment, Mapping):
            experiment, names = _write_experiment(experiment, scratch)
        out = options["out"] = Path(options.get("out") or scratch / "result.csv")
        words = [executable, "sweep", os.path.abspath(experiment), *arguments_for(options)]
        ending = call(words, scratch)
        has_rows = ending.status != InputError.status and out.is_file()
        rows = table_in(out.read_text(encoding="utf-8"), names.node) if has_rows else None
    ending.tell(rows, stacklevel=2)
    return rows


def _write_experiment(experiment: Mapping[str, Any], scratch: Path) -> tuple[Path, Names]:
    content = dict(experiment)
    items = _items(content.get("graphs", []))
    held = [view(item["graph"]) for item in items if _holds_graph(item)]
    # Plans apply to every graph, so a node has one name in all.
    names = Names(dict.fromkeys(node for graph in held for node in graph.nodes))
    graphs, views = [], iter(held)
    for item in items:
        if not _holds_graph(item):
            graphs.append(_anchored(item))
            continue
        name = str(item.get("name", ""))
        path = scratch / name
        if item.keys() != {"name", "graph"} or "/" in name or name in _OWN_FILES or path.exists():
            raise InputError(f"graphs: a 'graph' needs a 'name' of its own, and {name!r} is none")
        write_json(path, next(views), names, Wanted(drawing=True, edge_attributes=None))
        graphs.append(name)
    if "graphs" in content:
        content["graphs"] = graphs
    if "faults" in content:
        content["faults"] = [_plan(plan, names) for plan in _items(content["faults"])]
    return write_document(scratch / "experiment.yaml", content), names


def _items(value: Any) -> list[Any]:
    return list(value) if isinstance(value, list | tuple) else [value]


def _holds_graph(item: Any) -> bool:
    return isinstance(item, Mapping) and "graph" in item


def _anchored(item: Any) -> Any:
    """The command would take a path as relative to the experiment's file."""
    if isinstance(item, Mapping):
        return {key: _anchored(value) if key == "file" else value for key, value in item.items()}
    if not isinstance(item, str | os.PathLike):
        raise TypeError("graphs: give a graph as {'name': ..., 'graph': graph}")
    return os.path.abspath(item)


def _plan(plan: Any, names: Names) -> Any:
    if isinstance(plan, Mapping):
        return named_plan(plan, names)
    return "none" if plan in (None, "none") else os.path.abspath(plan)
