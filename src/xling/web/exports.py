"""Exports from the page. They go to a folder of their own, so the page never names a path."""

import os
import re
from itertools import chain, count
from pathlib import Path, PureWindowsPath
from typing import Any

from xling.api.export import Kind, export
from xling.editing.editor import Editor
from xling.errors import XlingError
from xling.export.folders import file_names
from xling.export.release import QUESTIONS
from xling.export.selection import name_of

_SUFFIXES = {"conllu": ".conllu", "latex": ".tex", "svg": ""}
_ADVICE_OF_A_FLAG = re.compile(r"; [^;]* --source$")
# Each file or folder, with the names of its sentences unless it has them all.
_Outputs = dict[Path, list[str] | None]


def release_questions() -> list[dict[str, Any]]:
    """What a release in UD asks for."""
    return [
        {name: getattr(one, name) for name in ("name", "prompt", "example", "required", "choices")}
        for one in QUESTIONS
    ]


def _unused(folder: Path, stem: str, suffix: str) -> Path:
    """The user may have worked on an earlier export, so a later one gets a number."""
    names = chain([stem], (f"{stem}-{number}" for number in count(2)))
    return next(path for name in names if not os.path.lexists(path := folder / (name + suffix)))


def _elan_outputs(editor: Editor, folder: Path, drafts: bool) -> _Outputs:
    """An ELAN file has one recording, so a treebank with several gets a file for each."""
    recordings: dict[str, list[str]] = {}
    for sentence in map(editor.treebank_sentence, range(len(editor))):
        if recording := sentence.comment("sound_url"):
            recordings.setdefault(recording, []).append(name_of(sentence))
    if len(recordings) < 2:
        return {folder / f"{editor.path.stem}.eaf": None}
    contexts = map(editor.context, range(len(editor)))
    wanted = {context.id for context in contexts if drafts or context.status == "checked"}
    names = file_names(PureWindowsPath(recording).stem for recording in recordings)
    outputs: _Outputs = {
        folder / f"{name}.eaf": own
        for name, own in zip(names, recordings.values(), strict=True)
        if wanted.intersection(own)
    }
    if not outputs:
        raise XlingError("None of the checked sentences has a recording.")
    return outputs


def _outputs(editor: Editor, to: Kind, drafts: bool) -> _Outputs:
    """A release and an ELAN file keep their names, since exporting again keeps the user's work."""
    stem = editor.path.stem
    folder = editor.path.resolve().with_name(f"{stem}-exports")
    if to == "ud":
        return {folder: None}
    if to == "elan":
        return _elan_outputs(editor, folder, drafts)
    return {_unused(folder, "svg" if to == "svg" else stem, _SUFFIXES[to]): None}


def _without_flags(message: str) -> str:
    """The page has questions in place of the command's flags."""
    for question in QUESTIONS:
        message = message.replace(f"{question.flag}: ", f"{question.prompt}: ")
    return _ADVICE_OF_A_FLAG.sub("", message)


def export_beside(
    editor: Editor, to: Kind, drafts: bool, answers: dict[str, str]
) -> dict[str, Any]:
    """Export into `<treebank>-exports`, and say what was written."""
    if not drafts and not editor.progress().checked:
        raise XlingError("No sentence is checked yet. Confirm some, or include the others.")
    editor.save()
    release: Any = {question.name: answers.get(question.name) for question in QUESTIONS}
    try:
        exports = [
            export(editor.path, output, to=to, drafts=drafts, sentences=sentences, **release)
            for output, sentences in _outputs(editor, to, drafts).items()
        ]
    except XlingError as error:
        raise XlingError(_without_flags(str(error))) from None
    return {
        "sentences": sum(one.sentences for one in exports),
        "total": len(editor),
        "path": os.path.commonpath([file for one in exports for file in one.files]),
        "warnings": [warning for one in exports for warning in one.warnings],
        "problems": [problem._asdict() for one in exports for problem in one.problems],
    }
