"""The decorator for compiled kernels, and their disk cache.

Numba's own cache misses a change in a callee in another file, and its index has no lock. So each
module gets a folder keyed by the source of all it imports, by Numba's version and by the
processor, and writes to it under a lock. That makes it safe on a shared file system.

Compiling takes longer than a small text's whole parse, so small inputs go round it in two ways.
A `deferred_kernel` gives the same results in Python, and runs there until it has done enough work.
A kernel that rounds has a twin in NumPy, chosen by `worth_compiling` from the input's size alone,
so that no result depends on the cache.
"""

import hashlib
import logging
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import cache, wraps
from pathlib import Path
from types import FunctionType
from typing import Any, TypeVar, cast

import numba
import numpy as np
from llvmlite import binding
from numba.core.caching import FunctionCache
from numba.core.runtime import rtsys

from xling.files import cache_folder, locked
from xling.fingerprint import source_hash

Function = TypeVar("Function", bound=Callable[..., Any])
# Loading a kernel from the disk is about this many times quicker than compiling it.
_LOADING_GAIN = 20
_MAY_COMPILE = ContextVar("may compile", default=True)


@cache
def _kernel_folder(module: str) -> str | None:
    """The cache folder of a module's kernels, or None if it cannot be written."""
    machine = (binding.get_host_cpu_name(), binding.get_host_cpu_features().flatten())
    key = repr((source_hash(module), numba.__version__, sys.version, machine))
    folder = cache_folder() / "kernels" / hashlib.sha256(key.encode()).hexdigest()[:16]
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError:
        return None
    return str(folder) if os.access(folder, os.W_OK) else None


@cache
def _announce_compilation() -> None:
    logging.getLogger("xling").info("compiling for this machine; only a first run waits for this")


@cache
def _announce_no_cache() -> None:
    logging.getLogger("xling").warning(
        "cannot write to %s, so every run compiles anew; set XLING_CACHE to a writable folder",
        cache_folder(),
    )


class _LockedCache(FunctionCache):
    """Without the lock, two processes that save at once could give two signatures one file."""

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        # Numba would first import its whole compiler, which is a third of a small job's time.
        rtsys.initialize(target_context)
        loaded = None
        with suppress(OSError):
            loaded = self._load_overload(sig, target_context)
        if loaded is None:
            _announce_compilation()
        return loaded

    def save_overload(self, sig: Any, data: Any) -> None:
        # A full disk or a file system without locks only costs the next process a compilation.
        with suppress(OSError), locked(Path(self.cache_path) / "lock"):
            super().save_overload(sig, data)


def kernel(function: Function) -> Function:
    """Compile on first use and cache on disk. Kernels release the GIL, so threads scale."""
    compiled: Any = numba.njit(nogil=True, error_model="numpy")(function)
    if folder := _kernel_folder(function.__module__):
        config: Any = numba.config
        previous, config.CACHE_DIR = config.CACHE_DIR, folder
        try:
            compiled._cache = _LockedCache(function)
        finally:
            config.CACHE_DIR = previous
    else:
        _announce_no_cache()
    return cast(Function, compiled)


@contextmanager
def compiling(*, allowed: bool) -> Iterator[None]:
    """Unless `allowed`, no input in this block and thread is worth compiling."""
    token = _MAY_COMPILE.set(allowed)
    try:
        yield
    finally:
        _MAY_COMPILE.reset(token)


def worth_compiling(size: int, least: int) -> bool:
    """Whether an input reaches the size at which compiling pays. The workflow's always do."""
    return (size >= least and _MAY_COMPILE.get()) or os.environ.get("XLING_COMPILE") == "always"


@cache
def _in_python(compiled: Any) -> Callable[..., Any]:
    """The function of a kernel or a helper, calling those of others in turn."""
    function = compiled.py_func
    names = dict(function.__globals__)
    for name in function.__code__.co_names:
        if hasattr(names.get(name), "py_func"):
            names[name] = _in_python(names[name])
    return FunctionType(function.__code__, names, function.__name__, function.__defaults__)


def deferred_kernel(elements: int) -> Callable[[Function], Function]:
    """A kernel that Python runs until its largest arrays have had so many elements in all."""

    def decorate(function: Function) -> Function:
        compiled: Any = kernel(function)
        folder, done = _kernel_folder(function.__module__), 0
        is_cached = folder and any(Path(folder).glob(f"*/*.{function.__name__}-*.nbi"))
        least = elements // _LOADING_GAIN if is_cached else elements

        @wraps(function)
        def run(*arguments: Any) -> Any:
            nonlocal done
            done += max(one.size for one in arguments if isinstance(one, np.ndarray))
            if worth_compiling(done, least) or (compiled.signatures and not _MAY_COMPILE.get()):
                return compiled(*arguments)
            with np.errstate(all="ignore"):
                return _in_python(compiled)(*arguments)

        return cast(Function, run)

    return decorate


def helper(function: Function) -> Function:
    """Compile a function that only kernels call, and that neither allocates nor returns an array.

    It is inlined and does no reference counting, which would dominate an inner loop.
    """
    options: dict[str, Any] = {"_nrt": False, "forceinline": True, "no_cpython_wrapper": True}
    return cast(Function, numba.njit(error_model="numpy", **options)(function))
