"""Checks largest.py: neighbors agree, and nobody has more than the value."""

import json
import sys

solution = json.load(sys.stdin)
vertices = solution["vertices"]
for edge in solution["edges"]:
    if vertices[edge["source"]]["value"] != vertices[edge["target"]]["value"]:
        print("the ends of an edge differ")
        sys.exit(1)
    assert edge["at_source"] == edge["at_target"] == edge["input"]
for vertex in vertices:
    if -vertex["value"] < (vertex["input"] or 0) or "reject" in solution["options"]:
        print(f"{vertex['name']} is not content")
        sys.exit(1)
