"""What the export menu writes, and what it says."""

import json

import pytest
from support import conllu_text


def export(server, to, drafts=False, **answers):
    body = {"to": to, "drafts": drafts, "answers": answers}
    return json.loads(server.request("/api/export", body).body)


@pytest.mark.parametrize(
    ("to", "first", "second"),
    [
        ("conllu", "story.conllu", "story-2.conllu"),
        ("latex", "story.tex", "story-2.tex"),
        ("svg", "svg/1.svg", "svg-2/1.svg"),
    ],
)
def test_an_earlier_export_keeps_what_the_user_did_to_it(serve, story, to, first, second):
    server, folder = serve(story), story.with_name("story-exports")
    server.change("confirm", index=0)
    export(server, to)
    mine = (folder / first).read_text("utf-8").replace("selake", "respelt")
    (folder / first).write_text(mine, "utf-8")
    assert export(server, to)["path"] == str(folder / second)
    assert (folder / first).read_text("utf-8") == mine


def test_each_recording_gets_an_elan_file(serve, write):
    recordings = {"go": "a/talk.wav", "run": "b/talk.wav", "sit": "song.wav", "eat": ""}
    times = "# time_begin = 0\n# time_end = 900\n"
    source = write(
        "".join(
            (name and f"# sound_url = {name}\n{times}") + conllu_text(f"{form} VERB 0")
            for form, name in recordings.items()
        ),
        "texts.conllu",
    )
    server, folder = serve(source), source.with_name("texts-exports")
    server.change("confirm", index=3)
    assert "has a recording" in export(server, "elan")["error"]
    for index in (0, 1):
        server.change("confirm", index=index)
    assert export(server, "elan")["sentences"] == 2
    assert {file.name for file in folder.iterdir()} == {"talk.eaf", "talk_.eaf"}
    second = (folder / "talk_.eaf").read_text("utf-8")
    assert [part in second for part in ("b/talk.wav", ">run<", ">go<")] == [True, True, False]
    assert export(server, "elan", drafts=True)["sentences"] == 3


def test_a_refusal_names_no_flag(serve, story):
    server = serve(story)
    refusal = export(server, "ud", drafts=True, language_code="sela")["error"]
    assert refusal.startswith("The language's ISO 639 code: 'sela'")
    assert export(server, "elan", drafts=True)["error"].endswith("which a new ELAN file needs")
