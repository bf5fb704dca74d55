"""Downloads, from a server of our own on loopback."""

import gzip
import socket
import subprocess
import tarfile
import threading
import time
from email.utils import formatdate
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
from support import run, snakemake

from xling.errors import XlingError
from xling.experiments.data.checksum import blob_checksum
from xling.experiments.data.download import download
from xling.experiments.data.release_archive import find_archive, unpack


@pytest.fixture
def server(sample_file, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            served.requests.append(self.path)
            fault = served.faults.pop(0) if served.faults else None
            fault, wait = fault if isinstance(fault, tuple) else (fault, None)
            self.send_response(fault if isinstance(fault, int) else 200)
            self.send_header("Content-Length", str(len(served.content)))
            if wait:
                self.send_header("Retry-After", wait)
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


def test_a_gzipped_download_has_the_checksum_of_its_content(server, tmp_path):
    checksum, server.content = blob_checksum(server.content), gzip.compress(server.content)
    download(f"{server.url}/a.gz", tmp_path / "a", checksum)
    assert (tmp_path / "a").read_bytes() == server.content
    server.content = server.content[:-20]
    with pytest.raises(XlingError, match="the gzip data is damaged"):
        download(f"{server.url}/a.gz", tmp_path / "b", checksum)


@pytest.mark.parametrize(
    ("faults", "checksum", "message", "requests"),
    [
        ([404], "", "404", 1),
        ([500] * 9, "", "500", 4),
        ([429] * 99, "", "429", 21),
        ([], "0" * 40, "wrong checksum", 1),
    ],
)
def test_failed_download_leaves_no_file(server, tmp_path, faults, checksum, message, requests):
    server.faults = faults
    with pytest.raises(XlingError, match=message):
        download(f"{server.url}/a", tmp_path / "a", checksum, pause=0)
    assert len(server.requests) == requests
    assert not list(tmp_path.iterdir())


def test_download_waits_as_the_server_asks(server, tmp_path, monkeypatch):
    monkeypatch.setattr(time, "sleep", (waits := []).append)
    in_an_hour = formatdate(time.time() + 3600, usegmt=True)
    server.faults = [(429, "90"), (503, in_an_hour), (429, "soon"), *[429] * 7]
    download(f"{server.url}/a", tmp_path / "a", "")
    assert (tmp_path / "a").read_bytes() == server.content
    assert waits[:2] == [90, pytest.approx(3600, abs=60)]
    assert waits[2:] == [8, 16, 32, 64, 128, 256, 300, 300]


def write_sheet(write, url, checksum):
    rows = [
        f"{code}\t{section}\t{code}.conllu\t{checksum}\t{code}.conllu\n"
        for code, section in (("a", "train"), ("a", "test"), ("b", "train"))
    ]
    # No job reads this file, so the server hears nothing of it.
    rows.append("a\tbitext\ta.txt\t\ta.txt\n")
    header = f"# url: {url}\nlanguage\tsection\tfile\tchecksum\tremote\n"
    write(header + "".join(rows), "collections/remote.tsv")


REMOTE = ("results/remote/klcpos3.tsv", "--config", "collection=remote")


@pytest.mark.slow
def test_workflow_downloads_once_into_the_cache(server, write, tmp_path):
    write_sheet(write, server.url, blob_checksum(server.content))
    snakemake(tmp_path, *REMOTE, XLING_CACHE=tmp_path / "cache")
    assert set(server.requests) == {"/a.conllu", "/b.conllu"}
    server.requests.clear()
    (tmp_path / REMOTE[0]).unlink()
    snakemake(tmp_path, *REMOTE, XLING_CACHE=tmp_path / "cache")
    assert (tmp_path / REMOTE[0]).read_text() == "target\ta\tb\na\t0.0000\t0.0000\n"
    assert not server.requests


@pytest.mark.slow
def test_workflow_without_files_or_server_says_what_to_do(write, tmp_path):
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        write_sheet(write, f"http://127.0.0.1:{reserved.getsockname()[1]}", "")
        variables = {"XLING_CACHE": tmp_path / "cache", "no_proxy": "127.0.0.1"}
        message = snakemake(tmp_path, *REMOTE, code=1, **variables)
    assert "XLING_TREEBANKS" in message
    assert "collection=sample" in message
    assert "Traceback" not in message


@pytest.mark.slow
def test_release_archive_is_read_as_it_is(sample_file, write, tmp_path):
    with tarfile.open(tmp_path / "renamed.tgz", "w:gz") as archive:
        for name in ("vso", "sov2", "mixed"):
            archive.add(sample_file(name), f"release-v1/UD_{name}/{name}.conllu")
    rows = [
        f"{name}\t{section}\trelease-v1/UD_{name}/{name}.conllu\n"
        for name in ("vso", "sov2")
        for section in ("train", "test")
    ]
    write("language\tsection\tfile\n" + "".join(rows), "collections/remote.tsv")
    snakemake(tmp_path, *REMOTE, "treebanks=renamed.tgz")
    assert (tmp_path / REMOTE[0]).read_text().startswith("target\tvso\tsov2\nvso\t0.0000\t")
    assert not list(tmp_path.rglob("mixed.conllu"))


def test_archive_is_found_in_a_folder_and_its_faults_are_named(sample_file, tmp_path):
    with tarfile.open(path := tmp_path / "release.tgz", "w:gz") as archive:
        archive.add(sample_file("vso"), "release/a.conllu")
    assert find_archive("release/a.conllu", [tmp_path]) == path
    assert find_archive("other/a.conllu", [path, tmp_path]) is None
    with pytest.raises(XlingError, match=r"lacks release/b\.conllu"):
        unpack(path, {"release/b.conllu": tmp_path / "b"})
    path.write_bytes(path.read_bytes()[:2000])
    with pytest.raises(XlingError, match="not a folder or a whole tar archive"):
        unpack(path, {"release/a.conllu": tmp_path / "a"})
    assert not (tmp_path / "a").exists()
