"""The command knows vertices by text, and the caller by any hashable object."""

import re
from collections.abc import Hashable, Iterable, Mapping
from functools import cached_property
from typing import Any

_LONGEST = 200
_MISSHAPEN = re.compile(rf"\n(?:[\n ]|(?<= \n)|.{{{_LONGEST + 1}}})")


def _text(node: Any) -> str:
    if isinstance(node, frozenset):
        # Its own order changes from one Python process to the next.
        return "{" + ", ".join(sorted(map(_text, node))) + "}"
    text = str(node)
    # So does an address.
    return type(node).__name__ if " at 0x" in text and not isinstance(node, str) else text


def _legal(text: str) -> str:
    if not (text and text.isprintable() and text == text.strip()):
        text = repr(text)
    return text if len(text) <= _LONGEST else text[:_LONGEST] + "..."


def _are_legal(lines: str, count: int) -> bool:
    """Whether _legal() would leave each of that many names as it is."""
    return (
        lines.count("\n") == count
        and lines.replace("\n", "").isprintable()
        and not _MISSHAPEN.search("\n" + lines)
    )


class Names:
    """Gives each node a name of its own, which is how it prints wherever that is possible.

    So messages and reports are readable, and IDs are those that a file of the graph would give.
    """

    def __init__(self, nodes: Iterable[Hashable] = (), labels: Mapping[Any, str] | None = None):
        self._next_suffix: dict[str, int] = {}
        self._nodes: list[Any] = list(nodes)
        kinds = set(map(type, self._nodes))
        #: Whether the nodes given here are all integers, and named by their digits.
        self.are_integers = labels is None and kinds == {int}
        if labels is not None:
            texts = [labels[node] for node in self._nodes]
        elif kinds == {str}:
            texts = self._nodes
        else:
            texts = [*map(str if self.are_integers else _text, self._nodes)]
        self._keep(texts)
        if self.are_integers or (
            _are_legal(self.lines, len(texts))
            and (texts is self._nodes or len(set(texts)) == len(texts))
        ):
            return
        self.name_of, self.node_of = {}, {}
        # Strings go last, so that of 1 and "1" it is the string that gets quotes.
        order = list(zip(self._nodes, texts))
        if labels is None:
            order.sort(key=lambda named: isinstance(named[0], str))
        for node, text in order:
            self._add(node, text)
        self._keep([self.name_of[node] for node in self._nodes])

    def _keep(self, names: list[str]) -> None:
        #: The names of the nodes given here.
        self.in_order = names
        #: The same, each on a line. One long string is far quicker to look through.
        self.lines = "\n".join(names) + "\n" if names else ""

    # A large graph can be written and read without these two.
    @cached_property
    def name_of(self) -> dict[Any, str]:
        return dict(zip(self._nodes, self.in_order))

    @cached_property
    def node_of(self) -> dict[str, Any]:
        return dict(zip(self.in_order, self._nodes))

    def name(self, node: Hashable) -> str:
        """Also of a node that is not in the graph, such as one that joins later."""
        return self.name_of.get(node) or self._add(node, _text(node))

    def node(self, name: str) -> Any:
        """A name that came from a file stands for itself."""
        return self.node_of.get(name, name)

    def _add(self, node: Hashable, text: str) -> str:
        name = stem = _legal(text)
        if name in self.node_of and isinstance(node, str):
            name = stem = _legal(repr(node))
        while name in self.node_of:
            suffix = self._next_suffix[stem] = self._next_suffix.get(stem, 1) + 1
            name = f"{stem} #{suffix}"
        self.name_of[node], self.node_of[name] = name, node
        return name
