"""`edge_color` and `run`."""

import os
import tempfile
from collections.abc import Mapping
from contextlib import closing
from functools import partial
from pathlib import Path
from typing import Any

from ._command import arguments_for, call, command_line, find_executable, write_document
from ._errors import InputError
from ._faults import delay_sources, named_plan
from ._graph_file import Wanted, write_graph
from ._graphs import Graph, view
from ._names import Names
from ._outputs import Outputs
from ._result import EdgeColors, Result

# With one of these `sim` would be of no use, so the command chooses the mode.
_NEED_A_NETWORK = "faults", "daemons", "state_dir", "round_deadline"


def edge_color(graph: Any, **options: Any) -> EdgeColors:
    """Colors the edges with at most max degree + 1 colors, and returns `{(u, v): color}`.

    It takes what `run` takes, and spends no time on statistics, timings or a report.
    """
    if options.get("program") is not None:
        raise InputError("edge_color returns only colors; use run for a program of your own")
    return _run(graph, options, []).colors


def run(graph: Any, **options: Any) -> Result:
    """Does `chromesh run`, by default in mode `sim`.

    `graph` is a networkx graph, a rustworkx graph, pairs of nodes, or a file's path. Each option of
    the command is a keyword, as in `id_seed=3`. These take more than the command does:

    - `faults`: a plan as a dictionary, with your nodes for vertices.
    - `initial`: `{(u, v): color}`.
    - `program`, `checker`: a script's path, a command, or a command's words.
    - `vertex_input`, `edge_input`: an attribute's name, `{node: number}` or `{(u, v): number}`.
    - `set`, `set_vertex`: `{name: number}`, `{name: node}`.
    - `report=False` saves the time of making one.
    - `by_index=True` knows a rustworkx graph's nodes by index, and not by payload.
    - `executable`: another build of the command, such as one with an algorithm of your own.

    Raises a subclass of `chromesh.Error` if the command fails.
    """
    report = [] if options.get("report") is False else ["report"]
    return _run(graph, options, ["stats", "timings", *report])


def _run(source: Any, given: dict[str, Any], wanted_outputs: list[str]) -> Result:
    options = {key: value for key, value in given.items() if value is not None}
    executable = find_executable(options.pop("executable", None))
    if not any(key in options for key in _NEED_A_NETWORK):
        options.setdefault("mode", "sim")
    options.setdefault("quiet", True)
    for key in options.keys() & {"program", "checker"}:
        options[key] = command_line(options[key])

    with tempfile.TemporaryDirectory(prefix="chromesh-") as folder:
        scratch = Path(folder)
        outputs = Outputs(options, wanted_outputs, scratch)
        feed = None
        if isinstance(source, str | os.PathLike):
            graph, names, reading = None, Names(), [_as_argument(source)]
        else:
            graph = view(source, options.pop("by_index", False))
            names = Names(graph.nodes, _labels(graph, options.pop("names", None)))
            reading, feed = write_graph(scratch, graph, names, _take_wanted(options))
        _name_nodes(options, names, scratch)

        words = [executable, "run", *reading, *arguments_for(options)]
        if graph is None or options.keys() & {"faults", "on_loss", "program"}:
            ending = call(words, scratch, feed)
        else:
            with closing(outputs.open_pipe()) as pipe:
                receive = partial(outputs.receive, graph, pipe)
                ending = call(words, scratch, feed, receive, [pipe.writer.fileno()])
        result = outputs.read(names)
    ending.tell(result, stacklevel=3)
    return result or Result()


def _as_argument(path: Any) -> str:
    text = os.fsdecode(path)
    return os.path.join(".", text) if text.startswith("-") else text


def _labels(graph: Graph, attribute: str | None) -> dict[Any, str] | None:
    if attribute is None:
        return None
    owners: dict[str, Any] = {}
    for node, attributes in zip(graph.nodes, graph.node_attributes()):
        if attribute not in attributes:
            raise InputError(f"names: the node {node!r} has no {attribute!r}")
        label = str(attributes[attribute])
        if label in owners:
            raise InputError(f"names: {owners[label]!r} and {node!r} are both called {label!r}")
        owners[label] = node
    return {node: label for label, node in owners.items()}


def _take_wanted(options: dict[str, Any]) -> Wanted:
    """What the options need of the graph. Those for inputs are pointed at the file's attribute."""
    wanted = Wanted(drawing=bool(options.get("report") or options.get("trace")))
    faults = options.get("faults")
    if isinstance(faults, Mapping):
        sources = delay_sources(faults)
        wanted.drawing |= "distance" in sources
        wanted.edge_attributes = sources - {"distance"}
    elif faults is not None:
        wanted.drawing, wanted.edge_attributes = True, None
    for key in options.keys() & {"vertex_input", "edge_input"}:
        if not isinstance(options[key], str | Mapping):
            raise TypeError(f"{key} is an attribute's name or a dictionary")
        setattr(wanted, key, options[key])
        options[key] = key
    return wanted


def _name_nodes(options: dict[str, Any], names: Names, scratch: Path) -> None:
    """Replaces the options that hold nodes by what the command can read."""
    if isinstance(plan := options.get("faults"), Mapping):
        options["faults"] = write_document(scratch / "faults.yaml", named_plan(plan, names))
    if isinstance(vertices := options.get("set_vertex"), Mapping):
        options["set_vertex"] = {option: names.name(node) for option, node in vertices.items()}
    if isinstance(colors := options.get("initial"), Mapping):
        links = [
            {"source": names.name(u), "target": names.name(v), "color": color}
            for (u, v), color in colors.items()
        ]
        options["initial"] = write_document(scratch / "initial.json", {"links": links})
