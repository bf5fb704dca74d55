"""The decorator for compiled kernels, and their disk cache.

Numba's own cache misses a change in a callee in another file, and its index has no lock. So each
module gets a folder keyed by the source of all it imports, by Numba's version and by the
processor, and writes to it under a lock. That makes it safe on a shared file system.
"""

import hashlib
import logging
import os
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from llvmlite import binding
from numba.core.caching import FunctionCache
from numba.core.runtime import rtsys

from xling.files import cache_folder, locked
from xling.fingerprint import source_hash

Function = TypeVar("Function", bound=Callable[..., Any])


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


def helper(function: Function) -> Function:
    """Compile a function that only kernels call, and that neither allocates nor returns an array.

    It is inlined and does no reference counting, which would dominate an inner loop.
    """
    options: dict[str, Any] = {"_nrt": False, "forceinline": True, "no_cpython_wrapper": True}
    return cast(Function, numba.njit(error_model="numpy", **options)(function))
