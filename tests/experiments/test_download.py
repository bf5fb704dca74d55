"""Downloads, from a server of our own on loopback."""

import socket
import subprocess
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
from support import run, snakemake

from xling.errors import XlingError
from xling.experiments.data.download import blob_checksum, download


@pytest.fixture
def server(sample_file, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            served.requests.append(self.path)
            fault = served.faults.pop(0) if served.faults else None
            self.send_response(fault if isinstance(fault, int) else 200)
            self.send_header("Content-Length", str(len(served.content)))
            self.end_headers()
            self.wfile.write(served.content[: 100 if fault == "cut" else None])

        def log_message(self, *arguments):
            pass

    with HTTPServer(("127.0.0.1", 0), Handler) as served:
        served.content, served.requests, served.faults = sample_file("vso").read_bytes(), [], []
        served.url = f"http://127.0.0.1:{served.server_port}"
        threading.Thread(target=served.serve_forever, args=(0.01,), daemon=True).start()
        yield served
        served.shutdown()


def test_checksum_is_gits(sample_file):
    path = sample_file("vso")
    try:
        expected = run("git", "hash-object", path).stdout.strip()
    except (FileNotFoundError, subprocess.SubprocessError):
        pytest.skip("git is absent")
    assert blob_checksum(path.read_bytes()) == expected


def test_download_retries_and_reports_progress(server, tmp_path, capsys):
    server.faults = [503, "cut"]
    download(f"{server.url}/a", tmp_path / "a", blob_checksum(server.content), pause=0)
    assert (tmp_path / "a").read_bytes() == server.content
    assert len(server.requests) == 3
    assert "(100%)" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("faults", "checksum", "message", "requests"),
    [([404], "", "404", 1), ([500] * 9, "", "500", 4), ([], "0" * 40, "wrong checksum", 1)],
)
def test_failed_download_leaves_no_file(server, tmp_path, faults, checksum, message, requests):
    server.faults = faults
    with pytest.raises(XlingError, match=message):
        download(f"{server.url}/a", tmp_path / "a", checksum, pause=0)
    assert len(server.requests) == requests
    assert not list(tmp_path.iterdir())


def write_sheet(write, url, checksum):
    rows = [
        f"{code}\t{section}\t{code}.conllu\t{checksum}\t{code}.conllu\n"
        for code, section in (("a", "train"), ("a", "test"), ("b", "train"))
    ]
    header = f"# url: {url}\nlanguage\tsection\tfile\tchecksum\tremote\n"
    write(header + "".join(rows), "collections/remote.tsv")


REMOTE = ("results/remote/klcpos3.tsv", "--config", "collection=remote")


def test_workflow_downloads_once_into_the_cache(server, write, tmp_path):
    write_sheet(write, server.url, blob_checksum(server.content))
    snakemake(tmp_path, *REMOTE, XLING_CACHE=tmp_path / "cache")
    assert set(server.requests) == {"/a.conllu", "/b.conllu"}
    server.requests.clear()
    (tmp_path / REMOTE[0]).unlink()
    snakemake(tmp_path, *REMOTE, XLING_CACHE=tmp_path / "cache")
    assert (tmp_path / REMOTE[0]).read_text() == "target\ta\tb\na\t0.0000\t0.0000\n"
    assert not server.requests


def test_workflow_without_files_or_server_says_what_to_do(write, tmp_path):
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        write_sheet(write, f"http://127.0.0.1:{reserved.getsockname()[1]}", "")
        variables = {"XLING_CACHE": tmp_path / "cache", "no_proxy": "127.0.0.1"}
        message = snakemake(tmp_path, *REMOTE, code=1, **variables)
    assert "XLING_TREEBANKS" in message
    assert "collection=sample" in message
    assert "Traceback" not in message
