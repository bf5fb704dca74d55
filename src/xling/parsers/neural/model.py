"""The network's weights with the sources' tag statistics, as stored in a file.

Format 1 holds a network over tags. Format 2 holds one that reads the whole word and follows the
guidelines, and what `learn` adds to it.
"""

from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from xling.archive import Array, load_archive, save_archive
from xling.errors import InputError
from xling.files import StrPath
from xling.parsers.neural.guidelines import Guidelines
from xling.parsers.neural.network import Network
from xling.treebank.corpus import Corpus
from xling.treebank.features.ngrams import kl_divergence, ngram_counts
from xling.treebank.tagsets.ud import RELATIONS

BUILT_IN = Path(__file__).parent / "weights.npz"
KIND = "neural"


class Part(NamedTuple):
    """The state of something that is stored with the network, such as a tagger."""

    settings: dict[str, Any]
    arrays: dict[str, Array]


@dataclass(frozen=True, eq=False)
class NeuralModel:
    """`trigrams[i]` counts the tag trigrams of `sources[i]`; `recipe` is how it was trained."""

    weights: dict[str, Array]
    sources: tuple[str, ...]
    trigrams: Array
    recipe: dict[str, Any]
    temperature: float = (
        1.0  # divides the scores, so that marginals are calibrated on unseen languages
    )
    relations: tuple[str, ...] = RELATIONS  # the universal ones, then any that were learnt
    vocabulary: Array | None = None  # the sorted keys of the learnt word vectors
    exceptions: Array | None = None  # the labels that corrections showed against the guidelines
    parts: dict[str, Part] = field(default_factory=dict)
    provenance: dict[str, Any] = field(default_factory=dict)

    @classmethod
    def load(cls, path: StrPath = BUILT_IN) -> "NeuralModel":
        """Read a model; by default the one that ships with xling."""
        _, meta, arrays = load_archive(path, KIND)
        try:
            parts = {name: Part(settings, {}) for name, settings in meta.get("parts", {}).items()}
            for key in [key for key in arrays if "/" in key]:
                part, _, name = key.partition("/")
                parts[part].arrays[name] = arrays.pop(key)
            return cls(
                trigrams=arrays.pop("trigrams"),
                vocabulary=arrays.pop("vocabulary", None),
                exceptions=arrays.pop("exceptions", None),
                weights=arrays,
                sources=tuple(meta["sources"]),
                recipe=meta["recipe"],
                temperature=meta["temperature"],
                relations=tuple(meta.get("relations", RELATIONS)),
                parts=parts,
                provenance=meta.get("provenance", {}),
            )
        except (KeyError, TypeError) as error:
            raise InputError(path, None, f"damaged model: it lacks {error}") from None

    def save(self, path: StrPath) -> None:
        """Write the model, in the oldest format that can hold it."""
        arrays = {**self.weights, "trigrams": self.trigrams.astype(np.int32)}
        meta = {"sources": self.sources, "recipe": self.recipe, "temperature": self.temperature}
        if self.whole_word:
            optional = {"vocabulary": self.vocabulary, "exceptions": self.exceptions}
            arrays |= {name: value for name, value in optional.items() if value is not None}
            for name, part in self.parts.items():
                arrays |= {f"{name}/{key}": value for key, value in part.arrays.items()}
            meta["parts"] = {name: part.settings for name, part in self.parts.items()}
            meta |= {"relations": self.relations, "provenance": self.provenance}
        save_archive(path, KIND, meta, arrays, compress=True, version=2 if self.whole_word else 1)

    @property
    def whole_word(self) -> bool:
        """Whether it reads words and features besides tags."""
        return bool(self.recipe.get("whole_word"))

    @cached_property
    def network(self) -> Network:
        """The weights, ready to run."""
        return Network(self.weights)

    @cached_property
    def guidelines(self) -> Guidelines | None:
        """What its trees obey. A format-1 network keeps the trees that it has always given."""
        return Guidelines(self.relations, self.exceptions) if self.whole_word else None

    def divergences(self, text: Corpus) -> Array:
        """KLcpos3 from the text to each source."""
        return kl_divergence(ngram_counts(text), self.trigrams)
