"""The process that `warm_start` hands jobs over to."""

import gc
import json
import os
import runpy
import select
import signal
import socket
import subprocess
import sys
import tempfile
import threading
import traceback
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from importlib import import_module

from xling.experiments.launch.warm_start import ADDRESS, STREAMS


@contextmanager
def warm_process(modules: Sequence[str]) -> Iterator[None]:
    """Keep a process with these modules imported, for the scripts that this one starts."""

    # Only its owner can enter the folder, so no other user can hand over a script.
    with tempfile.TemporaryDirectory(prefix="xling-") as folder:
        address = os.path.join(folder, "socket")
        with socket.socket(socket.AF_UNIX) as listener:
            listener.bind(address)
            listener.listen(socket.SOMAXCONN)
            server = subprocess.Popen(
                [sys.executable, "-P", "-m", __name__, str(listener.fileno()), *modules],
                stdin=subprocess.PIPE,
                pass_fds=[listener.fileno()],
            )
        # Leaving the block closes the server's input, which ends it. So does this process's death.
        with server:
            os.environ[ADDRESS] = address
            try:
                yield
            finally:
                del os.environ[ADDRESS]


def _run_script(connection: socket.socket) -> int:

    _, streams, _, _ = socket.recv_fds(connection, 1, len(STREAMS))
    request = json.loads(connection.makefile("rb").readline())
    for received, own in zip(streams, STREAMS, strict=True):
        os.dup2(received, own)
    os.chdir(request["folder"])
    os.environ.clear()
    os.environ.update(request["variables"])
    sys.argv = request["arguments"]
    connection.sendall(b"\n")

    def end_with_the_job() -> None:
        connection.recv(1)
        os._exit(1)

    threading.Thread(target=end_with_the_job, daemon=True).start()
    try:
        runpy.run_path(sys.argv[0], run_name="__main__")
    except SystemExit as stop:
        if isinstance(stop.code, str):
            print(stop.code, file=sys.stderr)
        return 1 if stop.code else 0
    except Exception:
        traceback.print_exc()
        return 1
    return 0


def _reap(options: int) -> None:
    """Waiting for the forks also adds their processor time to that of the run."""
    with suppress(ChildProcessError):
        while os.waitpid(-1, options)[0]:
            pass


def _serve(listener: socket.socket, modules: Sequence[str]) -> None:

    signal.signal(signal.SIGINT, signal.SIG_DFL)
    for module in modules:
        with suppress(ImportError):
            import_module(module)
    gc.freeze()
    while sys.stdin not in select.select([listener, sys.stdin], [], [])[0]:
        with listener.accept()[0] as connection:
            if os.fork() == 0:
                try:
                    listener.close()
                    code = _run_script(connection)
                    sys.stdout.flush()
                    connection.sendall(bytes([code]))
                finally:
                    os._exit(0)
        _reap(os.WNOHANG)
    _reap(0)


if __name__ == "__main__":
    _serve(socket.socket(fileno=int(sys.argv[1])), sys.argv[2:])
