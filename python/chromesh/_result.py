"""What a run returns."""

import html
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from ._graphs import Pair
from ._names import Names
from ._tables import table_in


class EdgeColors(dict[Pair, int]):
    """`{(u, v): color}`. It has each edge once, and finds it in either direction."""

    def __missing__(self, edge: Pair) -> int:
        if edge in self:
            return self[edge[::-1]]
        raise KeyError(edge)

    def __contains__(self, edge: object) -> bool:
        has = super().__contains__
        return has(edge) or (isinstance(edge, tuple) and has(edge[::-1]))

    def get(self, edge: Pair, default: Any = None, /) -> Any:
        return self[edge] if edge in self else default


@dataclass(repr=False, eq=False)
class Result:
    """A run's outputs, by the caller's own nodes."""

    #: Without the edges that a failed run left uncolored; empty if the algorithm does not color.
    colors: EdgeColors = field(default_factory=EdgeColors)
    #: What an algorithm that does not color output for each vertex,
    values: dict[Any, int] = field(default_factory=dict)
    #: and at a vertex for the edge to a neighbor, by `(vertex, neighbor)`.
    port_values: dict[Pair, int] = field(default_factory=dict)
    #: As `--stats` writes them.
    stats: dict[str, Any] = field(default_factory=dict)
    #: The page of `--report`.
    report: str | None = None
    _timings_text: str = ""
    _names: Names = field(default_factory=Names)

    @cached_property
    def schedule(self) -> list[list[Pair]]:
        """For each color, its edges: those that can be active in one time slot."""
        slots: list[list[Pair]] = [[] for _ in range(max(self.colors.values(), default=-1) + 1)]
        for edge, color in self.colors.items():
            slots[color].append(edge)
        return slots

    @cached_property
    def timings(self) -> Any:
        """A row for each active round: a data frame, or without pandas a list of dictionaries."""
        return table_in(self._timings_text, self._names.node)

    @property
    def names(self) -> dict[Any, str]:
        """What each node is called in messages, in the report and in files."""
        return self._names.name_of

    def __repr__(self) -> str:
        keys = "algorithm", "outcome", "vertices", "edges", "colors", "rounds", "messages"
        shown = (f"{key}={self.stats[key]}" for key in keys if self.stats.get(key) is not None)
        return f"<Result {' '.join(shown)}>"

    def _repr_html_(self) -> str | None:
        """In a frame of its own, where the page's style and scripts cannot touch the notebook."""
        if self.report is None:
            return None
        return (
            '<iframe title="chromesh report" sandbox="allow-scripts allow-downloads" '
            f'style="width:100%;height:720px;border:0" srcdoc="{html.escape(self.report)}"></iframe>'
        )
