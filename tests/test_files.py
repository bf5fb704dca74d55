"""Atomic writing and locks. `make test-windows` runs these with the Windows build too."""

import subprocess
import sys
import threading

import pytest

from xling.files import atomic_write, locked, remove_partial_files, write_text

on_windows = pytest.mark.skipif(sys.platform != "win32", reason="only Windows guards open files")
HOLD = """
import sys, pathlib
from xling.files import locked
with locked(pathlib.Path(sys.argv[1])):
    print("held", flush=True)
    sys.stdin.read()
"""


def test_a_lock_holds_against_this_process_and_can_leave_no_file(tmp_path):
    lock = tmp_path / "lock"
    with locked(lock, remove=True):
        with pytest.raises(BlockingIOError), locked(lock, wait=False, remove=True):
            pass
        assert lock.exists()
    assert not lock.exists()


def test_a_lock_holds_against_another_process_until_that_is_killed(tmp_path):
    lock, pipe = tmp_path / "lock", subprocess.PIPE
    command = [sys.executable, "-c", HOLD, lock]
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=pipe) as holder:
        assert holder.stdout.readline().strip() == b"held"
        with pytest.raises(BlockingIOError), locked(lock, wait=False):
            pass
        holder.kill()
    with locked(lock, remove=True):
        assert lock.exists()


def test_waiting_for_a_lock_whose_file_is_removed_lets_in_one_at_a_time(tmp_path):
    inside, seen = [], []

    def enter():
        for _ in range(20):
            with locked(tmp_path / "lock", remove=True):
                inside.append(1)
                (tmp_path / "other").touch()
                seen.append(len(inside))
                inside.pop()

    threads = [threading.Thread(target=enter) for _ in range(3)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert seen == [1] * 60


def test_what_a_killed_writer_left_is_removed_and_nothing_else(tmp_path):
    for name in (".a[1].0123abcd.partial", ".b.0123abcd.partial", "a[1]"):
        (tmp_path / name).touch()
    remove_partial_files(tmp_path / "a[1]")
    assert sorted(path.name for path in tmp_path.iterdir()) == [".b.0123abcd.partial", "a[1]"]


@on_windows
def test_replacing_waits_for_a_reader_that_soon_lets_go(write):
    path = write("old")
    reader = path.open("rb")
    threading.Timer(0.1, reader.close).start()
    write_text(path, "new")
    assert path.read_text() == "new"


@on_windows
def test_a_file_that_stays_open_is_left_whole(write, tmp_path):
    path = write("old")
    with path.open("rb"), pytest.raises(PermissionError), atomic_write(path) as stream:
        stream.write(b"new")
    assert [(one.name, one.read_text()) for one in tmp_path.iterdir()] == [(path.name, "old")]
