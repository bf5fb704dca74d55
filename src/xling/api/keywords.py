"""A mistyped keyword gets an error that lists the right ones."""

from collections.abc import Callable
from functools import wraps
from inspect import Parameter, signature
from typing import ParamSpec, TypeVar, get_args

from xling.errors import XlingError, unknown_choice

_P = ParamSpec("_P")
_R = TypeVar("_R")


class KeywordError(XlingError, TypeError):
    """A function was given a keyword that it does not take."""


def checks_keywords(function: Callable[_P, _R]) -> Callable[_P, _R]:
    """Refuse unknown keywords. Those of `**options: Unpack[...]` count as known."""
    known: list[str] = []
    for name, parameter in signature(function).parameters.items():
        if parameter.kind is Parameter.VAR_KEYWORD:
            known += get_args(parameter.annotation)[0].__annotations__
        else:
            known.append(name)

    @wraps(function)
    def checked(*arguments: _P.args, **keywords: _P.kwargs) -> _R:
        for name in keywords:
            if name not in known:
                error = unknown_choice("keyword", name, known)
                raise KeywordError(f"{function.__name__}: {error}")
        return function(*arguments, **keywords)

    return checked
