"""The command's tables, as data frames if pandas is there."""

import csv
import io
import re
from collections.abc import Callable, Iterator
from importlib import import_module
from pathlib import Path
from typing import Any

from ._command import StrPath

# Text even where it looks like a number.
_TEXT_COLUMNS = {"run", "transcript", "graph", "faults", "stage", "reason", "release"}
_VERTEX_COLUMN = re.compile(
    r"slowest_vertex|last_sender|source|target|vertex|neighbor|faults\..*\.(vertex|at)"
)
_WHOLE = re.compile(r"-?\d+")
_FRACTION = re.compile(r"-?\d+(\.\d+)?(e[-+]?\d+)?")


def rows_in(text: str) -> Iterator[list[str]]:
    """The cells of CSV or TSV, the headings first."""
    delimiter = "\t" if "\t" in text.partition("\n")[0] else ","
    return csv.reader(io.StringIO(text, newline=""), delimiter=delimiter)


def unguarded(cell: str) -> str:
    """Without the mark that keeps a spreadsheet from running it."""
    return cell.removeprefix("'")


def read_table(path: StrPath) -> Any:
    """Loads the file of `--timings` or of a sweep.

    It becomes a data frame, or without pandas a list with a dictionary for each row.
    """
    return table_in(Path(path).read_text(encoding="utf-8"), str)


def table_in(text: str, node: Callable[[str], Any]) -> Any:
    headings, *rows = list(rows_in(text)) or [[]]
    columns: dict[str, list[Any]] = {}
    for place, heading in enumerate(headings):
        convert = node if _VERTEX_COLUMN.fullmatch(heading) else _typed
        convert = str if heading in _TEXT_COLUMNS else convert
        cells = (row[place] if place < len(row) else "" for row in rows)
        columns[heading] = [convert(unguarded(cell)) if cell else None for cell in cells]
    try:
        pandas = import_module("pandas")
    except ImportError:
        return [dict(zip(columns, row)) for row in zip(*columns.values())]
    # Beside an empty cell, pandas would turn the node 1 into 1.0.
    return pandas.DataFrame(
        {
            heading: pandas.Series(cells, dtype=object)
            if _VERTEX_COLUMN.fullmatch(heading)
            else cells
            for heading, cells in columns.items()
        }
    )


def _typed(cell: str) -> Any:
    if _WHOLE.fullmatch(cell):
        return int(cell)
    if _FRACTION.fullmatch(cell):
        return float(cell)
    return {"true": True, "false": False}.get(cell, cell)
