"""Both ways to install, each into a new environment outside the checkout.

Both compile as the build under test did, so the compiler's cache has every object.
"""

import os
import re
import shutil
import subprocess
import sys
import venv
import zipfile
from pathlib import Path

import pytest
from expectations import CHECK_SET, LUBY, ROOT

BUILD = Path(os.environ.get("CHROMESH_BUILD", ROOT / "build"))
SCRIPTS = ROOT / "deploy/package/wheel"
OWN = {key: value for key, value in os.environ.items() if key not in ("PYTHONPATH", "CHROMESH")}
USE = """
import chromesh._compiled_loops, sys
assert chromesh.__file__.startswith(sys.prefix)
assert set(chromesh.edge_color([(1, "1"), ("1", 2)], mode="process").values()) == {0, 1}
result = chromesh.run([(1, 2)], program=sys.argv[1], checker=sys.argv[2])
assert sorted(result.values.values()) == [0, 1] and result.timings[0]["round"] == 1
print("chromesh", chromesh.__version__)
"""


def output_of(*words: str | Path, env: dict[str, str] = OWN, cwd: Path | None = None) -> str:
    return subprocess.check_output(words, env=env, cwd=cwd, text=True)


def pip_for(home: Path) -> list[str | Path]:
    venv.create(home / "an environment", symlinks=True)
    return [sys.executable, "-m", "pip", "--python", home / "an environment/bin/python"]


def check_installed(home: Path) -> None:
    def user(*words: str | Path) -> str:
        # There is no compiler on this path, nor anything else.
        return output_of(*words, env={"PATH": str(home / "an environment/bin")}, cwd=home)

    version = user("chromesh", "--version")
    assert user("chromesh-node", "--version") == version.replace(" ", "-node ")
    assert user("python", "-m", "chromesh", "--version") == version
    assert user("python", "-c", USE, LUBY, CHECK_SET) == version

    (package,) = (home / "an environment").glob("lib/*/site-packages/chromesh")
    assert (package / "py.typed").exists()
    for program in *(package / "bin").iterdir(), *package.glob("*.so"):
        loaded = re.findall(r"(\S+) => (.+) \(", output_of("ldd", program))
        foreign = {name for name, path in loaded if not path.startswith(str(package))}
        assert foreign <= {"libc.so.6", "libm.so.6"}

    user("chromesh", "generate", "petersen", "--out", "graph.txt")
    colors = user("chromesh", "run", "graph.txt", "--mode=process", "--quiet")
    user("chromesh", "deploy", "compose", "graph.txt", "--dir", "mesh")
    shutil.rmtree(package)
    image = home / "mesh/image/root"
    (loader,) = image.glob("lib*/**/ld-*")
    deployed = loader, "--library-path", image / "usr/lib", image / "usr/bin/chromesh"
    assert user(*deployed, "run", "graph.txt", "--quiet") == colors


def test_the_wheel_needs_only_glibc(tmp_path: Path) -> None:
    output_of(SCRIPTS / "build.sh", sys.executable, BUILD, tmp_path)
    (wheel,) = tmp_path.glob("*.whl")
    assert re.fullmatch(r"chromesh-[\d.]+-cp310-abi3-manylinux_2_\d+_\w+\.whl", wheel.name)
    with zipfile.ZipFile(wheel) as archive:
        notice = archive.read("chromesh/licenses/NOTICE").decode()
        libraries = [name for name in archive.namelist() if name.startswith("chromesh/lib/lib")]
    assert libraries and all(f"\n{Path(name).name}: " in notice for name in libraries)
    assert "not found" not in notice
    output_of(*pip_for(tmp_path), "install", "-q", "--no-index", wheel)
    check_installed(tmp_path)


def test_pip_installs_from_git(tmp_path: Path) -> None:
    if not (ROOT / ".git").exists():
        pytest.skip("the sources are not a git checkout")
    # A repository of the files as they are now, committed or not.
    git: list[str | Path] = ["git", "--git-dir", tmp_path / "origin.git", "--work-tree", ROOT]
    output_of("git", "init", "-q", "--bare", tmp_path / "origin.git")
    output_of(*git, "add", "--all", cwd=ROOT)
    output_of(*git, "-c", "user.name=test", "-c", "user.email=test@test", "commit", "-qm", "Test")

    cached = {
        "TMPDIR": str(tmp_path),
        "CCACHE_BASEDIR": str(tmp_path),
        "SKBUILD_BUILD_DIR": "build",
    }
    install = *pip_for(tmp_path), "install", "-q", f"git+file://{tmp_path}/origin.git"
    output_of(SCRIPTS / "same_flags.sh", BUILD, *install, env=OWN | cached)
    check_installed(tmp_path)


def test_missing_libraries_are_named_at_once(tmp_path: Path) -> None:
    hidden = f"-DCMAKE_FIND_ROOT_PATH={tmp_path}", "-DCMAKE_FIND_ROOT_PATH_MODE_INCLUDE=ONLY"
    configure: list[str | Path] = ["cmake", "-S", ROOT, "-B", tmp_path, "-GNinja", "-DSKBUILD=2"]
    done = subprocess.run([*configure, *hidden], capture_output=True, text=True, check=False)
    assert done.returncode != 0
    assert re.search("apt install libasio-dev .* zlib1g-dev", done.stderr)
