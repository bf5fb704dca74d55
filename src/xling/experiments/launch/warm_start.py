"""Starting a job as a copy of one process that has already imported NumPy, Numba and the study.

Those imports take longer than most jobs' work. A local run on Linux therefore keeps one such
process. A job's script calls `hand_over`, and a fork runs the same script in its place, with its
folder, environment and streams. Without that process, as on a cluster, the script just goes on.
"""

import json
import os
import socket
import sys

ADDRESS = "XLING_WARM_START"
STREAMS = (0, 1, 2)


def hand_over() -> None:
    """Have the running script run by a warm process, and exit as that does; or else return."""
    if not (address := os.environ.pop(ADDRESS, None)):
        return
    with socket.socket(socket.AF_UNIX) as connection:
        try:
            connection.connect(address)
            socket.send_fds(connection, [b"\n"], STREAMS)
            request = {"arguments": sys.argv, "folder": os.getcwd(), "variables": dict(os.environ)}
            connection.sendall(f"{json.dumps(request)}\n".encode())
            if not connection.recv(1):
                return
        except OSError:
            return
        # No answer means that the fork was killed.
        code = connection.recv(1) or b"\1"
    os._exit(code[0])
