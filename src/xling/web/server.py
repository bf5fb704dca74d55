"""`xling edit`: serve the page on this computer until told to stop."""

import logging
import secrets
import socket
import sys
import threading
import time
import webbrowser
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from waitress import wasyncore
from waitress.server import create_server

from xling.errors import XlingError
from xling.files import StrPath
from xling.web.app import create_app
from xling.web.guards import HOST, MAX_REQUEST_BYTES
from xling.web.session import Session

_LOG = logging.getLogger("xling")
_POLL_SECONDS = 0.1
# A request waits this long for the learner each time that it needs the interpreter back.
_SWITCH_SECONDS = 0.0005


def listen(port: int) -> socket.socket:
    """A socket on loopback. Port 0 is any that is free."""
    try:
        return socket.create_server((HOST, port))
    except (OSError, OverflowError) as error:
        raise XlingError(f"cannot use port {port}; choose another, or leave --port out") from error


@contextmanager
def serving(session: Session, listener: socket.socket) -> Iterator[str]:
    """Answer requests on other threads, and yield the page's address."""
    token, port = secrets.token_urlsafe(24), listener.getsockname()[1]
    channels: dict[int, Any] = {}
    server = create_server(
        create_app(session, token, port),
        map=channels,
        sockets=[listener],
        max_request_body_size=MAX_REQUEST_BYTES,
        ident="xling",
    )
    # A browser asks for all the page's modules at once, which is no cause for a warning.
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    done = threading.Event()

    def run() -> None:
        while not done.is_set():
            wasyncore.loop(_POLL_SECONDS, map=channels, count=1)

    thread = threading.Thread(target=run, daemon=True)
    thread.start()
    try:
        yield f"http://{HOST}:{port}/?token={token}"
    finally:
        done.set()
        thread.join()
        server.task_dispatcher.shutdown()
        wasyncore.close_all(channels)


def edit(
    path: StrPath | None,
    output: StrPath | None,
    *,
    port: int,
    browser: bool,
    stop: threading.Event | None = None,
    **options: Any,
) -> None:
    """Print the page's address, and serve it until `stop` is set. `options` go to `Editor`."""
    sys.setswitchinterval(_SWITCH_SECONDS)
    session = Session(Path.cwd().resolve(), treebank=output, **options)
    with listen(port) as listener, closing(session):
        if path is not None:
            session.open(Path(path))
        with serving(session, listener) as address:
            print(address, flush=True)
            _LOG.info("the page is at this address; leave this window open, and end with Ctrl-C")
            if browser:
                # A browser may not return until it is closed.
                threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
            while not (stop and stop.is_set()):
                time.sleep(_POLL_SECONDS)
    if session.editor is not None:
        _LOG.info("saved %s; the same command goes on from here", session.editor.path)
