"""The network's weights with the sources' tag statistics, as stored in a file."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from xling.archive import Array, load_archive, save_archive
from xling.errors import InputError
from xling.files import StrPath
from xling.parsers.neural.network import Network
from xling.treebank.corpus import Corpus
from xling.treebank.ngrams import kl_divergence, ngram_counts

BUILT_IN = Path(__file__).parent / "weights.npz"
KIND = "neural"


@dataclass(frozen=True, eq=False)
class NeuralModel:
    """`trigrams[i]` counts the tag trigrams of `sources[i]`; `recipe` is how it was trained."""

    weights: dict[str, Array]
    sources: tuple[str, ...]
    trigrams: Array
    recipe: dict[str, Any]
    temperature: float = 1.0  # divides the scores, so that marginals are calibrated on strangers

    @classmethod
    def load(cls, path: StrPath = BUILT_IN) -> "NeuralModel":
        """Read a model; by default the one that ships with xling."""
        _, meta, arrays = load_archive(path, KIND)
        try:
            trigrams, sources = arrays.pop("trigrams"), tuple(meta["sources"])
            return cls(arrays, sources, trigrams, meta["recipe"], meta["temperature"])
        except (KeyError, TypeError) as error:
            raise InputError(path, None, f"damaged model: it lacks {error}") from None

    def save(self, path: StrPath) -> None:
        """Write the model."""
        arrays = {**self.weights, "trigrams": self.trigrams.astype(np.int32)}
        meta = {"sources": self.sources, "recipe": self.recipe, "temperature": self.temperature}
        save_archive(path, KIND, meta, arrays, compress=True)

    @cached_property
    def network(self) -> Network:
        """The weights, ready to run."""
        return Network(self.weights)

    def divergences(self, text: Corpus) -> Array:
        """KLcpos3 from the text to each source."""
        return kl_divergence(ngram_counts(text), self.trigrams)
