"""The command's exit statuses as exceptions."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class ChromeshWarning(UserWarning):
    """A warning of the command."""


class Error(Exception):
    """The command failed. The text is its message."""

    #: The exit status; negative if a signal ended the command.
    status: int | None = None
    #: What there is all the same: a partial `Result`, or the rows of a sweep. Else None.
    result: Any = None


class CheckFailed(Error):
    """The result is wrong, by the coloring's check or by the checker."""

    status = 1


class InputError(Error, ValueError):
    """The graph, an option or the fault plan was refused, and nothing was run."""

    status = 2


class Unfinished(Error):
    """The run met a limit or a timeout, or lost a daemon or a program."""

    status = 3


class ModelViolated(Error):
    """A program broke a rule of the model, such as the cap on a message's bits."""

    status = 4


def error_for(status: int, message: str, result: object = None) -> Error:
    kinds = CheckFailed, InputError, Unfinished, ModelViolated
    error = next((kind for kind in kinds if kind.status == status), Error)(message)
    error.status, error.result = status, result
    return error
