"""What the page is told about the treebank and a sentence. static/types.js has the shapes."""

import os
from typing import Any

from xling.editing.editor import Editor
from xling.editing.search import Hit
from xling.treebank.conll import FEATS, LEMMA
from xling.viewer import explanations
from xling.viewer.layout import arc_heights, direction, lay_out
from xling.web.recordings import media_type

Answer = dict[str, Any]


def status_of(editor: Editor) -> Answer:
    """What goes with every answer."""
    folder = f"{(editor.source or editor.path).parent}{os.sep}"
    return {
        "revision": editor.revision,
        "can_undo": editor.can_undo,
        "can_redo": editor.can_redo,
        "learning": editor.learning > 0,
        "warnings": [warning.removeprefix(folder) for warning in editor.take_warnings()],
    }


def whereabouts(editor: Editor) -> str:
    """Where the work is kept, and whether there is any yet."""
    checked = editor.progress().checked
    state = f"going on with {checked:,}" if checked else "starting with none"
    return f"{state} of {len(editor):,} sentences checked; your work is kept in {editor.path}"


def treebank_of(editor: Editor) -> Answer:
    """What the page needs once."""
    return {
        "name": (editor.source or editor.path).name,
        "path": str(editor.path.resolve()),
        "start": editor.first_unchecked() or 0,
        "is_new": editor.progress().checked == 0,
        "whereabouts": whereabouts(editor),
        "has_tags": editor.has_tags,
        "relations": explanations.RELATIONS,
        "tags": explanations.TAGS,
    }


def sentence_of(editor: Editor, index: int, redraft: bool = False) -> Answer:
    """A sentence with its layout and its neighbours. Past the end it is the last."""
    index = min(index, len(editor) - 1)
    view = editor.view(index, redraft=redraft)
    heads = [word.head for word in view.words]
    recording = None
    if view.recording and media_type(view.recording.path):
        recording = {"start": view.recording.start, "end": view.recording.end}
    return vars(view) | {
        "total": len(editor),
        "places": [place._asdict() for place in lay_out(heads)],
        "levels": max(arc_heights(heads)),
        "direction": direction("".join(word.form for word in view.words)),
        "recording": recording,
        "previous": editor.context(index - 1) if index > 0 else None,
        "next": editor.context(index + 1) if index + 1 < len(editor) else None,
        "relations": editor.relations(),
    }


def put_aside(editor: Editor) -> list[Answer]:
    """The sentences that are skipped or flagged."""
    return [
        {"index": index, "text": editor.context(index).text, "status": status, "flag": flag}
        for index, (status, flag) in enumerate(editor.statuses())
        if status == "skipped" or flag is not None
    ]


def with_lemma_and_features(editor: Editor, hit: Hit) -> Answer:
    """A hit with the other cells that a change to all hits can replace."""
    row = editor.treebank_sentence(hit.index).words[hit.word - 1]
    return vars(hit) | {"lemma": row[LEMMA], "feats": row[FEATS]}
