"""The tests, and the programs that they start, use the sources' package and what is built."""

import os
from pathlib import Path

import pytest

import chromesh
from chromesh import _loops

_ROOT = Path(__file__).resolve().parents[2]
os.environ["PYTHONPATH"] = str(_ROOT / "python")
os.environ.setdefault("CHROMESH", str(_ROOT / "build/bin/chromesh"))
chromesh.__path__.append(os.path.join(os.environ.get("CHROMESH_BUILD", _ROOT / "build"), "python"))


@pytest.fixture(params=["compiled", "python"])
def either_loops(request: pytest.FixtureRequest, monkeypatch: pytest.MonkeyPatch) -> None:
    if request.param == "python":
        monkeypatch.setattr(_loops, "compiled", lambda: None)
    elif os.environ.get("CHROMESH_SANITIZE"):
        pytest.skip("a build with sanitizers has no compiled module")
    else:
        assert _loops.compiled() is not None
