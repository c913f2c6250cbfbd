"""The command knows vertices by text, and the caller by any hashable object."""

from collections.abc import Hashable, Iterable, Mapping
from functools import cached_property
from typing import Any

_LONGEST = 200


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


class Names:
    """Gives each node a name of its own, which is how it prints wherever that is possible.

    So messages and reports are readable, and IDs are those that a file of the graph would give.
    """

    def __init__(self, nodes: Iterable[Hashable] = (), labels: Mapping[Any, str] | None = None):
        self._next_suffix: dict[str, int] = {}
        listed: list[Any] = list(nodes)
        #: Whether the nodes given here are all integers, and named by their digits.
        self.are_numbers = labels is None and set(map(type, listed)) == {int}
        self._numbers = listed if self.are_numbers else []
        if labels is not None:
            for node in listed:
                self._add(node, labels[node])
        elif not self.are_numbers:
            # Strings go last, so that of 1 and "1" it is the string that gets quotes.
            for node in sorted(listed, key=lambda node: isinstance(node, str)):
                self._add(node, _text(node))

    # Numbers can be written and read without these two.
    @cached_property
    def name_of(self) -> dict[Any, str]:
        return dict(zip(self._numbers, map(str, self._numbers)))

    @cached_property
    def node_of(self) -> dict[str, Any]:
        return dict(zip(map(str, self._numbers), self._numbers))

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
