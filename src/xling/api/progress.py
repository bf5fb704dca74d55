"""A progress bar, shown only by the command and only on a terminal."""

import logging
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager


@contextmanager
def progress_bar(total: int, unit: str) -> Iterator[Callable[[int], object]]:
    """Yield a function that takes how many more units are done."""
    if not (logging.getLogger("xling").isEnabledFor(logging.INFO) and sys.stderr.isatty()):
        yield lambda done: None
        return
    from tqdm import tqdm

    # Its own lock is a semaphore, which would be reported as leaked after Ctrl-C.
    tqdm.set_lock(threading.RLock())
    with tqdm(total=total, unit=f" {unit}", unit_scale=total > 999, leave=False, delay=0.3) as bar:
        yield bar.update
