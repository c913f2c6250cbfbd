"""What `chromesh deploy` writes and refuses. Needs no engine, and no root."""

import base64
import csv
import json
import os
import re
import shutil
from pathlib import Path
from typing import Any

import yaml  # type: ignore[import-untyped]
from deploy_case import CAMPUS, CHROMESH, HOSTILE_NAMES, OUTPUTS, DeployCase, Word, call

TARGETS = ["compose", "kubernetes", "netns", "slurm", "ssh"]


def manifests(folder: Path) -> dict[tuple[str, str], Any]:
    """By kind and name."""
    texts = [path.read_text() for path in folder.glob("manifests/*.yaml")]
    objects = [each for text in texts for each in yaml.safe_load_all(text)]
    return {(each["kind"], each["metadata"]["name"]): each for each in objects}


class FilesCase(DeployCase):
    def deploy_each(self, graph: Path, *options: Word) -> list[Path]:
        inventory: list[Word] = ["--inventory", self.file("hosts.txt", "one\ntwo\n")]
        for target in TARGETS:
            self.folder = self.scratch / target
            self.deploy(target, graph, *options, *(inventory if target == "ssh" else []))
        return [self.scratch / target for target in TARGETS]

    def setting(self, name: str) -> list[str]:
        """A variable of settings.sh, as bash reads it."""
        show = f'source ./settings.sh; printf "%s\\n" "${{{name}[@]}}"'
        return call("bash", "-c", show, cwd=self.folder).stdout.splitlines()

    def run_locally(self, *more: Word) -> None:
        """`run` takes nearly the coordinator's options, and needs nobody to start its daemons."""
        arguments = self.setting("coordinator_arguments")
        for option, words in {
            "--join-timeout": 2,
            "--state-dir": 2,
            "--resume": 1,
            "--timestamps": 1,
        }.items():
            del arguments[arguments.index(option) : arguments.index(option) + words]
        call(CHROMESH, "run", *arguments[1:], *more, cwd=self.folder)

    def refused(self, cause: str, target: str, graph: Path, *options: Word) -> None:
        result = call(CHROMESH, "deploy", target, graph, "--dir", self.folder, *options, status=2)
        self.assertIn(cause, result.stderr)
        self.assertFalse(self.folder.exists())


def texts_in(folder: Path) -> dict[str, str]:
    files = [path for path in folder.rglob("*") if path.is_file()]
    names = [str(path.relative_to(folder)) for path in files]
    return {n: (folder / n).read_text() for n in names if not n.startswith("image/root/")}


