"""The process around a command: messages, signals and exit codes."""

import gc
import logging
import os
import signal
import sys
import threading
import traceback
from contextlib import suppress
from typing import Any, NoReturn

from xling.cli.arguments import build_parser
from xling.cli.commands import execute
from xling.cli.workflow import run_workflow
from xling.errors import XlingError
from xling.files import UNFINISHED

BAD_INPUT, FAULT, PIPE_CLOSED = 1, 70, 141
_LOG = logging.getLogger("xling")


class _Formatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        level = f"{record.levelname.lower()}: " if record.levelno > logging.INFO else ""
        # Messages quote users' text, which must not drive the terminal.
        text = "".join(
            c if c.isprintable() or c == "\n" else repr(c)[1:-1] for c in record.getMessage()
        )
        return f"xling: {level}{text}"


def run_command(command: str, options: dict[str, Any]) -> int:
    """Execute a subcommand, and turn what goes wrong into a message and an exit code."""
    handler = logging.StreamHandler()
    handler.setFormatter(_Formatter())
    _LOG.addHandler(handler)
    _LOG.setLevel(logging.WARNING if options.pop("quiet") else logging.INFO)
    try:
        execute(command, options)
    except BrokenPipeError:
        return PIPE_CLOSED
    except XlingError as error:
        _LOG.error(error)
    except OSError as error:
        _LOG.error(f"{error.filename}: {error.strerror}" if error.filename else error)
    except MemoryError:
        _LOG.error("out of memory")
    except Exception:
        _LOG.error("this is a fault in xling; please report it\n%s", traceback.format_exc())
        return FAULT
    else:
        return 0
    finally:
        _LOG.removeHandler(handler)
        _LOG.setLevel(logging.NOTSET)
    return BAD_INPUT


def _stop(number: int, frame: object) -> NoReturn:
    for path in list(UNFINISHED):
        # Windows cannot remove a file that is open.
        with suppress(OSError):
            path.unlink()
    os._exit(128 + number)


def _stop_gently() -> threading.Event:
    """An event that Ctrl-C sets, as does closing the terminal. A second Ctrl-C stops at once."""
    asked = threading.Event()

    def ask(number: int, frame: object) -> None:
        if asked.is_set() and number == signal.SIGINT:
            _stop(number, frame)
        asked.set()

    for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK"):
        # What nohup ignores stays ignored.
        if hasattr(signal, name) and signal.getsignal(getattr(signal, name)) != signal.SIG_IGN:
            signal.signal(getattr(signal, name), ask)
    return asked


def main() -> NoReturn:
    """The entry point of `xling`."""
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, _stop)
    arguments, parser = sys.argv[1:], build_parser()
    if arguments[:1] == ["run"] and arguments[1:] not in (["-h"], ["--help"]):
        run_workflow(arguments[1:])
    options = vars(parser.parse_args(arguments or ["--help"]))
    if options["command"] == "edit":
        options["stop"] = _stop_gently()
    if "-" in (options.get("path"), options.get("text")) and sys.stdin.isatty():
        keys = "Ctrl-Z and Enter end" if sys.platform == "win32" else "Ctrl-D ends"
        print(f"xling: reading standard input; {keys} it", file=sys.stderr)
    # Rows hold no cycles, and looking for them would take a quarter of the time of writing.
    gc.set_threshold(100_000)
    # Batches run side by side on our own threads.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

    # A kernel cannot be interrupted, so the work has a thread and this one waits for signals.
    codes: list[int] = []
    threading.stack_size(16 << 20)
    worker = threading.Thread(
        target=lambda: codes.append(run_command(options.pop("command"), options))
    )
    worker.start()
    while worker.is_alive():
        worker.join(0.1)
    # Output is flushed by now. Tearing Numba down would take longer than a small file's parse.
    os._exit(codes[0] if codes else FAULT)
