"""Watches the packets of a real run, in a network namespace of the test's own."""

import json
import os
import socket
import struct
import subprocess
import sys
import unittest
from collections import defaultdict
from dataclasses import dataclass, field

from workbench import CHROMESH, SKIPPED, Workbench

VERTICES = 10
CONTROL_PORT = 7000
FIRST_PORT = 7100
ETH_P_ALL = 3
SOL_PACKET, PACKET_STATISTICS = 263, 6


@dataclass
class Capture:
    datagrams: dict[tuple[int, int], list[bytes]] = field(default_factory=lambda: defaultdict(list))
    control: bytes = b""

    def add(self, packet: bytes) -> None:
        assert packet[0] >> 4 == 4, "a packet that is not IPv4"
        segment = packet[(packet[0] & 15) * 4 :]
        source, target = struct.unpack_from("!HH", segment)
        if packet[9] == socket.IPPROTO_UDP:
            self.datagrams[source, target].append(segment[8:])
        elif packet[9] == socket.IPPROTO_TCP:
            assert CONTROL_PORT in (source, target), "a connection that bypasses the coordinator"
            self.control += segment[(segment[12] >> 4) * 4 :]


class Packets(Workbench):
    def start(self, *command: object) -> subprocess.Popen[bytes]:
        process = subprocess.Popen([str(word) for word in command], cwd=self.folder)
        self.addCleanup(process.wait)
        self.addCleanup(process.kill)
        return process

    def capture(self, *options: str) -> Capture:
        """A daemon for each vertex. Seat i has the UDP port FIRST_PORT + i."""
        tap = socket.socket(socket.AF_PACKET, socket.SOCK_DGRAM, socket.htons(ETH_P_ALL))
        self.addCleanup(tap.close)
        tap.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1 << 24)
        tap.bind(("lo", ETH_P_ALL))
        tap.settimeout(0.2)
        shared = ["--token-file", self.save("token", os.urandom(32).hex())]
        address = f"127.0.0.1:{CONTROL_PORT}"
        coordinate = [CHROMESH, "coordinate", "g.txt", "--listen", address, "--daemons", VERTICES]
        processes = [self.start(*coordinate, *shared, *options, "--out", "out.csv", "--quiet")]
        for seat in range(VERTICES):
            place = ["--coordinator", address, "--seat", seat, "--first-port", FIRST_PORT + seat]
            processes.append(self.start(CHROMESH + "-node", *place, *shared))

        capture = Capture()
        while True:
            ended = all(process.poll() is not None for process in processes)
            try:
                packet, (_, _, direction, _, _) = tap.recvfrom(1 << 17)
            except TimeoutError:
                if ended:
                    break
                continue
            # Loopback shows each packet as it leaves and as it arrives.
            if direction != socket.PACKET_OUTGOING:
                capture.add(packet)
        self.assertEqual([process.returncode for process in processes], [0] * len(processes))
        self.missed = struct.unpack("II", tap.getsockopt(SOL_PACKET, PACKET_STATISTICS, 8))[1]
        return capture

    def test_payloads_travel_between_neighbors_and_never_to_the_coordinator(self) -> None:
        self.chromesh("generate", "petersen", "--out", "g.txt")
        options = ["--algorithm", "heartbeat", "--rounds", "6"]
        self.color("g.txt", *options, "--bandwidth", "8192", "--trace", "t")
        messages = [
            json.loads(line) for line in self.chromesh("trace", "t", "--json")[0].splitlines()
        ]
        self.assertEqual(len(messages), 6 * 30)
        large = self.capture(*options, "--bandwidth", "8192")
        self.assertEqual(self.missed, 0)

        # Each payload is on the wire, and always between the same port for each vertex.
        port_of: dict[str, int] = {}
        for message in messages:
            payload = bytes.fromhex(message["payload"])
            (link,) = {k for k, sent in large.datagrams.items() if any(payload in d for d in sent)}
            for name, port in zip((message["from"], message["to"]), link):
                self.assertEqual(port_of.setdefault(name, port), port)
            self.assertNotIn(payload[:16], large.control)
        self.assertEqual(sorted(port_of.values()), list(range(FIRST_PORT, FIRST_PORT + VERTICES)))
        edges = [line.split() for line in self.load("g.txt").splitlines() if line[0] != "#"]
        links = {(port_of[u], port_of[v]) for a, b in edges for u, v in ((a, b), (b, a))}
        self.assertEqual(set(large.datagrams), links)

        # The control connections are encrypted, so what shows them free of payload is their size:
        # 180 kB more of payload adds less to them than one message would.
        small = self.capture(*options, "--bandwidth", "16")
        self.assertGreater(len(small.control), 0)
        self.assertLess(abs(len(large.control) - len(small.control)), 1024)


if __name__ == "__main__":
    if "--inside" in sys.argv:
        subprocess.run(["ip", "link", "set", "lo", "up"], check=True)
        unittest.main(argv=sys.argv[:1])
    unshare = ["unshare", "--net"] + ([] if os.geteuid() == 0 else ["--map-root-user"])
    if subprocess.run([*unshare, "true"], check=False).returncode != 0:
        print("skipped: this user may not make a network namespace")
        sys.exit(SKIPPED)
    os.environ["PATH"] += ":/usr/sbin:/sbin"
    os.execvp("unshare", [*unshare, sys.executable, "-B", __file__, "--inside"])