class Folders(FilesCase):
    def test_names_are_in_the_data_files_alone(self) -> None:
        for folder in self.deploy_each(self.hostile_graph()):
            texts = texts_in(folder)
            graph = json.loads(texts.pop("input/graph.json"))
            self.assertCountEqual([node["id"] for node in graph["nodes"]], HOSTILE_NAMES)
            rows = csv.DictReader(texts.pop("placement.csv").splitlines(keepends=True))
            guarded = ["'" + name if name[0] in "=+-@'" else name for name in HOSTILE_NAMES]
            self.assertCountEqual([row["vertex"] for row in rows], guarded)
            for name, text in texts.items():
                self.assertNotRegex(text, r"owned|Zürich|@[a-z_]+@", f"{folder.name}/{name}")

    def test_each_token_is_new_and_private_under_any_umask(self) -> None:
        self.addCleanup(os.umask, os.umask(0))
        folders = self.deploy_each(CAMPUS)
        tokens = [(folder / "token").read_text().strip() for folder in folders]
        self.assertEqual(len(set(tokens)), len(TARGETS))
        for folder, token in zip(folders, tokens):
            self.assertRegex(token, "^[0-9a-f]{64}$")
            for name, text in texts_in(folder).items():
                if token in text:
                    self.assertEqual((folder / name).stat().st_mode & 0o777, 0o600, name)
            usage = call(folder / "run.sh", status=2).stderr
            self.assertRegex(
                usage, r"(?s)run.sh launch.*run.sh status.*run.sh fetch.*run.sh teardown"
            )

    def test_the_options_and_files_reach_the_coordinator(self) -> None:
        graph = self.file("links.csv", "cost;from;to\n1;a;b\n2;b;c\n3;c;a\n4;c;d\n")
        options: list[Word] = ["--algorithm", "vizing", "--bandwidth", 20, "--id-seed", 9]
        options += ["--columns", "from,to", "--initial", self.file("old.csv", "a,b,3\n")]
        faults = self.file("lossy.yaml", "links: [{drop: 0.1}]\n")
        self.deploy("slurm", graph, *options, "--faults", faults, "--daemons", 2, "--timeout", 60)
        self.assertEqual((self.folder / "input/faults.yaml").read_text(), faults.read_text())
        arguments = self.setting("coordinator_arguments")
        self.assertEqual(arguments[arguments.index("--timeout") + 1], "60")
        self.run_locally()
        self.assert_like_sim(graph, *options)

    def test_outputs_are_named_in_results_and_all_logs_have_timestamps(self) -> None:
        for folder in self.deploy_each(CAMPUS, *OUTPUTS, "--timings", "rounds.csv"):
            texts = texts_in(folder)
            commands = "".join(texts[n] for n in texts if re.search(r"settings|\.ya?ml", n))
            for name in ("run.html", "run.trace", "chains.jsonl", "rounds.csv"):
                self.assertIn(f"results/{name}", commands, folder.name)
            self.assertNotIn("timings.csv", commands)
            self.assertEqual(commands.count("--timestamps"), 2, folder.name)

    def test_a_plan_finds_its_coordinates_and_attributes_in_the_graph_that_is_written(self) -> None:
        places = [("a", 4.9, 52.4), ("b", -9.1, 38.7), ("c", 24.9, 60.2)]
        topology = {
            "vertices": [{"name": n, "longitude": x, "latitude": y} for n, x, y in places],
            "edges": [["a", "b"], {"source": "b", "target": "c", "round trip": "70 ms"}],
        }
        rules = [
            {"delay_ms": {"from": "distance"}},
            {"between": ["c", "b"], "delay_ms": {"from": "round trip", "scale": 0.5}},
        ]
        plan = {"links": rules, "control": {"at": "a"}, "vertices": [{"vertex": "b", "step_ms": 3}]}
        options: list[Word] = ["--algorithm", "heartbeat", "--rounds", 3, "--daemons", 3]
        options += ["--faults", self.file("plan.yaml", json.dumps(plan))]
        # With hosts the graph is written as YAML, and otherwise as JSON.
        for more in ({}, {"hosts": {name: [name] for name in "abc"}}):
            graph = self.file("graph.yaml", json.dumps({**topology, **more}))
            self.folder = self.scratch / str(len(more))
            self.deploy("netns", graph, *options)
            self.run_locally("--mode", "virtual")
            original = self.scratch / "original.json"
            call(CHROMESH, "run", graph, *options, "--mode", "virtual", "--stats", original)
            expected, found = (
                json.loads(path.read_text())["network_seconds"]
                for path in (original, self.folder / "results/stats.json")
            )
            self.assertGreater(found, 3 * 0.035)
            self.assertEqual(found, expected)

    def test_the_programs_load_only_their_own_libraries(self) -> None:
        self.deploy("netns", CAMPUS)
        root = self.folder / "image/root"
        loader = f"{root}{self.setting('loader')[0]}"
        for program in root.glob("usr/bin/*"):
            listing = call(loader, "--library-path", root / "usr/lib", "--list", program).stdout
            self.assertIn("libc.so", listing)
            for line in listing.splitlines():
                if "=>" in line:
                    self.assertIn(f"=> {root}/", line)

    def test_neighbors_are_kept_together(self) -> None:
        self.deploy("netns", self.generated("path", 100), "--daemons", 4)
        self.assertEqual((self.folder / "links.txt").read_text(), "0 1\n1 2\n2 3\n")

    def test_compose_has_a_confined_container_for_each_vertex(self) -> None:
        self.deploy("compose", CAMPUS, "--port", 7100)
        compose = yaml.safe_load((self.folder / "docker-compose.yml").read_text())
        self.assertEqual(len(compose["services"]), 25)
        self.assertTrue(compose["networks"]["mesh"]["internal"])
        owner = (self.folder / "token").stat().st_uid
        self.assertNotEqual(owner, 0)
        for name, service in compose["services"].items():
            self.assertEqual(service["user"].split(":")[:2], ["${CHROMESH_USER", f"-{owner}"])
            self.assertTrue(service["restart"].startswith("on-failure"))
            self.assertRegex(" ".join(service["command"]), "(--listen 0.0.0.0|coordinator):7100")
            self.assertIn(f"{name}:/state", service["volumes"])
            self.assertIn(name, compose["volumes"])
            self.assertEqual("./input:/input:ro" in service["volumes"], name == "coordinator")


