"""One row of the benchmark's table."""

from collections.abc import Iterator
from dataclasses import dataclass


@dataclass
class Figure:
    what: str
    value: float
    unit: str = ""
    at_most: float | None = None
    at_least: float | None = None


Figures = Iterator[Figure]
