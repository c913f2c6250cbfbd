"""A vertex program without the package: each vertex learns the largest input of its component.

With arguments, `largest.py FAULT VERTEX ROUND`, it misbehaves in that step.
"""

import json
import os
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

fault, where = (sys.argv[1], [int(word) for word in sys.argv[2:]]) if sys.argv[1:] else ("", [])
vertices: dict[int, dict[str, Any]] = {}
if Path("pids").is_dir():
    Path("pids", str(os.getpid())).touch()


def misbehave() -> None:
    print("about to", fault, file=sys.stderr, flush=True)
    if fault == "print":
        print("debug: here")
    elif fault == "misspell":
        print('{"sned": []}')
    elif fault == "digit":
        print('{"send": [{"port": 0, "bits": "012"}]}')
    elif fault == "exceed":
        print(json.dumps({"send": [{"port": 0, "bits": "1" * 999}]}), flush=True)
    elif fault == "raise":
        raise KeyError("oops")
    elif fault == "abort":
        os.abort()
    elif fault == "hang":
        Path("pids", str(subprocess.Popen(["sleep", "600"]).pid)).touch()
        time.sleep(600)
    while fault.startswith("flood"):
        out = sys.stderr if fault == "flood-errors" else sys.stdout
        out.write("{}\n" * 1000 if fault == "flood-lines" else "x" * 65536)


def step(vertex: dict[str, Any], request: dict[str, Any]) -> dict[str, Any]:
    best = max([vertex["best"], *(int(message["bits"], 2) for message in request["inbox"])])
    if fault == "share":
        best += len(vertices)
    if request["round"] > 1 and (best == vertex["best"] or fault == "share"):
        return {}
    vertex["best"] = best
    return {"send": [{"port": port, "bits": f"{best:b}"} for port in range(vertex["degree"])]}


for line in sys.stdin:
    request = json.loads(line)
    if request["type"] == "start":
        own = request["vertex"] if request["input"] is None else request["input"]
        is_chosen = request["vertex"] == request["options"].get("chosen")
        vertices[request["vertex"]] = request | {"best": 999 if is_chosen else own}
        continue
    vertex = vertices[request["vertex"]]
    if request["type"] == "output":
        answer = {"value": -vertex["best"], "ports": vertex["port_inputs"]}
    else:
        if [request["vertex"], request["round"]] == where:
            misbehave()
            if fault == "exceed":
                continue
        answer = step(vertex, request)
    print(json.dumps(answer), flush=fault != "buffer")
