"""Hashes of source code. They key the kernel cache and tell the workflow what is out of date."""

import hashlib
import re
from functools import cache
from pathlib import Path

_ROOT = Path(__file__).parent.parent
_IMPORT = re.compile(r"^\s*from (xling[\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)


@cache
def _source(module: str) -> str:
    path = _ROOT / f"{module.replace('.', '/')}.py"
    return path.read_text(encoding="utf-8") if path.is_file() else ""


@cache
def imported_modules(source: str) -> tuple[str, ...]:
    """The library modules that a piece of code names in its `from xling… import` lines."""
    named = []
    for package, names in _IMPORT.findall(source):
        named += [package, *(f"{package}.{name}" for name in re.findall(r"\w+", names))]
    return tuple(module for module in named if _source(module))


@cache
def source_hash(*modules: str) -> str:
    """A hash of the modules and of all the library code that they import."""
    found: set[str] = set()
    waiting = list(modules)
    while waiting:
        if (module := waiting.pop()) not in found:
            found.add(module)
            waiting += imported_modules(_source(module))
    text = "\0".join(_source(module) for module in sorted(found))
    return hashlib.sha256(text.encode()).hexdigest()[:16]
