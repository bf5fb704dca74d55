"""What the page can ask. Each route passes a request on to `Editor`, and its result back."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from flask import Blueprint, Response, abort, current_app, request, send_file
from pydantic import NonNegativeInt, validate_call

from xling.api.export import Kind
from xling.editing.editor import Editor
from xling.editing.search import Query
from xling.errors import XlingError
from xling.export.latex import latex_of
from xling.export.svg import svg_of
from xling.web.answers import (
    Answer,
    put_aside,
    sentence_of,
    status_of,
    treebank_of,
    with_lemma_and_features,
)
from xling.web.changes import Parameters, apply_change, call
from xling.web.exports import export_beside, release_questions
from xling.web.folders import chosen_file, listing
from xling.web.recordings import media_type
from xling.web.session import Session

SESSION = "xling.session"
api = Blueprint("api", __name__)
Route = Callable[..., Answer]


def _session() -> Session:
    return current_app.extensions[SESSION]


def _editor() -> Editor:
    editor = _session().editor
    if editor is None:
        raise XlingError("no file is open")
    return editor


def _answers(function: Route) -> Route:
    """Give a route its arguments from the JSON or the query, checked, and add the status."""
    validated = validate_call(function)

    @wraps(function)
    def route(**in_path: Any) -> Answer:
        given = request.get_json() if request.method == "POST" else request.args.to_dict()
        if not isinstance(given, dict):
            raise XlingError("expected a JSON object")
        given.pop("token", None)
        # One at a time, so that the revision in the status is that of the answer.
        with _session().lock:
            answer = validated(**given | in_path)
            editor = _session().editor
            return answer if editor is None else answer | {"status": status_of(editor)}

    return route


@api.route("/opening", methods=["GET", "POST"])
@_answers
def opening(
    path: str | None = None,
    encoding: str | None = None,
    fields: dict[str, str] | None = None,
    tag_map: dict[str, str] | None = None,
) -> Answer:
    session = _session()
    if request.method == "POST" and path is not None:
        session.open(chosen_file(session.folder, path))
    elif request.method == "POST":
        session.answer(encoding, fields, tag_map)
    treebank = None if session.editor is None else treebank_of(session.editor)
    return {"question": session.question, "treebank": treebank}


@api.get("/folder")
@_answers
def folder(path: str = ".") -> Answer:
    if _session().source is not None:
        raise XlingError("a file is chosen already; reload the page")
    return listing(_session().folder, path)


@api.get("/status")
@_answers
def status() -> Answer:
    return {}


@api.post("/sentences/<int:index>")
@_answers
def sentence(index: int, redraft: bool) -> Answer:
    return {"sentence": sentence_of(_editor(), index, redraft)}


@api.get("/sentences/<int:index>/next-unchecked")
@_answers
def next_unchecked(index: int) -> Answer:
    return {"index": _editor().first_unchecked(after=index)}


@api.get("/sentences/<int:index>/words/<int:word>/choices")
@_answers
def choices(index: int, word: int) -> Answer:
    return vars(_editor().choices(index, word))


@api.get("/sentences/<int:index>/<any(latex, svg):kind>")
@_answers
def example(index: int, kind: str) -> Answer:
    write = latex_of if kind == "latex" else svg_of
    return {"text": write(_editor().treebank_sentence(index))}


@api.get("/sentences/<int:index>/recording")
def recording(index: int) -> Response:
    named = _editor().view(index).recording
    if named is None or (kind := media_type(named.path)) is None:
        abort(404, "This sentence has no recording.")
    return send_file(named.path.resolve(), kind)


@api.post("/changes/<method>")
@_answers
def change(method: str, revision: int, parameters: Parameters, go_on: bool = False) -> Answer:
    """With a change to one sentence comes that sentence, or with `go_on` the next unchecked."""
    editor = _editor()
    with editor.at_revision(revision):
        outcome = apply_change(editor, method, parameters)
    if go_on and (following := editor.first_unchecked(after=outcome.index)) is not None:
        return {"outcome": outcome, "sentence": sentence_of(editor, following, redraft=True)}
    shown = sentence_of(editor, outcome.index) if "index" in parameters.given() else None
    return {"outcome": outcome, "sentence": shown}


@api.get("/word-types")
@_answers
def word_types(start: NonNegativeInt, limit: NonNegativeInt, letters: str = "") -> Answer:
    return {"types": _editor().word_types(start, limit, letters)}


@api.post("/search")
@_answers
def search(query: Query, limit: NonNegativeInt) -> Answer:
    return vars(_editor().search(query, limit=limit))


@api.post("/preview")
@_answers
def preview(parameters: Parameters) -> Answer:
    found = call(_editor(), "preview", parameters)
    return vars(found) | {"hits": [with_lemma_and_features(_editor(), hit) for hit in found.hits]}


@api.get("/inconsistencies")
@_answers
def inconsistencies() -> Answer:
    return {"inconsistencies": _editor().inconsistencies()}


@api.get("/progress")
@_answers
def progress() -> Answer:
    return {"progress": _editor().progress(), "put_aside": put_aside(_editor())}


@api.get("/export")
@_answers
def export_questions() -> Answer:
    return {"questions": release_questions()}


@api.post("/export")
@_answers
def export(to: Kind, drafts: bool, answers: dict[str, str]) -> Answer:
    return export_beside(_editor(), to, drafts, answers)
