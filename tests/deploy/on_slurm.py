"""`chromesh deploy slurm`, on a Slurm of two nodes on the testbed."""

import os
import unittest
from pathlib import Path

from deploy_case import ADAPTIVE, CAMPUS, OUTPUTS, call, text_of, wait_for_line, wait_until
from testbed import SERVERS, TESTER, TestbedCase, ipv4, needs_sandbox, on, use_servers

NODES = ["h1", "h2"]

CONFIGURATION = """ClusterName=test
SlurmctldHost=head(10.9.0.100)
SlurmUser=root
AuthInfo=socket={root}/munge.socket
PluginDir={plugins}
PlugStackConfig=/dev/null
MailProg=/bin/true
StateSaveLocation={root}/state
SlurmdSpoolDir={root}/spool-%n
SlurmctldPidFile={root}/slurmctld.pid
SlurmdPidFile={root}/slurmd-%n.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0
MessageTimeout=30
ReturnToService=2
NodeName=h1 NodeAddr=10.9.0.1 CPUs=8
NodeName=h2 NodeAddr=10.9.0.2 CPUs=8
PartitionName=all Nodes=ALL Default=YES State=UP
PartitionName=unlisted Nodes=ALL Hidden=YES State=UP
"""


@needs_sandbox
@unittest.skipUnless((SERVERS / "usr/sbin/munged").exists(), "no Slurm was unpacked")
class Slurm(TestbedCase):
    def setUp(self) -> None:
        super().setUp()
        use_servers()
        root = self.scratch
        key = self.file("munge.key", os.urandom(64).hex())
        key.chmod(0o600)
        files = [f"--{kind}-file={root}/munge.{kind}" for kind in ("key", "pid", "seed")]
        self.spawn("munged.log", "munged", "-F", "-f", f"--socket={root}/munge.socket", *files)
        wait_until((root / "munge.socket").exists, "munged")

        (plugins,) = Path("/run/servers").glob("usr/lib/*/slurm-wlm")
        settings = self.file("slurm.conf", CONFIGURATION.format(root=root, plugins=plugins))
        os.environ["SLURM_CONF"] = str(settings)
        # Version 1 leaves the machine's control groups alone unless a plugin asks for them.
        self.file("cgroup.conf", "CgroupPlugin=cgroup/v1\n")
        for folder in ("state", *(f"spool-{node}" for node in NODES)):
            (root / folder).mkdir()
        self.spawn("slurmctld.log", "slurmctld-wlm", "-D")
        wait_for_line(root / "slurmctld.log", "Running as primary controller")
        stepper = "/run/servers/usr/sbin/slurmstepd-wlm"
        for node in NODES:
            self.spawn(f"{node}.log", *on(node, "slurmd-wlm", "-D", "-d", stepper))
        wait_until(
            lambda: call("sinfo", "-p", "all", "-hNo", "%t").stdout.split() == ["idle"] * 2,
            "the nodes",
        )
        self.log = self.folder / "logs/coordinator.log"

    def test_one_node(self) -> None:
        graph = self.hostile_graph()
        self.deploy("slurm", graph, *OUTPUTS)
        self.assert_idle()
        self.launch("--nodes=1")
        self.script("fetch")
        self.assert_ended(0)
        self.assert_outputs_like_sim(graph)
        self.assert_logs_stamped()
        self.assertEqual(self.assert_like_sim(graph)["daemons"], 8)
        self.assertIn("JobState=COMPLETED", call("scontrol", "show", "job").stdout)

    def test_a_program_is_carried(self) -> None:
        self.assert_runs_program("slurm")

    def test_two_nodes_and_a_cancelled_job_that_is_submitted_again(self) -> None:
        graph = self.generated("petersen")
        self.deploy("slurm", graph, "--daemons", 10, *ADAPTIVE, *self.gate("1", "2"))
        self.launch()
        wait_for_line(self.log, "is back")
        self.assert_held_at_gate("1")
        self.assertIn("in the queue already", self.script("launch", status=2).stderr)
        for node in NODES:
            self.assertIn(f"joined from {ipv4(node)}:", text_of(self.log))
        call("scancel", "--user=root")
        self.assert_advises_launch(self.script("fetch", status=3).stderr)
        self.assert_nothing_runs()
        self.assert_ended(3)

        self.forget_gate()
        call("sbatch", "job.sbatch", cwd=self.folder)
        self.script("fetch")
        self.assertGreater(self.assert_like_sim(graph, *ADAPTIVE)["resumed_rounds"], 0)

    def test_the_topology_places_vertices_on_nodes(self) -> None:
        graph = self.placed_graph(h2="abd", h1="c")
        self.deploy("slurm", graph)
        self.launch()
        self.script("fetch")
        self.assert_like_sim(graph)
        for node in NODES:
            self.assertIn(f"(host '{node}') joined from {ipv4(node)}:", text_of(self.log))

    def test_teardown_cancels_its_own_job_alone(self) -> None:
        other = call("sbatch", "--parsable", "--hold", "--wrap=true", cwd=self.scratch).stdout
        self.deploy("slurm", CAMPUS, *ADAPTIVE, *self.gate("biology", "wifi-12"))
        self.launch()
        wait_for_line(self.log, "joined from", times=8)
        # On one node the coordinator has only a loopback address, so a step of the job asks.
        self.assertEqual(self.status()["daemons"], 8)
        self.script("teardown")
        self.assert_nothing_runs()
        self.assertEqual(call("squeue", "-ho", "%i").stdout, other)

    def test_a_job_that_squeue_does_not_show_by_default_is_still_waited_for(self) -> None:
        self.deploy("slurm", CAMPUS)
        # Root sees hidden partitions anyway.
        self.become(TESTER)
        self.launch("--partition=unlisted", "--hold", "--job-name=renamed")
        job = call("squeue", "--all", "-ho", "%i").stdout.strip()
        self.assertTrue(job.isdigit())
        self.assertEqual(call(*self.as_user, "squeue", "-h").stdout, "")

        self.export(SQUEUE_PARTITION="all", SQUEUE_STATES="all", SCANCEL_PARTITION="all")
        self.assertIn(f"already, as job {job}", self.script("launch", status=2).stderr)
        self.assertIn(f"job {job} is PENDING", self.script("status").stdout)
        self.script("teardown")
        self.assertIn("JobState=CANCELLED", call("scontrol", "--all", "show", "job", job).stdout)

        self.script("launch", "--partition=unlisted")
        self.script("fetch")
        self.assert_like_sim(CAMPUS)
