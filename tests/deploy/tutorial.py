"""Follows docs/tutorial.md: saves its files, runs its commands, and looks for what it shows."""

import os
import re
import subprocess

from deploy_case import CHROMESH, PATIENCE_SECONDS, SOURCE, DeployCase


def follow(case: DeployCase, with_docker: bool) -> list[str]:
    """Returns the commands that ran. Without Docker, it stops before the first that needs it."""
    case.export(PATH=f"{CHROMESH.parent}:{os.environ['PATH']}")
    text = (SOURCE / "docs/tutorial.md").read_text()
    for name, content in re.findall(r"Save this.*? as `(.+?)`.*?```yaml\n(.*?)```", text, re.S):
        case.file(name, content)

    ran: list[str] = []
    session = "".join(re.findall(r"```console\n(.*?)```", text, re.S))
    for step in re.split(r"^\$ ", session, flags=re.M)[1:]:
        command, *shown = step.splitlines()
        if command.endswith("run.sh launch"):
            if not with_docker:
                break
            case.addCleanup(case.script, "teardown", status=None)
        result = subprocess.run(
            ["bash", "-c", command + " 2>&1"],
            cwd=case.scratch,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            text=True,
            timeout=PATIENCE_SECONDS,
            check=False,
        )
        case.assertEqual(result.returncode, 0, f"{command}\n{result.stdout}")
        case.assertEqual([line for line in result.stdout.splitlines() if line in shown], shown)
        ran.append(command)
    return ran


class Tutorial(DeployCase):
    def test_up_to_the_launch(self) -> None:
        self.assertIn("chromesh deploy", follow(self, with_docker=False)[-1])
        self.assertIn("crash of 'hub'", (self.scratch / "lossy.html").read_text())
