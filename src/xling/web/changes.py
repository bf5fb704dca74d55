"""The methods of `Editor` that the page may call to change the treebank, and their parameters."""

from inspect import signature
from typing import Any

from pydantic import BaseModel, NonNegativeInt

from xling.editing.editor import Editor
from xling.editing.search import Query
from xling.editing.views import Outcome
from xling.errors import XlingError, unknown_choice

_METHODS = (
    "correct", "confirm", "uncheck", "release", "skip", "flag", "confirm_given",
    "split_word", "join_words", "make_token", "remove_token", "split_sentence", "join_sentences",
    "set_translation", "tag_type", "change_all", "undo", "redo",
)  # fmt: skip


class Parameters(BaseModel, extra="forbid"):
    """The type of each parameter. `Editor` checks the values."""

    index: NonNegativeInt = 0
    word: int = 0
    first: int = 0
    last: int = 0
    passed: list[int] = []
    forms: list[str] = []
    multiword: bool = False
    note: str | None = None
    translation: str = ""
    query: Query = Query()
    without: list[tuple[int, int]] = []
    head: int | None = None
    deprel: str | None = None
    upos: str | None = None
    form: str | None = None
    lemma: str | None = None
    feats: str | None = None
    gloss: str | None = None
    morphs: str | None = None
    morph_glosses: str | None = None

    def given(self) -> dict[str, Any]:
        """Those that the page sent."""
        return {name: getattr(self, name) for name in self.model_fields_set}


def call(editor: Editor, method: str, parameters: Parameters) -> Any:
    """Call a method, unless the parameters do not fit it."""
    function = getattr(editor, method)
    try:
        signature(function).bind(**parameters.given())
    except TypeError as error:
        raise XlingError(f"{method}: {error}") from None
    return function(**parameters.given())


def apply_change(editor: Editor, method: str, parameters: Parameters) -> Outcome:
    """Make the change, which is saved when this returns."""
    if method not in _METHODS:
        raise unknown_choice("change", method, _METHODS)
    outcome = call(editor, method, parameters)
    if outcome is None:
        raise XlingError(f"there is nothing to {method}")
    return outcome