class Refusals(FilesCase):
    def test_bad_requests_leave_no_folder(self) -> None:
        self.refused("compose", "compost", CAMPUS)
        self.refused("missing.txt", "compose", self.scratch / "missing.txt")
        self.refused("more than the graph's 24 vertices", "slurm", CAMPUS, "--daemons", 25)
        self.refused("has no option 'x'", "slurm", CAMPUS, "--set", "x=1")
        self.refused("--bandwidth", "slurm", CAMPUS, "--bandwidth", 2)
        self.refused("only kubernetes takes it", "slurm", CAMPUS, "--image", "x")
        self.refused("--image", "kubernetes", CAMPUS, "--image", "x\nkind: Pod")
        self.refused("IfNotPresent", "kubernetes", CAMPUS, "--pull-policy", "Seldom")
        self.refused("--inventory", "ssh", CAMPUS)
        self.refused("--remote-dir", "ssh", CAMPUS, "--remote-dir", "/tmp; reboot")
        self.refused("a file in the folder's results/", "netns", CAMPUS, "--trace", "../run.trace")
        self.refused("name it .html", "netns", CAMPUS, "--report", "run.pdf")
        self.refused("both write results/stats.json", "netns", CAMPUS, "--chains", "stats.json")
        self.refused("both write results/failure.txt", "compose", CAMPUS, "--trace", "failure.txt")
        self.refused("builds no chains", "netns", CAMPUS, "--algorithm", "heartbeat", *OUTPUTS)
        self.refused("must be a file", "netns", CAMPUS, "--faults", "-")
        faults = self.file("faults.yaml", "events: [{round: 1, crash: nobody}]")
        self.refused("nobody", "netns", CAMPUS, "--faults", faults)

    def test_limits_say_what_to_change(self) -> None:
        graph = self.generated("cycle", 50_001)
        self.refused("at most 1000 daemons, not 50001; choose fewer", "compose", graph)
        self.refused("needs --daemons 3 or more", "slurm", graph, "--daemons", 2)

    def test_launch_refuses_a_docker_whose_users_could_not_read_the_token(self) -> None:
        self.deploy("compose", CAMPUS)
        self.stub("docker", '[ "$1" != info ] || echo "[name=seccomp,profile=default name=userns]"')
        self.assertIn("add 'userns_mode: host'", self.script("launch", status=2).stderr)

    def test_a_folder_in_use_is_left_alone(self) -> None:
        self.folder.mkdir()
        self.deploy("netns", CAMPUS)
        before = texts_in(self.folder)
        result = call(CHROMESH, "deploy", "slurm", CAMPUS, "--dir", self.folder, status=2)
        self.assertIn("not empty", result.stderr)
        self.assertEqual(texts_in(self.folder), before)


class Inventories(FilesCase):
    def test_every_form_as_an_editor_may_save_it(self) -> None:
        lines = ["\ufeff# hosts", "a", "", " me@b:2200  address=10.0.0.2 # note", "a", "fd00::3"]
        inventory = self.file("hosts.txt", "\r\n".join([*lines, "[fd00::4]:23 address=[fd01::4]"]))
        self.deploy("ssh", CAMPUS, "--inventory", inventory, "--daemons", 6)
        self.assertEqual(self.setting("logins"), ["a", "me@b", "fd00::3", "fd00::4"])
        self.assertEqual(self.setting("ssh_ports"), ["", "2200", "", "23"])
        self.assertEqual(self.setting("addresses"), ["", "10.0.0.2", "", "fd01::4"])
        self.assertEqual(self.setting("first_seats"), ["0", "1", "3", "4", "6"])

    def test_what_is_not_a_host_is_refused_with_its_line(self) -> None:
        lines = ["-oProxyCommand=x", "$(x)", "b;x", "-l@b", "b:0", "b:x", "b c", "b address=`x`"]
        for line in [*lines, "b address=", "me@a"]:
            inventory = self.file("hosts.txt", f"a\n{line}\n")
            self.refused("hosts.txt:2: ", "ssh", CAMPUS, "--inventory", inventory)
        self.refused("lists no host", "ssh", CAMPUS, "--inventory", self.file("none", "# none\n"))


