"""What every workflow script does around its one call to the library."""

import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from xling.errors import XlingError


def _log(path: str, text: str) -> None:
    with open(path, "w", encoding="utf-8") as stream:
        stream.write(text)


@contextmanager
def job(log: Any) -> Iterator[None]:
    """Log how the job ended. A user's fault is printed as one message, with no traceback."""
    try:
        yield
    except (XlingError, OSError) as error:
        _log(log[0], f"error: {error}\n")
        sys.exit(f"\nerror: {error}\n")
    except Exception:
        _log(log[0], traceback.format_exc())
        raise
    _log(log[0], "done\n")
