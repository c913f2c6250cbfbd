"""Under mpirun: prints the seconds of ROUNDS neighbor exchanges on a ring, each with a barrier."""

import sys

from mpi4py import MPI

world = MPI.COMM_WORLD
left, right = (world.rank - 1) % world.size, (world.rank + 1) % world.size
outgoing, incoming = bytearray(64), bytearray(64)


def exchange() -> None:
    world.Sendrecv(outgoing, right, recvbuf=incoming, source=left)
    world.Sendrecv(outgoing, left, recvbuf=incoming, source=right)
    world.Barrier()


exchange()  # Open MPI connects on first use.
start = MPI.Wtime()
for _ in range(int(sys.argv[1])):
    exchange()
if world.rank == 0:
    print(MPI.Wtime() - start)