class PlacedTopologies(FilesCase):
    def test_every_target_follows_the_hosts(self) -> None:
        graph = self.placed_graph(two="bd", one="ca")
        for folder in self.deploy_each(graph, "--id-seed", 2):
            placement = (folder / "placement.csv").read_text()
            self.assertEqual(placement, "vertex,daemon\na,1\nb,0\nc,1\nd,0\n")
            hosts = yaml.safe_load((folder / "input/graph.yaml").read_text())["hosts"]
            self.assertEqual(list(hosts.items()), [("two", ["b", "d"]), ("one", ["a", "c"])])
        self.assertEqual(self.setting("logins"), ["two", "one"])
        self.assertEqual((self.scratch / "slurm/hostfile").read_text(), "two\none\n")

    def test_a_host_is_a_login_without_an_inventory(self) -> None:
        self.deploy("ssh", self.placed_graph(**{"me@x:23": "abcd"}))
        self.assertEqual(self.setting("logins") + self.setting("ssh_ports"), ["me@x", "23"])

    def test_a_hostile_host_name_is_refused_or_stays_data(self) -> None:
        graph = self.placed_graph(**{"$(touch owned)": "ab", "-x,y[1-9]": "cd"})
        for target in ("ssh", "slurm"):
            self.refused("the topology's host '$(touch owned)'", target, graph)
        for target in ("compose", "netns", "kubernetes"):
            self.folder = self.scratch / target
            self.deploy(target, graph)
            texts = texts_in(self.folder)
            self.assertEqual([n for n in texts if "owned" in texts[n]], ["input/graph.yaml"])

    def test_hosts_must_agree_with_the_options(self) -> None:
        graph = self.placed_graph(one="ab", two="cd")
        self.refused("places its vertices on 2 hosts", "netns", graph, "--daemons", 3)
        inventory = self.file("hosts.txt", "one\n")
        self.refused("host 'two': the inventory", "ssh", graph, "--inventory", inventory)

    def test_a_faulty_section_is_refused_with_its_line(self) -> None:
        for section, cause in {
            "\n  x: [a]": ":3: 'hosts' leaves out 2 vertices, first 'b'",
            "\n  x: [a, b, c]\n  y: a": ":4: host 'y' lists 'a', which is on host 'x' already",
            "\n  x: [a, b, c, d]": ":3: host 'x' lists 'd', which is not a vertex",
            "\n  x: [a, b]\n  x: [c]": ":4: host 'x' is listed twice",
            "\n  x: [a, b, c]\n  y: []": ":4: host 'y' has no vertices",
            "\n  x:\n  y: [a, b, c]": ":3: host 'x' has no vertices",
            "\n  x: {vertices: [a]}": ":3: expected a host's list of vertices",
            "\n  x: [[a, b], c]": "a vertex's name",
            '\n  "x\\e": [a, b, c]': "needs a printable name",
            " [x, y]": ":2: expected a mapping under 'hosts'",
        }.items():
            graph = self.file("faulty.yaml", f"edges: [[a, b], [b, c]]\nhosts:{section}\n")
            self.refused(cause, "netns", graph)


class FailureFile(FilesCase):
    def test_a_verdict_is_repeated_until_its_file_is_removed(self) -> None:
        token, failure = self.file("token", "a token for this test"), self.scratch / "failure"
        command: list[Word] = [CHROMESH, "coordinate", CAMPUS, "--listen", "127.0.0.1:0"]
        command += ["--daemons", 2, "--token-file", token, "--join-timeout", "0.01"]
        self.assertIn("listening", call(*command, "--failure-file", failure, status=3).stderr)
        again = call(*command, "--failure-file", failure, status=3).stderr
        self.assertRegex(again, "^error: before round 1: gave up.*remove it to run again")

        failure.write_text("chromesh failure, version 1, status 4\nthe model was violated\n")
        call(*command, "--failure-file", failure, status=4)
        self.assertIn("something else", call(*command, "--failure-file", token, status=2).stderr)

    def test_fetch_does_not_take_a_restart_under_compose_for_success(self) -> None:
        self.deploy("compose", CAMPUS)
        self.stub("sleep", "touch settled")
        self.stub(
            "docker",
            """case $1 in
              ps) echo container coordinator ;;
              wait) echo 0 ;;
              inspect) if [ -e settled ]; then echo false 4; else echo true 0; fi ;;
            esac""",
        )
        self.script("fetch", status=4)
        self.assertTrue((self.folder / "settled").exists())


