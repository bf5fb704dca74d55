"""Errors that a user can act on. Commands print them without a traceback."""

from collections.abc import Iterable
from os import PathLike


class XlingError(Exception):
    """A fault in what the user supplied: a file, a setting or a name."""


class InputError(XlingError):
    """A fault at a known place in a file."""

    def __init__(self, path: str | PathLike[str], line: int | None, cause: str) -> None:
        super().__init__(path, line, cause)
        self.path, self.line, self.cause = str(path), line, cause

    def __str__(self) -> str:
        place = self.path if self.line is None else f"{self.path}:{self.line}"
        return f"{place}: {self.cause}"


def unknown_choice(what: str, name: object, choices: Iterable[str]) -> XlingError:
    """The error for a name that is not among `choices`, listing them."""
    return XlingError(f"unknown {what} {name!r}; choose from: {', '.join(choices)}")
