"""bundle.py PACKAGE PROGRAM...: copies the programs' libraries, and their licenses, into PACKAGE.

auditwheel would leave out libstdc++ and others that it expects of every system. The programs are
processes of their own, so their libraries cannot clash with Python's, and keep their names.
"""

import re
import shutil
import subprocess
import sys
from collections.abc import Iterable
from pathlib import Path

C_LIBRARY = re.compile(r"(ld-.*|lib(c|m|mvec|dl|rt|pthread|resolv|util|anl|c\.musl-.*))\.so.*")
# A header of each library that is compiled into the programs.
COMPILED_IN = ["asio.hpp", "boost/version.hpp", "CLI/CLI.hpp", "nlohmann/json.hpp", "xxhash.h"]
NOTICE = """\
chromesh's programs contain or load the libraries below, unchanged, as the system that built this
package had them. Each is the work of its own authors. The folders here hold their copyright notices
and licenses, and that system's distribution offers their sources under these names and versions.
A library in ../lib may be replaced by another build of it.

"""


def answer(*command: str | Path) -> str:
    """What the command prints; nothing if it is absent."""
    if shutil.which(command[0]) is None:
        return ""
    return subprocess.run(command, capture_output=True, text=True, check=False).stdout


def libraries_of(programs: list[str]) -> dict[str, Path]:
    listing = "".join(subprocess.check_output(["ldd", program], text=True) for program in programs)
    if missing := re.findall(r"(\S+) => not found", listing):
        sys.exit(f"bundle: cannot find {', '.join(missing)}")
    found = re.findall(r"^\s*(\S+) => (.+) \(0x\w+\)$", listing, re.M)
    return {name: Path(path).resolve() for name, path in found if not C_LIBRARY.fullmatch(name)}


def debian_packages(files: Iterable[Path]) -> dict[Path, str]:
    """In one query, as each reads the lists of all packages. dpkg may know /usr/lib/x as /lib/x."""
    known_as = {
        name: file for file in files for name in (str(file), str(file).removeprefix("/usr"))
    }
    found = (line.partition(": ") for line in answer("dpkg-query", "-S", *known_as).splitlines())
    return {known_as[name]: package for package, _, name in found if name in known_as}


def debian_origin(package: str) -> tuple[str, list[Path]]:
    source = answer("dpkg-query", "-W", "-f", "${source:Package} ${source:Version}", package)
    notice = Path("/usr/share/doc", package.partition(":")[0], "copyright")
    if not notice.is_file():
        return source, []
    cited = re.findall(r"/usr/share/common-licenses/[\w.+-]*\w", notice.read_text(errors="replace"))
    return source, [notice, *map(Path, cited)]


def rpm_origin(file: Path) -> tuple[str, list[Path]] | None:
    source = answer("rpm", "-qf", "--queryformat", "%{NAME} %{VERSION}-%{RELEASE}", file)
    licenses = answer("rpm", "-qf", "--licensefiles", file).splitlines()
    return (source, [Path(line) for line in licenses]) if len(source.split()) == 2 else None


def credit(name: str, origin: tuple[str, list[Path]] | None, folder: Path) -> str:
    """Copies a library's licenses into the folder, and returns its line of the notice."""
    source, licenses = origin or ("of unknown origin", [])
    licenses = [path for path in licenses if path.is_file()]
    if not licenses:
        print(f"bundle: no license found for {name}; keep this wheel to yourself", file=sys.stderr)
        return f"{name}: {source}; its license was not found\n"
    own_folder = folder / source.split()[0]
    own_folder.mkdir(exist_ok=True)
    for path in licenses:
        shutil.copyfile(path, own_folder / path.name)
    return f"{name}: {source}\n"


def main() -> None:
    package = Path(sys.argv[1])
    libraries = libraries_of(sys.argv[2:])
    for folder in "lib", "licenses":
        (package / folder).mkdir(parents=True, exist_ok=True)
    for name, path in libraries.items():
        shutil.copyfile(path, package / "lib" / name)
    used = libraries | {header: Path("/usr/include", header) for header in COMPILED_IN}
    owners, lines = debian_packages(used.values()), []
    for name, path in sorted(used.items()):
        origin = debian_origin(owners[path]) if path in owners else rpm_origin(path)
        lines.append(credit(name, origin, package / "licenses"))
    (package / "licenses/NOTICE").write_text(NOTICE + "".join(lines))


if __name__ == "__main__":
    main()