class Kubernetes(FilesCase):
    def test_the_objects_fit_together(self) -> None:
        name = self.deploy("kubernetes", CAMPUS, "--daemons", 6)
        objects = manifests(self.folder)
        job = objects["Job", f"{name}-daemons"]["spec"]
        self.assertEqual([job[key] for key in ("completions", "parallelism")], [6, 6])
        self.assertEqual(job["completionMode"], "Indexed")
        self.assertIn(f"{name}:7000", job["template"]["spec"]["containers"][0]["command"])
        self.assertNotIn("configMap", str(job))
        coordinator = objects["Job", f"{name}-coordinator"]["spec"]["template"]
        selector = objects["Service", name]["spec"]["selector"]
        self.assertEqual(selector, coordinator["metadata"]["labels"])
        for pod in (coordinator, job["template"]):
            requests = pod["spec"]["containers"][0]["resources"]["requests"]
            self.assertEqual(set(requests), {"cpu", "memory"})
        stored = base64.b64decode(objects["ConfigMap", name]["binaryData"]["graph.json"])
        self.assertEqual(stored, (self.folder / "input/graph.json").read_bytes())

    def test_a_graph_past_the_config_map_limit_travels_in_an_image(self) -> None:
        for vertices, fits in ((12_000, True), (13_500, False)):
            self.folder = self.scratch / str(vertices)
            image = "registry.example:5000/chromesh:1"
            name = self.deploy("kubernetes", self.generated("cycle", vertices), "--image", image)
            objects = manifests(self.folder)
            self.assertLess(max(len(json.dumps(each)) for each in objects.values()), 2**20)
            self.assertEqual(("ConfigMap", name) in objects, fits)
            self.assertEqual((self.folder / "coordinator.Dockerfile").exists(), not fits)
            pod = objects["Job", f"{name}-coordinator"]["spec"]["template"]["spec"]
            self.assertEqual("configMap" in str(pod), fits)
            self.assertEqual(pod["containers"][0]["image"], image if fits else image[:-1] + name)

    def containers(self) -> list[Any]:
        jobs = [job for (kind, _), job in manifests(self.folder).items() if kind == "Job"]
        return [job["spec"]["template"]["spec"]["containers"][0] for job in jobs]

    def test_no_node_runs_an_image_that_an_earlier_folder_left(self) -> None:
        def pulls(*options: Word) -> tuple[str, str]:
            shutil.rmtree(self.folder, ignore_errors=True)
            self.deploy("kubernetes", CAMPUS, *options)
            (both,) = {(each["image"], each["imagePullPolicy"]) for each in self.containers()}
            return both

        first, second = pulls(), pulls()
        self.assertNotEqual(first[0], second[0])
        self.assertEqual(first[1], "IfNotPresent")
        self.assertEqual(pulls("--image", "lab/mesh:1"), ("lab/mesh:1", "Always"))
        self.assertEqual(pulls("--image", "mesh"), ("mesh", "IfNotPresent"))
        self.assertEqual(pulls("--image", "lab/mesh:1", "--pull-policy", "Never")[1], "Never")

    def test_the_limits_outlast_what_the_cluster_takes_to_replace_a_pod(self) -> None:
        name = self.deploy("kubernetes", CAMPUS, "--daemons", 24)
        coordinator, daemons = (
            manifests(self.folder)["Job", f"{name}-{job}"]["spec"]
            for job in ("coordinator", "daemons")
        )
        command = coordinator["template"]["spec"]["containers"][0]["command"]
        lost_node, toleration, longest_back_off = 50, 300, 600
        for option in ("--timeout", "--join-timeout"):
            seconds = int(command[command.index(option) + 1])
            self.assertGreater(seconds, lost_node + toleration + longest_back_off)
        self.assertEqual(daemons["podReplacementPolicy"], "TerminatingOrFailed")
        # Each coordinator that is deleted dismisses every daemon.
        self.assertGreater(daemons["backoffLimit"], 24 * (coordinator["backoffLimit"] + 1))
