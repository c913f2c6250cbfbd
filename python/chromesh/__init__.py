"""Distributed edge coloring, and a test bed for algorithms in the CONGEST model.

`edge_color`, `run` and `sweep` call the `chromesh` command. `chromesh.vertex` and
`chromesh.checker` are for algorithms of your own.
"""

from importlib import import_module

from ._errors import CheckFailed, ChromeshWarning, Error, InputError, ModelViolated, Unfinished

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ._result import EdgeColors, Result
    from ._run import edge_color, run
    from ._sweep import sweep
    from ._tables import read_table

__all__ = [
    "CheckFailed",
    "ChromeshWarning",
    "EdgeColors",
    "Error",
    "InputError",
    "ModelViolated",
    "Result",
    "Unfinished",
    "edge_color",
    "read_table",
    "run",
    "sweep",
]

# Loaded on first use, as a run may start a Python for each vertex, and those need none of it.
_HOMES = {
    "EdgeColors": "._result",
    "Result": "._result",
    "edge_color": "._run",
    "read_table": "._tables",
    "run": "._run",
    "sweep": "._sweep",
}

if not TYPE_CHECKING:

    def __getattr__(name):
        if name == "__version__":
            return import_module("importlib.metadata").version(__name__)
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(_HOMES[name], __name__), name)

    def __dir__():
        return sorted({*globals(), *__all__})


__version__: str
