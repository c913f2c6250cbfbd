"""Checks that the vertices with the value 1 are an independent set to which none can be added."""

from collections.abc import Iterator

from chromesh.checker import Network, check


def faults(network: Network) -> Iterator[str]:
    for edge in network.edges:
        if edge.source.value == edge.target.value == 1:
            yield f"the neighbors {edge.source} and {edge.target} are both in the set"
    for vertex in network.vertices:
        if vertex.value not in (0, 1):
            yield f"{vertex} has not decided"
        elif vertex.value == 0 and not any(other.value == 1 for other in vertex.neighbors):
            yield f"{vertex} could be added to the set"


if __name__ == "__main__":
    check(faults)
