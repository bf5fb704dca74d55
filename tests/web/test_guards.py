import http.client
import json
import re
from contextlib import closing

import pytest
from support import conllu_text

from xling.web.app import create_app
from xling.web.server import listen

WAVE = b"RIFF\0\0\0\0WAVE" + bytes(100)


@pytest.fixture
def server(serve, story):
    return serve(story)


def test_it_listens_on_loopback():
    with listen(0) as listener:
        assert listener.getsockname()[0] == "127.0.0.1"


def test_every_route_but_the_static_files_needs_this_runs_token(server, serve):
    other_run = serve().token
    rules = create_app(server.session, "", 0).url_map.iter_rules()
    guarded = [rule for rule in rules if not rule.rule.startswith("/static/")]
    assert len(guarded) > 10
    for rule in guarded:
        path = re.sub("<.*?>", "0", re.sub(r"<any\((\w+).*?>", r"\1", rule.rule))
        for token in (None, other_run, server.token[:-1], "é"):
            body = {} if "POST" in rule.methods else None
            assert server.request(path, body, token).status == 403, path
    assert server.request(f"/?token={server.token}", token=None).status == 200
    assert server.request("/static/main.js", token=None).status == 200


@pytest.mark.parametrize("path", ["/", "/static/main.js", "/api/status"])
def test_a_foreign_host_or_origin_is_refused(server, path):
    own = f"localhost:{server.port}"
    assert server.request(path, Host=own, Origin=f"http://{own}").status == 200
    for host in (f"example.invalid:{server.port}", f"{own}.example.invalid", "localhost:1"):
        assert server.request(path, Host=host).status == 403
    for origin in ("http://example.invalid", "null", "http://127.0.0.1:1"):
        assert server.request(path, Origin=origin).status == 403


def test_every_response_has_a_strict_policy(server):
    for response in (server.request("/"), server.request("/none"), server.request("/", token=None)):
        policy = response.getheader("Content-Security-Policy")
        assert policy.startswith("default-src 'none'")
        assert "unsafe" not in policy
        assert response.getheader("X-Content-Type-Options") == "nosniff"


def test_a_large_request_is_refused_unread(server):
    with closing(http.client.HTTPConnection("127.0.0.1", server.port, timeout=60)) as connection:
        headers = {"Content-Length": str(2 << 20), "X-Xling-Token": server.token}
        connection.request("POST", "/api/changes/flag", headers=headers)
        assert connection.getresponse().status == 413


@pytest.mark.parametrize("path", ["/static/../app.py", "/static/%2e%2e/app.py", "/story.flextext"])
def test_no_other_file_is_served(server, path):
    assert server.request(path).status == 404


def recorded(name):
    return f"# sound_url = {name}\n# time_begin = 0\n# time_end = 900\n" + conllu_text("go VERB 0")


def test_only_recordings_that_are_audio_or_video_are_served(serve, write, tmp_path):
    write(WAVE, "talk.wav")
    write("private", "renamed.wav")
    (tmp_path / "link.wav").symlink_to(write(WAVE, "notes.txt"))
    names = ["talk.wav", "notes.txt", "renamed.wav", "link.wav", "missing.wav"]
    server = serve(write("".join(map(recorded, names))))
    responses = [server.request(f"/api/sentences/{i}/recording") for i in range(len(names))]
    assert [response.status for response in responses] == [200, 404, 404, 404, 404]
    assert (responses[0].body, responses[0].getheader("Content-Type")) == (WAVE, "audio/wav")
    assert server.request("/api/sentences/0/recording", Range="bytes=0-3").body == b"RIFF"


def test_the_chooser_offers_only_texts_under_its_folder(serve, write, tmp_path, tmp_path_factory):
    outside = tmp_path_factory.mktemp("outside") / "text.conllu"
    for path in (outside, write("", ".hidden/text.conllu"), write("", "key.pem"), write("")):
        path.write_text(conllu_text("go VERB 0"))
    (tmp_path / "link.conllu").symlink_to(outside)
    server = serve()
    entries = json.loads(server.request("/api/folder").body)["entries"]
    assert [entry["name"] for entry in entries] == ["input.conllu"]
    assert server.request("/api/folder?path=..").status == 400
    upward = f"../{outside.parent.name}/text.conllu"
    for name in (str(outside), upward, "link.conllu", ".hidden/text.conllu", "key.pem", "\0"):
        assert server.request("/api/opening", {"path": name}).status == 400, name
    assert server.request("/api/opening", {"path": "input.conllu"}).status == 200
    assert server.request("/api/folder").status == 400


@pytest.mark.parametrize(
    ("method", "parameters"),
    [
        ("close", {}),
        ("confirm", {}),
        ("confirm", {"index": 99}),
        ("confirm", {"index": -1}),
        ("confirm", {"index": [0]}),
        ("correct", {"index": 0, "word": 1, "head": 99}),
        ("correct", {"index": 0, "word": 1, "colour": "red"}),
        ("correct", {"index": 0, "word": 1, "form": ["x"]}),
        ("correct", {"index": 0, "word": 1, "form": "\ud800"}),
        ("split_word", {"index": 0, "word": 1, "forms": [1]}),
        ("correct", {"index": 0, "word": 1, "note": "x"}),
        ("change_all", {"query": 1, "upos": "X"}),
        ("undo", {}),
    ],
)
def test_a_malformed_change_is_refused_and_changes_nothing(server, method, parameters):
    revision = server.session.editor.revision
    response = server.change(method, **parameters)
    assert (response.status, json.loads(response.body)["kind"]) == (400, "refused")
    assert server.session.editor.revision == revision
