"""The tagger and the tokenizer that a learnt model carries beside its network."""

from dataclasses import replace

from xling.errors import XlingError
from xling.parsers.neural.model import NeuralModel, Part
from xling.tagging.tagger import Tagger
from xling.tokenizing.tokenizer import Tokenizer

_DAMAGE = (KeyError, TypeError, ValueError)
# Its key in model files.
_TOKENIZER = "splitter"


def with_parts(model: NeuralModel, tagger: Tagger, tokenizer: Tokenizer | None) -> NeuralModel:
    """The model with these stored in it."""
    parts = {"tagger": Part(*tagger.state())}
    if tokenizer is not None:
        parts[_TOKENIZER] = Part(tokenizer.state(), {})
    return replace(model, parts=parts)


def tagger_of(model: NeuralModel) -> Tagger | None:
    """The model's tagger, if it has one."""
    try:
        return Tagger.from_state(*model.parts["tagger"]) if "tagger" in model.parts else None
    except _DAMAGE as error:
        raise XlingError(f"the model's tagger is damaged: {error}") from None


def tokenizer_of(model: NeuralModel) -> Tokenizer | None:
    """The model's tokenizer, if it has one."""
    if _TOKENIZER not in model.parts:
        return None
    try:
        return Tokenizer.from_state(model.parts[_TOKENIZER].settings)
    except _DAMAGE as error:
        raise XlingError(f"the model's tokenizer is damaged: {error}") from None
