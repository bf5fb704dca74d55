"""Exports from the page. They go to a folder of their own, so the page never names a path."""

import os
from typing import Any

from xling.api.export import Kind, export
from xling.editing.editor import Editor
from xling.errors import XlingError
from xling.export.release import QUESTIONS

_OUTPUTS = {"ud": ".", "conllu": "{}.conllu", "elan": "{}.eaf", "latex": "{}.tex", "svg": "svg"}


def release_questions() -> list[dict[str, Any]]:
    """What a release in UD asks for."""
    return [
        {name: getattr(one, name) for name in ("name", "prompt", "example", "required", "choices")}
        for one in QUESTIONS
    ]


def export_beside(
    editor: Editor, to: Kind, drafts: bool, answers: dict[str, str]
) -> dict[str, Any]:
    """Export into `<treebank>-exports`, and say what was written."""
    if not drafts and not editor.progress().checked:
        raise XlingError("No sentence is checked yet. Confirm some, or include the others.")
    editor.save()
    stem = editor.path.stem
    output = editor.path.resolve().with_name(f"{stem}-exports") / _OUTPUTS[to].format(stem)
    release: Any = {question.name: answers.get(question.name) for question in QUESTIONS}
    exported = export(editor.path, output, to=to, drafts=drafts, **release)
    return {
        "sentences": exported.sentences,
        "total": len(editor),
        "path": os.path.commonpath(exported.files),
        "warnings": exported.warnings,
        "problems": [problem._asdict() for problem in exported.problems],
    }
