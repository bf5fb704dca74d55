"""Hashes of source code. They key the kernel cache and tell the workflow what is out of date.

Imports are found by pattern, since every process does this as it starts, and `ast` is slower.
"""

import hashlib
import re
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path

from xling.moved import MOVED

_ROOT = Path(__file__).parent.parent
_FROM_IMPORT = re.compile(r"^ *from (xling[\w.]*|\.[\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)
_PLAIN_IMPORT = re.compile(r"^ *import (.*)|import_module\(\s*.([\w.]+).\s*\)", re.MULTILINE)
# Networks are left out: they are input files of the jobs that use them.
_DATA_SUFFIXES = (".toml", ".tsv", ".csv", ".json", ".yaml", ".txt")
# A new line in one of these lists changes no other family, paper or method.
_REGISTRY_LIST = re.compile(r"^(FAMILY_NAMES|PAPER_NAMES|REGISTERED) = \($.*?^\)$", re.M | re.S)


@cache
def _path(module: str) -> Path | None:
    stem = _ROOT / module.replace(".", "/")
    return next((p for p in (stem.with_suffix(".py"), stem / "__init__.py") if p.is_file()), None)


@cache
def _source(module: str) -> str:
    path = _path(module)
    return _REGISTRY_LIST.sub("", path.read_text(encoding="utf-8")) if path else ""


def _named(source: str, package: str) -> Iterator[str]:
    for origin, listed in _FROM_IMPORT.findall(source):
        if dots := len(origin) - len(origin.lstrip(".")):
            origin = f"{package.rsplit('.', dots - 1)[0]}.{origin[dots:]}".rstrip(".")
        names = [f"{origin}.{name}" for name in re.findall(r"\w+", listed)]
        yield from names
        # The top package imports everything, lazily. It counts only where its own names are used.
        if origin != "xling" or not all(map(_path, names)):
            yield origin
    for listed, called in _PLAIN_IMPORT.findall(source):
        yield from re.findall(r"\bxling\b[\w.]*", listed or called)


@cache
def imported_modules(source: str, package: str = "xling") -> tuple[str, ...]:
    """The library modules that a piece of code in `package` imports, under their present names."""
    found = []
    for name in _named(source, package):
        new = name if _path(name) else MOVED.get(name, name)
        found += [new] if isinstance(new, str) else new
    return tuple(filter(_path, found))


@cache
def _needed_by(module: str) -> tuple[str, ...]:
    parent = module.rpartition(".")[0]
    is_package = (path := _path(module)) is not None and path.stem == "__init__"
    imported = imported_modules(_source(module), module if is_package else parent)
    return (*imported, parent) if "." in parent else imported


def _closure(modules: Iterable[str]) -> list[str]:
    found: set[str] = set()
    waiting = list(modules)
    while waiting:
        if (module := waiting.pop()) not in found:
            found.add(module)
            waiting += _needed_by(module)
    return sorted(found)


@cache
def _data_in(folder: Path) -> list[Path]:
    return sorted(path for path in folder.iterdir() if path.suffix in _DATA_SUFFIXES)


def _data_files(module: str) -> list[Path]:
    """The files beside a module that it names in quotes, or that have its own name."""
    if not (path := _path(module)):
        return []
    return [
        file
        for file in _data_in(path.parent)
        if file.stem == path.stem or re.search(rf"[\"']{re.escape(file.name)}", _source(module))
    ]


def file_hash(paths: Iterable[Path]) -> str:
    """A hash of the files' contents."""
    return hashlib.sha256(b"\0".join(path.read_bytes() for path in paths)).hexdigest()[:16]


@cache
def source_hash(*modules: str) -> str:
    """A hash of the modules, of all the library code that they import, and of its data files."""
    needed = _closure(modules)
    data = file_hash(file for module in needed for file in _data_files(module))
    return hashlib.sha256("\0".join([*map(_source, needed), data]).encode()).hexdigest()[:16]


@cache
def kernel_modules(*modules: str) -> frozenset[str]:
    """Of these modules and all that they import, the ones that define compiled code."""
    return frozenset(one for one in _closure(modules) if "xling.jit" in _needed_by(one))
