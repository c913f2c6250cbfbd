"""The scripts that install packages and run the suites. Needs no engine, and no root."""

import shutil
import sys

from deploy_case import SOURCE, DeployCase, call, text_of


class Packages(DeployCase):
    """Under a mock apt, whose release offers the packages in the file `offered`."""

    def setUp(self) -> None:
        super().setUp()
        shutil.copy(SOURCE / "cmake/install-packages.sh", self.scratch)
        self.file("packages.txt", "build: g++ new|old\nbuild: rare\nlint: other\n")
        self.file("installed", "")
        self.file("lists", "main")
        self.stub("sudo", 'exec "$@"')
        self.stub("dpkg-query", 'grep -qxF "$4" installed && printf installed')
        self.stub("apt-cache", 'grep -qxF "$4" offered && echo "  Candidate: 1.0"')
        self.stub(
            "apt-get",
            'echo "$1" >>asked\n[ "$1" != indextargets ] || cat lists\n'
            '[ "$1" != install ] || { shift 4; printf "%s\\n" "$@" >>installed; }',
        )

    def install(self, *offered: str, status: int = 0) -> str:
        self.file("offered", "\n".join(offered))
        self.file("asked", "")
        script = self.scratch / "install-packages.sh"
        return call(script, "build", "build", cwd=self.scratch, status=status).stderr

    def installed(self) -> list[str]:
        return text_of(self.scratch / "installed").split()

    def test_the_first_name_that_is_offered_is_taken(self) -> None:
        self.install("g++", "old", "new", "rare", "other")
        self.assertEqual(self.installed(), ["g++", "new", "rare"])
        self.assertEqual(self.install(), "")
        self.assertEqual(text_of(self.scratch / "asked"), "")

    def test_a_package_that_the_release_lacks_holds_up_no_other(self) -> None:
        self.assertIn("apt offers no rare", self.install("g++", "old"))
        self.assertEqual(self.installed(), ["g++", "old"])
        self.assertIn("apt offers no rare", self.install("g++", "old"))
        self.assertEqual(text_of(self.scratch / "asked"), "")
        self.install("rare")
        self.assertEqual(self.installed(), ["g++", "old", "rare"])

    def test_a_failed_update_is_not_taken_for_an_empty_release(self) -> None:
        self.file("lists", "")
        self.assertIn("no package lists", self.install(status=2))


class Runner(DeployCase):
    def test_a_run_in_which_everything_is_skipped_fails(self) -> None:
        # No server is in this build folder, so the suite has nothing to test against.
        (self.scratch / "deploy-servers").mkdir()
        (self.scratch / "deploy-venv/bin").mkdir(parents=True)
        (self.scratch / "deploy-venv/bin/python").symlink_to(sys.executable)
        shutil.copy(SOURCE / "tests/deploy/requirements.txt", self.scratch / "deploy-venv")
        report = call(SOURCE / "tests/deploy/run.sh", self.scratch, "ssh", status=1).stdout
        self.assertRegex(report, r"did not run\n0 passed, 0 failed, [1-9] skipped\n$")
