"""Calls the command: keywords in, and its messages out as warnings and exceptions."""

import json
import os
import re
import shlex
import shutil
import signal
import subprocess
import sys
import warnings
from collections.abc import Callable, Mapping, Sequence, Set
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ._errors import ChromeshWarning, Error, error_for
from ._launch import bundled
from ._pipes import enlarge

StrPath = str | os.PathLike[str]
Write = Callable[[str], object]
#: Writes the command's standard input, while it reads.
Feed = Callable[[Write], None]
_GRACE_SECONDS = 5


def find_executable(given: StrPath | None) -> str:
    wanted = os.fspath(given or os.environ.get("CHROMESH") or bundled("chromesh") or "chromesh")
    found = shutil.which(wanted)
    if found is None:
        raise Error(f"cannot find the program {wanted!r}; install the wheel, or set CHROMESH")
    return found


def arguments_for(options: Mapping[str, Any]) -> list[str]:
    """`max_rounds=9` is `--max-rounds=9`, whatever the option. The command judges them."""
    words = []
    for keyword, value in options.items():
        flag = "--" + keyword.replace("_", "-")
        if value is True:
            words.append(flag)
        elif isinstance(value, Mapping):
            words += [f"{flag}={name}={_word(item)}" for name, item in value.items()]
        elif isinstance(value, list | tuple):
            words += [f"{flag}={_word(item)}" for item in value]
        elif value is not None and value is not False:
            words.append(f"{flag}={_word(value)}")
    return words


def _word(value: Any) -> str:
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    return str(int(value) if isinstance(value, bool) else value)


def command_line(program: StrPath | Sequence[StrPath]) -> str:
    """For `--program` and `--checker`, from a file's path, a command, or a command's words."""
    if not isinstance(program, str | os.PathLike):
        return shlex.join(os.fspath(word) for word in program)
    path = os.fspath(program)
    is_lone_script = path.endswith(".py") and len(path.split()) == 1
    if isinstance(program, str) and not is_lone_script and not os.path.isfile(path):
        return program
    interpreter = [sys.executable] if path.endswith(".py") else []
    return shlex.join([*interpreter, os.path.abspath(path)])


def write_document(path: Path, content: Any) -> Path:
    """As JSON, which is also YAML."""
    path.write_text(json.dumps(content, ensure_ascii=False, default=_plain), encoding="utf-8")
    return path


def _plain(value: Any) -> Any:
    if hasattr(value, "tolist"):
        return value.tolist()
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, range | Set):
        return list(value)
    raise TypeError(f"{value!r} is not a number, a string, a list or a dictionary")


@dataclass
class Ending:
    status: int
    #: Standard error, without the paths of files that the caller never saw.
    text: str

    def tell(self, result: object, stacklevel: int) -> None:
        """Passes on what the command said, and raises its error."""
        parts = re.split(r"^error: ", self.text, maxsplit=1, flags=re.M) if self.status else []
        before, message = parts if len(parts) == 2 else (self.text, None)
        others = []
        for line in before.splitlines(keepends=True):
            if line.startswith("warning: "):
                text = line.removeprefix("warning: ").rstrip()
                warnings.warn(text, ChromeshWarning, stacklevel=stacklevel + 1)
            else:
                others.append(line)
        if self.status != 0 and message is None:
            message, others = f"chromesh ended with {self._cause()}\n" + "".join(others), []
        # A service may have closed it, which is no reason to lose the result.
        with suppress(OSError, ValueError):
            print(*others, sep="", end="", file=sys.stderr)
        if message is not None:
            raise error_for(self.status, message.rstrip(), result)

    def _cause(self) -> str:
        if self.status < 0:
            return f"signal {-self.status} ({signal.strsignal(-self.status)})"
        return f"status {self.status}"


def call(
    words: list[str],
    scratch: Path,
    feed: Feed | None = None,
    meanwhile: Callable[[], None] = lambda: None,
    pass_fds: Sequence[int] = (),
) -> Ending:
    """Waits for the command. If the wait is interrupted, so is the command.

    `meanwhile` is called once the command has all its input.
    """
    with open(scratch / "messages.txt", "w+", encoding="utf-8", errors="replace") as messages:
        # It stays in our process group, so that Ctrl-Z and a hangup reach it too.
        process = subprocess.Popen(
            words,
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=messages,
            encoding="utf-8",
            pass_fds=pass_fds,
        )
        try:
            assert process.stdin is not None
            enlarge(process.stdin)
            # A command that stops reading says why.
            with suppress(BrokenPipeError):
                if feed is not None:
                    feed(process.stdin.write)
                process.stdin.close()
                meanwhile()
            process.wait()
        finally:
            _stop(process)
        messages.seek(0)
        return Ending(process.returncode, _without_scratch(messages.read(), scratch))


def _stop(process: "subprocess.Popen[str]") -> None:
    """Lets it end its own children first, unless it is slow or we are interrupted again."""
    try:
        process.terminate()
        process.wait(_GRACE_SECONDS)
    except subprocess.TimeoutExpired:
        pass
    finally:
        process.kill()
        process.wait()
        # Only now, or it could take a part of its input for the whole.
        if process.stdin is not None:
            with suppress(BrokenPipeError):
                process.stdin.close()


def _without_scratch(text: str, scratch: Path) -> str:
    folder = re.escape(f"{scratch}{os.sep}")
    text = re.sub(folder + r"result\.csv", "the error's `result`", text)
    text = re.sub(f"({folder}.*) \\(the first is on this line\\)", r"\1", text)
    return re.sub(folder + r"([^\s:]+?)(\.\w+)?(:\d+)*(?=[\s:;,']|$)", r"\1", text)
