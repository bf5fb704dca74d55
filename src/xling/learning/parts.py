"""The tagger and the splitter that a learnt model carries beside its network."""

from dataclasses import replace

from xling.errors import XlingError
from xling.parsers.neural.model import NeuralModel, Part
from xling.tagging.splitter import Splitter
from xling.tagging.tagger import Tagger

_DAMAGE = (KeyError, TypeError, ValueError)


def with_parts(model: NeuralModel, tagger: Tagger, splitter: Splitter | None) -> NeuralModel:
    """The model with these stored in it."""
    parts = {"tagger": Part(*tagger.state())}
    if splitter is not None:
        parts["splitter"] = Part(splitter.state(), {})
    return replace(model, parts=parts)


def tagger_of(model: NeuralModel) -> Tagger | None:
    """The model's tagger, if it has one."""
    try:
        return Tagger.from_state(*model.parts["tagger"]) if "tagger" in model.parts else None
    except _DAMAGE as error:
        raise XlingError(f"the model's tagger is damaged: {error}") from None


def splitter_of(model: NeuralModel) -> Splitter | None:
    """The model's splitter, if it has one."""
    if "splitter" not in model.parts:
        return None
    try:
        return Splitter.from_state(model.parts["splitter"].settings)
    except _DAMAGE as error:
        raise XlingError(f"the model's splitter is damaged: {error}") from None
