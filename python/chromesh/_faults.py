"""Fault plans as dictionaries, whose vertices are the caller's nodes."""

from collections.abc import Mapping, Set
from typing import Any

from ._names import Names

# By section, as `leave` is a vertex in an event and a probability in a burst.
_ONE_VERTEX = {
    "control": {"at"},
    "vertices": {"vertex"},
    "events": {"crash", "pause", "oversize", "leave", "join"},
}
_SEVERAL_VERTICES = {"links": {"between"}, "events": {"partition", "link_down", "link_up", "to"}}


def named_plan(plan: Mapping[str, Any], names: Names) -> dict[str, Any]:
    """The plan with names for nodes. Whatever is malformed is left for the command to refuse."""
    return {section: _named(section, content, names) for section, content in plan.items()}


def _named(section: str, content: Any, names: Names) -> Any:
    if isinstance(content, list | tuple):
        return [_named(section, rule, names) for rule in content]
    if not isinstance(content, Mapping):
        return content
    rule = dict(content)
    for key, value in content.items():
        if key in _ONE_VERTEX.get(section, ()):
            # In a sweep, a list has the vertices to try.
            rule[key] = _each(value, names) if isinstance(value, list) else names.name(value)
        elif key in _SEVERAL_VERTICES.get(section, ()):
            is_pair = isinstance(value, tuple) and key not in ("partition", "to")
            rule[key] = _each(value if is_pair or _is_group(value, names) else [value], names)
    return rule


def _is_group(value: Any, names: Names) -> bool:
    if isinstance(value, tuple | frozenset | range):
        return value not in names.name_of
    return isinstance(value, list | Set)


def _each(nodes: Any, names: Names) -> list[str]:
    named = [names.name(node) for node in nodes]
    return sorted(named) if isinstance(nodes, Set) else named


def delay_sources(plan: Mapping[str, Any]) -> set[str]:
    """What its delays are taken from: attributes of the edges, or "distance"."""
    rules = plan.get("links") or []
    rules = rules if isinstance(rules, list | tuple) else [rules]
    delays = (rule.get("delay_ms") for rule in rules if isinstance(rule, Mapping))
    return {str(delay.get("from")) for delay in delays if isinstance(delay, Mapping)}
