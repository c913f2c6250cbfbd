"""Luby's maximal independent set. A vertex outputs 1 if it is in the set, and else 0.

    chromesh run GRAPH --program "python3 luby.py" --checker "python3 check_set.py" --set seed=1

In odd rounds each undecided vertex sends a ticket. In even rounds one whose ticket is below all
that it received joins the set and says so, and its neighbors are out. After a tie both draw again.
"""

from hashlib import blake2b

from chromesh.vertex import Vertex, to_bits


class Luby(Vertex):
    def ticket(self, round: int) -> int:
        key = f"{self.options.get('seed', 0)} {self.id} {round}".encode()
        return int.from_bytes(blake2b(key, digest_size=2).digest(), "big")

    def step(self, round: int, inbox: dict[int, str]) -> None:
        if self.value is not None:
            return
        if round % 2 == 1 and inbox:
            self.value = 0
        elif round % 2 == 1:
            self.drawn = self.ticket(round)
            self.broadcast(to_bits(self.drawn, 16))
        elif all(self.drawn < int(bits, 2) for bits in inbox.values()):
            self.value = 1
            for port in inbox:
                self.send(port, "1")
        if self.value is None:
            self.wake_at(round + 1)


if __name__ == "__main__":
    Luby.serve()
