"""Hosts of our own: network namespaces on a bridge, all inside the sandbox that run.sh makes."""

import functools
import os
import signal
import subprocess
import unittest
from pathlib import Path

from deploy_case import BUILD, PATIENCE_SECONDS, DeployCase, Word, call, wait_until

HOSTS = ["h1", "h2", "h3"]
SERVERS = BUILD / "deploy-servers"

TESTER = 902
ACCOUNTS = f"""root:x:0:0::/run:/bin/sh
sshd:x:901:901::/run/sshd:/usr/sbin/nologin
tester:*:{TESTER}:{TESTER}::/run:/bin/sh
"""

needs_sandbox = unittest.skipUnless(
    "CHROMESH_SANDBOX" in os.environ, "only root can make network namespaces"
)


def ipv4(host: str) -> str:
    return f"10.9.0.{host[1:]}"


def ipv6(host: str) -> str:
    return f"fd09::{host[1:]}"


def on(host: str, *command: Word) -> list[Word]:
    """The command, run with the host's network and name."""
    rename = f'hostname {host} && exec "$@"'
    return ["ip", "netns", "exec", host, "unshare", "--uts", "sh", "-c", rename, "sh", *command]


def replace_in_etc(name: str, text: str) -> None:
    copy = Path("/run") / name
    copy.write_text(text)
    copy.chmod(0o644)
    call("mount", "--bind", copy, f"/etc/{name}")


@functools.cache
def build_testbed() -> None:
    call("mount", "-t", "tmpfs", "-o", "mode=755", "tmpfs", "/run")
    call("hostname", "head")
    # As on Debian, a host's own name is a loopback address.
    names = ["127.0.0.1 localhost", "127.0.1.1 " + " ".join(HOSTS), "10.9.0.100 head"]
    wiring = ["link set lo up", "link add lan up type bridge", "address add 10.9.0.100/24 dev lan"]
    wiring += ["address add fd09::100/64 dev lan nodad"]
    for host in HOSTS:
        names += [f"{ipv4(host)} {host}.four", f"{ipv6(host)} {host}.six"]
        wiring += [f"netns add {host}"]
        wiring += [f"link add {host} up master lan type veth peer name eth0 netns {host}"]
    replace_in_etc("hosts", "\n".join(names) + "\n")
    replace_in_etc("passwd", ACCOUNTS)
    replace_in_etc("nsswitch.conf", "passwd: files\ngroup: files\nhosts: files\n")
    call("ip", "-batch", "-", input="\n".join(wiring) + "\n")
    for host in HOSTS:
        setup = f"link set lo up\nlink set eth0 up\naddress add {ipv4(host)}/24 dev eth0\n"
        setup += f"address add {ipv6(host)}/64 dev eth0 nodad\n"
        call("ip", "-netns", host, "-batch", "-", input=setup)


@functools.cache
def use_servers() -> None:
    """Puts the unpacked servers on the path. The bind mount lets every user reach them."""
    root = Path("/run/servers")
    root.mkdir()
    call("mount", "--bind", SERVERS, root)
    libraries = [*root.glob("usr/lib/*-linux-gnu*"), *root.glob("usr/lib/*/slurm-wlm")]
    os.environ["LD_LIBRARY_PATH"] = ":".join(map(str, libraries))
    os.environ["PATH"] = f"{root}/usr/sbin:{root}/usr/bin:{os.environ['PATH']}"


def processes(*words: str) -> list[int]:
    """The sandbox's processes whose command lines have all these words; no others are in sight."""
    found = []
    for entry in Path("/proc").glob("[0-9]*"):
        try:
            line = (entry / "cmdline").read_text().replace("\0", " ")
        except OSError:
            continue
        if all(f"{word} " in line for word in words):
            found.append(int(entry.name))
    return found


class TestbedCase(DeployCase):
    def setUp(self) -> None:
        super().setUp()
        build_testbed()

    def spawn(self, log: str, *command: Word) -> subprocess.Popen[bytes]:
        with (self.scratch / log).open("ab") as output:
            process = subprocess.Popen(
                [str(word) for word in command],
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=output,
                cwd=self.scratch,
            )
        self.addCleanup(process.wait)
        self.addCleanup(process.kill)
        return process

    def assert_exits(self, process: subprocess.Popen[bytes], status: int) -> None:
        found = process.wait(PATIENCE_SECONDS)
        self.assertEqual(found, status)

    def kill(self, *words: str) -> None:
        (victim,) = processes(*words)
        os.kill(victim, signal.SIGKILL)

    def assert_nothing_runs(self) -> None:
        wait_until(lambda: not processes("--token-file"), "the programs to end")
