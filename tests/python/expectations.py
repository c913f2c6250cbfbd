"""What several tests need."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
LUBY = ROOT / "examples/independent_set/luby.py"
CHECK_SET = ROOT / "examples/independent_set/check_set.py"
TRIANGLE = [(1, "1"), ("1", (0, 1)), ((0, 1), 1)]


def assert_colors(colors: Mapping[tuple[Any, Any], int], edges: Iterable[tuple[Any, Any]]) -> None:
    """Exactly these edges, in this order and direction, properly and with max degree + 1 colors."""
    assert list(colors) == list(edges)
    at: dict[Any, list[int]] = {}
    for edge, color in colors.items():
        for end in edge:
            at.setdefault(end, []).append(color)
    assert all(len(set(own)) == len(own) for own in at.values())
    assert set(colors.values()) <= set(range(max(map(len, at.values()), default=0) + 1))
