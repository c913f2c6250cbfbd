"""The base class and the checker's helper, with the test in the place of the command."""

import json
import subprocess
import sys
import textwrap
from typing import Any

import pytest
from expectations import CHECK_SET

from chromesh.vertex import to_bits


def program(body: str) -> list[str]:
    source = "import os, time\nfrom chromesh.vertex import Vertex\nclass Own(Vertex):\n"
    source += textwrap.indent(textwrap.dedent(body), "  ")
    return [sys.executable, "-c", source + "\nOwn.serve()"]


def start(vertex: int) -> dict[str, Any]:
    sizes = {"degree": 2, "vertices": 9, "id_bound": 9, "max_degree": 2, "cap_bits": 32}
    return {"type": "start", "vertex": vertex, **sizes, "input": 5, "port_inputs": [3, None]}


def step(vertex: int, bits: str = "1") -> dict[str, Any]:
    return {"type": "step", "vertex": vertex, "round": 1, "inbox": [{"port": 1, "bits": bits}]}


def lines(*requests: dict[str, Any]) -> str:
    return "".join(json.dumps(request) + "\n" for request in requests)


def talk(command: list[str], text: str) -> subprocess.CompletedProcess[str]:
    return subprocess.run(command, input=text, capture_output=True, text=True, check=False)


def test_answers_are_in_order_and_free_of_stray_output() -> None:
    echo = program("""
        def step(self, round, inbox):
            print("stray"); os.write(1, b"raw")
            self.send(0, inbox[1]); self.wake_at(9); self.wake_at(self.id + 2)
            self.value, self.port_values[1] = self.id == 1, self.input + self.port_inputs[0]
    """)
    long = "01" * 100_000
    outputs = [{"type": "output", "vertex": vertex} for vertex in (0, 1, 2)]
    done = talk(echo, lines(start(0), start(1), start(2), step(1, long), step(0), *outputs))
    assert done.stdout.splitlines() == [
        '{"send":[{"port":0,"bits":"%s"}],"wake":3}' % long,
        '{"send":[{"port":0,"bits":"1"}],"wake":2}',
        '{"value":0,"ports":[null,8]}',
        '{"value":1,"ports":[null,8]}',
        "{}",
    ]
    assert (done.returncode, done.stderr) == (0, "stray\nraw" * 2)


def test_bits_that_are_none_reach_the_command_as_they_are() -> None:
    odd = program("""def step(self, round, inbox): self.send(True, '"\\n'); self.broadcast(5)""")
    sent = json.loads(talk(odd, lines(start(0), step(0))).stdout)["send"]
    assert [(one["port"], one["bits"]) for one in sent] == [(1, '"\n'), (0, 5), (1, 5)]


def test_the_vertices_before_an_exception_have_answered() -> None:
    failing = program("def step(self, round, inbox): 1 / self.id")
    done = talk(failing, lines(start(0), start(1), step(1), step(0), step(1)))
    assert (done.returncode, done.stdout) == (1, "{}\n")
    assert "Traceback" in done.stderr and "ZeroDivisionError" in done.stderr


def test_the_vertices_before_one_that_hangs_have_answered() -> None:
    hanging = program("def step(self, round, inbox): time.sleep(30 * self.id)")
    pipe = subprocess.PIPE
    with subprocess.Popen(hanging, stdin=pipe, stdout=pipe, text=True) as child:
        assert child.stdin and child.stdout
        print(lines(start(0), start(1), step(0), step(1)), end="", file=child.stdin, flush=True)
        assert child.stdout.readline() == "{}\n"
        child.kill()
        assert child.stdout.read() == ""


def test_a_number_must_fit_its_bits() -> None:
    assert (to_bits(5, 4), to_bits(0, 0)) == ("0101", "")
    for number in -1, 16:
        with pytest.raises(ValueError):
            to_bits(number, 4)


def pair(*values: int | None) -> str:
    vertices = [{"id": i, "name": "ab"[i], "input": None, "value": values[i]} for i in (0, 1)]
    edge = {"source": 0, "target": 1, "input": 3, "at_source": None, "at_target": 4}
    return json.dumps({"options": {"k": 1}, "vertices": vertices, "edges": [edge]})


@pytest.mark.parametrize(
    ("values", "reason"),
    [
        ((1, 0), ""),
        ((1, 1), "the neighbors a and b are both in the set\n"),
        ((0, 0), "a could be added to the set\n"),
        ((1, None), "b has not decided\n"),
    ],
)
def test_the_examples_checker_finds_each_fault(values: tuple[int, int], reason: str) -> None:
    done = talk([sys.executable, str(CHECK_SET)], pair(*values))
    assert (done.returncode, done.stdout) == (1 if reason else 0, reason)


@pytest.mark.parametrize(
    ("body", "status", "reason"),
    [
        ("print('stray'); return str(network.edges[0])", 1, "a - b\n"),
        ("assert network.edges[0].at_target == network.options['k'], 'no'", 1, "no\n"),
        ("1 / 0", 2, ""),
    ],
)
def test_only_a_fault_is_a_verdict(body: str, status: int, reason: str) -> None:
    source = f"from chromesh.checker import check\ndef own(network): {body}\ncheck(own)"
    done = talk([sys.executable, "-c", source], pair(0, 0))
    assert (done.returncode, done.stdout) == (status, reason)
