"""The tests, and the programs that they start, use the sources' package and the built command."""

import os
from pathlib import Path

_ROOT = Path(__file__).resolve().parents[2]
os.environ["PYTHONPATH"] = str(_ROOT / "python")
os.environ.setdefault("CHROMESH", str(_ROOT / "build/bin/chromesh"))
