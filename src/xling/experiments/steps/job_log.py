"""What every workflow script does around its one call to the library."""

import atexit
import gc
import os
import re
import sys
import time
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from xling.errors import XlingError

# Collecting the objects that imports make, as they come and again at exit, would take a third
# of a small job's time.
gc.set_threshold(100_000)
atexit.register(gc.freeze)


def _peak_memory() -> str:
    """Snakemake's benchmark files only sample the memory, and miss short peaks."""
    status = Path("/proc/self/status")
    peak = re.search(r"VmHWM:\s*(\d+)", status.read_text()) if status.exists() else None
    return f", peak {int(peak[1]) // 1024} MB" if peak else ""


@contextmanager
def job(log: Any) -> Iterator[None]:
    """Log how the job ended. A user's fault is one message, and the workflow prints it."""
    # The run has compiled the kernels already, so small inputs gain nothing by avoiding them.
    os.environ["XLING_COMPILE"] = "always"
    path, start = Path(log[0]), time.monotonic()
    try:
        yield
    except (XlingError, OSError) as error:
        path.write_text(f"error: {error}\n", "utf-8")
        sys.exit(1)
    except Exception:
        path.write_text(traceback.format_exc(), "utf-8")
        sys.exit(1)
    seconds, computing = time.monotonic() - start, time.process_time()
    path.write_text(f"done in {seconds:.2f} s{_peak_memory()}, CPU {computing:.2f} s\n", "utf-8")
