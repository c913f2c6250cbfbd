"""The run.sh of `chromesh deploy kubernetes`, with the real kubectl and a mock cluster."""

from deploy_case import text_of
from mock_cluster import ADVICE, ASK, AT, REPEATED, ClusterCase, Pod, Scene

NOTHING = Scene([], launched=False)
RUNNING = Scene([Pod("coordinator"), Pod("daemon")])
COMPLETE = Scene([Pod("coordinator", 0)], ["SuccessCriteriaMet", "Complete"])
DELETED = Pod("coordinator", 3, log=f"{AT}listening on x\n{AT}error: interrupted\n{AT}{ADVICE}")
GAVE_UP = Pod("coordinator", 3, log=f"{AT}listening on x\n{AT}error: gave up\n{AT}{ADVICE}")


class Script(ClusterCase):
    def test_launch_applies_the_manifests_unless_the_run_has_ended(self) -> None:
        self.play("launch --no-build", NOTHING)
        self.assertIn("apply --server-side", self.asked())
        self.assertIn("run.sh teardown", self.play("launch --no-build", COMPLETE, status=2))
        self.assertNotIn("apply", self.asked())
        self.assertIn("nothing was launched", self.play("fetch", NOTHING, status=2))

    def test_status_says_what_the_cluster_does_while_no_coordinator_runs(self) -> None:
        pulling = Scene([Pod("coordinator", waiting="ImagePullBackOff")])
        for scene, phase, exit_status, words in (
            (NOTHING, "idle", None, "Nothing is launched"),
            (pulling, "pending", None, "coordinator-9 cannot start: ImagePullBackOff"),
            (Scene([DELETED]), "pending", None, "last pod ended with status 3"),
            (Scene([Pod("coordinator", 4)]), "ended", 4, "status 4"),
            (COMPLETE, "ended", 0, "run.sh fetch"),
        ):
            self.scenes = [scene]
            answer = self.status()
            self.assertEqual((answer["phase"], answer["exit_status"]), (phase, exit_status))
            self.assertIn(words, answer["detail"])
        self.assertNotRegex(self.asked(), "exec|create|delete")
        self.assertIn("does not answer", self.play("status", Scene([], answers=False), status=2))

    def test_status_asks_in_the_pod_that_runs(self) -> None:
        scene = Scene([DELETED, Pod("coordinator"), Pod("daemon", waiting="ErrImagePull")])
        self.assertIn("gives no status", self.play("status", scene, status=3))
        self.file("status", "round 7\n")
        result = self.script("status", "--json")
        self.assertEqual(result.stdout, "round 7\n")
        self.assertIn("warning: pod daemon-7 cannot start", result.stderr)
        self.assertIn(
            f"exec coordinator-8 --container coordinator -- {ASK} [fd00::1]:7000 --json",
            self.asked(),
        )

    def test_fetch_exits_as_the_last_coordinator_did(self) -> None:
        for ending, status in ((4, 4), (1, 1), (137, 3)):
            pods = [Pod("coordinator", 137), Pod("coordinator", ending)]
            self.play("fetch", RUNNING, Scene(pods, ["FailureTarget", "Failed"]), status=status)
        self.play("fetch", RUNNING, COMPLETE)
        self.assertEqual(text_of(self.folder / "results/stats.json"), "from the volume")

    def test_teardown_saves_the_results_that_were_not_fetched(self) -> None:
        self.play("fetch", COMPLETE)
        self.play("teardown", COMPLETE)
        self.assertNotIn("exec", self.asked())
        for ending in (COMPLETE, Scene([GAVE_UP])):
            self.play("launch --no-build", NOTHING)
            self.play("teardown", ending)
            self.assertRegex(self.asked(), "(?s)exec .*delete .*manifests")
        self.play("teardown", RUNNING)
        self.assertNotIn("exec", self.asked())

    def test_fetch_outlasts_deleted_coordinators_and_a_cluster_that_falters(self) -> None:
        scenes = [Scene([DELETED]), Scene([DELETED, DELETED]), Scene([], answers=False)]
        self.play("fetch", *scenes, Scene([DELETED, Pod("coordinator")]), COMPLETE)
        self.assertEqual(len(self.slept()), 4)
        self.assertIn("does not answer", self.play("fetch", scenes[2], status=2))

    def test_fetch_knows_a_verdict_before_the_job_has_failed(self) -> None:
        again = Pod("coordinator", 3, log=f"{AT}error: gave up{REPEATED}")
        report = self.play("fetch", Scene([GAVE_UP]), Scene([GAVE_UP, again]), status=3)
        self.assertEqual(len(self.slept()), 1)
        self.assertEqual(report.count("error: gave up\n"), 1)
        self.assertIn("run.sh teardown, then run.sh launch", report)
        self.assertNotRegex(report, "--resume|remove it|" + AT)
        self.assertEqual(text_of(self.folder / "logs/coordinator.log"), GAVE_UP.log + again.log)

    def test_fetch_names_a_pod_that_is_stuck(self) -> None:
        refused = Pod("daemon", earlier_exit_code=2, waiting="CrashLoopBackOff")
        for pod, words in (
            (Pod("coordinator", waiting="ImagePullBackOff"), "ImagePullBackOff: the kubelet's"),
            (Pod("daemon", waiting="ErrImageNeverPull"), "daemon-8 cannot start"),
            (refused, "daemon-8 is refused"),
        ):
            report = self.play("fetch", Scene([Pod("coordinator"), pod]), status=2)
            self.assertRegex(report, f"error: pod .*{words}")
            self.assertIn(sum(self.slept()), range(120, 160))
            self.assertNotIn("delete", self.asked())
        self.reader = Pod("reader", waiting="InvalidImageName")
        self.assertIn("error: pod reader-8 cannot start", self.play("fetch", COMPLETE, status=2))

    def test_a_pull_may_fail_at_first(self) -> None:
        pulling = Scene([Pod("coordinator", waiting="ErrImagePull")])
        report = self.play("fetch", pulling, pulling, RUNNING, COMPLETE)
        self.assertEqual(report.count("warning: pod coordinator-9 cannot start"), 1)

    def test_fetch_waits_without_limit_only_for_a_coordinator_that_runs(self) -> None:
        unplaced = Scene([Pod("coordinator", waiting="Unschedulable"), Pod("daemon")])
        report = self.play("fetch", Scene([]), unplaced, status=2)
        self.assertIn("no coordinator pod has run for 20 minutes", report)
        self.play("fetch", *[RUNNING] * (len(self.slept()) + 2), COMPLETE)
